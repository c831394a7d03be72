import { describe, expect, test } from 'vitest';
import { patternsOf } from '../../src/roles/role.js';
import { encode } from '../../src/source/encoding.js';
import { at, listsOf, read } from './reading.js';

const GRANT = 'Microsoft.Sql/*';
const EXCEPT = 'Microsoft.Sql/servers/delete';
const LISTS = { actions: [GRANT], notActions: [EXCEPT] };
const SCOPES = ['/subscriptions/1'];
const FLAT = { Name: 'R', Actions: [GRANT], NotActions: [EXCEPT], AssignableScopes: SCOPES };
const LISTED = { roleName: 'R', permissions: [LISTS], assignableScopes: SCOPES };
const REST = {
  name: 'a-guid',
  type: 'Microsoft.Authorization/roleDefinitions',
  properties: LISTED,
};
const TEXT = JSON.stringify(FLAT, null, 2);
const BLOCK = `- actions: [${GRANT}]`;

async function onlyRole(files) {
  const { roles, unreadable } = await read(files);
  expect(unreadable).toEqual([]);
  expect(roles).toHaveLength(1);
  return roles[0];
}

describe('a role is found by its content', () => {
  test.each([
    ['az role definition create', FLAT, 'document'],
    [
      'PowerShell with a list of permissions',
      { Name: 'R', IsCustom: true, Permissions: [{ Actions: [GRANT], NotActions: [EXCEPT] }] },
      'document',
    ],
    ['the portal', { properties: LISTED }, 'document'],
    ['REST', REST, 'document'],
    ['az role definition list', [{ ...LISTED, name: 'a-guid' }], 'document'],
    ['a page', { value: [REST], nextLink: null }, 'document'],
    [
      'capital keys',
      { NAME: 'R', ACTIONS: [GRANT], NOTACTIONS: [EXCEPT], ASSIGNABLESCOPES: SCOPES },
      'document',
    ],
    ['null lists', { ...FLAT, DataActions: null, NotDataActions: null }, 'document'],
    [
      'a library',
      { roles: { R: { permissions: { actions: [GRANT], not_actions: [EXCEPT] } } } },
      'fragment',
    ],
    [
      'a library with shared scopes',
      { name: 'All', assignableScopes: SCOPES, roles: [{ name: 'R', ...LISTS }] },
      'fragment',
    ],
    [
      'keys that belong to a look-alike',
      { ...FLAT, effect: 'x', type: 'Microsoft.Logic/workflows' },
      'document',
    ],
  ])('%s', async (_, document, origin) => {
    for (const path of ['any.json', 'any.yaml']) {
      const role = await onlyRole({ [path]: document });
      expect([role.name, role.origin, listsOf(role)]).toEqual(['R', origin, LISTS]);
      expect(patternsOf(role).map((pattern) => at(pattern).split(' ')[1])).toEqual([GRANT, EXCEPT]);
    }
  });

  test.each([
    [
      'Ansible',
      `- tasks:\n  - azure.azcollection.azure_rm_roledefinition:\n      name: R\n      permissions:\n      ${BLOCK}`,
    ],
    [
      'Crossplane',
      `apiVersion: authorization.azure.upbound.io/v1beta1\nkind: RoleDefinition\nspec:\n  forProvider:\n    name: R\n    permissions:\n    ${BLOCK}`,
    ],
    [
      'Azure Service Operator, after another document',
      `kind: Namespace\n---\napiVersion: authorization.azure.com/v1api20220401\nkind: RoleDefinition\nspec:\n  roleName: R\n  permissions:\n  ${BLOCK}`,
    ],
  ])('%s', async (_, text) => {
    const role = await onlyRole({ 'a.yml': text });
    expect([role.name, role.origin, listsOf(role)]).toEqual([
      'R',
      'resource',
      { actions: [GRANT] },
    ]);
  });

  test('a role inside another is found too', async () => {
    const { roles } = await read({
      'a.json': { ...FLAT, properties: { ...LISTED, roleName: 'S' } },
    });
    expect(roles.map(({ name }) => name)).toEqual(['R', 'S']);
  });

  test('a definition with no list at all is still one', async () => {
    expect(
      (await onlyRole({ 'a.json': { Name: 'R', Action: [GRANT], AssignableScopes: SCOPES } }))
        .blocks,
    ).toEqual([]);
  });

  test.each([
    [
      'a data action of Azure Cosmos DB',
      {
        RoleName: 'R',
        AssignableScopes: SCOPES,
        DataActions: ['Microsoft.DocumentDB/garnetClusters/acl/*'],
      },
    ],
    [
      "Cosmos DB's own action in an Azure role",
      {
        Name: 'R',
        AssignableScopes: SCOPES,
        DataActions: ['Microsoft.DocumentDB/databaseAccounts/readMetadata'],
      },
    ],
    [
      'a role that only joins subnets',
      { roles: { joiner: { actions: ['Microsoft.Network/virtualNetworks/subnets/join/action'] } } },
    ],
  ])('%s is not taken for a look-alike', async (_, document) => {
    expect(patternsOf(await onlyRole({ 'a.json': document }))).toHaveLength(1);
  });
});

describe('how the file was saved does not matter', () => {
  test.each([
    ['a byte-order mark', encode(TEXT, { charset: 'utf-8', bom: true })],
    ['UTF-16', encode(TEXT.replaceAll('\n', '\r\n'), { charset: 'utf-16le', bom: true })],
    ['big-endian UTF-16', encode(TEXT, { charset: 'utf-16be', bom: true })],
    [
      'a legacy code page',
      encode(TEXT.replace('"R"', '"Rôle"'), { charset: 'latin1', bom: false }),
    ],
    ['lone carriage returns', TEXT.replaceAll('\n', '\r')],
    [
      'comments and trailing commas',
      TEXT.replace('"Actions"', '"Actions" /* c */').replace(`"${GRANT}"`, `"${GRANT}", // d`),
    ],
    ['escaped keys', TEXT.replaceAll('ctions', 'cti\\u006fns').replace('Scopes', 'Sc\\u006fpes')],
    ['a placeholder in a string', TEXT.replace('/1', '/${lookup(ids, "a")}')],
    ['a placeholder for a value', TEXT.replace('"/subscriptions/1"', '{{ scope | to_json }}')],
    ['a placeholder for a list', TEXT.replace(/\[\s*"\/sub.*\s*\]/, '${jsonencode(scopes)}')],
  ])('%s', async (_, content) => {
    const role = await onlyRole({ 'a.json': content });
    expect([listsOf(role), role.unresolved]).toEqual([LISTS, []]);
    expect(at(role.blocks[0].actions[0])).toBe(`a.json:4 ${GRANT}`);
  });
});

describe('no grant is hidden', () => {
  test.each([
    [
      'a.json',
      '{"Name": "R", "AssignableScopes": [], "Actions": ["*"], "actions": ["a/read"], "NotActions": ["n"], "NotActions": []}',
    ],
    [
      'a.yaml',
      'Name: R\nAssignableScopes: []\nActions: ["*"]\nActions: [a/read]\nNotActions: [n]\nNotActions: []',
    ],
  ])('by a duplicate key in %s', async (path, text) => {
    expect(listsOf(await onlyRole({ [path]: text }))).toEqual({
      actions: ['*?', 'a/read?'],
      notActions: ['n?'],
    });
  });

  test('by an anchor or a merge key', async () => {
    const { roles } = await read({
      'a.yaml': `l: &l\n- ${GRANT}\nroles:\n- &r {name: A, actions: *l}\n- <<: *r\n  name: B`,
    });
    expect(roles.map((role) => [role.name, patternsOf(role).map(at)])).toEqual([
      ['A', [`a.yaml:2 ${GRANT}`]],
      ['B', [`a.yaml:2 ${GRANT}`]],
    ]);
  });

  test("by an exclusion in a template's branch", async () => {
    const text =
      'roleName: R\npermissions:\n  {{- if .a }}\n  notActions: [n]\n  {{- end }}\n  actions:\n  - "*/read"\n  {{- if .b }}\n  - b\n  {{- else }}\n  - c\n  {{- end }}';
    expect(listsOf(await onlyRole({ 'a.yaml': text }))).toEqual({
      actions: ['*/read', 'b?', 'c?'],
      notActions: ['n?'],
    });
  });

  test('a branch around the whole role leaves its exclusions certain', async () => {
    const text = `# c\n{{- if .on }}\nroleName: R\nactions: [${GRANT}]\nnotActions: [${EXCEPT}]\n{{- end }}`;
    expect(listsOf(await onlyRole({ 'a.yaml': text }))).toEqual(LISTS);
  });
});

describe('what a template fills in is unresolved', () => {
  const HEAD =
    '{{- /* a\nchart */}}\n{{- $n := .Release.Name }}\nmetadata:\n  labels:\n    {{- include "labels" . | nindent 4 }}\n  name: {{ $n }}-r\nspec:\n  assignableScopes: [s]\n  permissions:\n';
  test.each([
    [`  - actions:\n    - ${GRANT}\n    - Microsoft.{{ .p }}/*`, [GRANT], 'Microsoft.{{ .p }}/*'],
    [
      `  - actions:\n    - ${GRANT}\n{{ toYaml .more | indent 4 }}\n    notActions: []`,
      [GRANT],
      '{{ toYaml .more | indent 4 }}',
    ],
    [
      '  - actions:\n    {{- toYaml .all | nindent 4 }}\n    notActions: []',
      undefined,
      '{{- toYaml .all | nindent 4 }}',
    ],
    ['  - actions: "{{ actions }}"', undefined, '{{ actions }}'],
    ['  - actions: !include list.yml', undefined, 'list.yml'],
  ])('%j', async (tail, known, place) => {
    const role = await onlyRole({ 'a.yaml': HEAD + tail });
    expect(listsOf(role).actions).toEqual(known);
    expect(role.unresolved.map((gap) => [at(gap).replace(/^\S+ /, ''), gap.list])).toEqual([
      [place, 'actions'],
    ]);
  });
});

describe('what is not an Azure role definition is left alone', () => {
  const JOIN = ['Microsoft.Network/virtualNetworks/subnets/join/action'];
  test.each([
    ['an AWS policy', { Statement: [{ Effect: 'Allow', Action: ['s3:*'], NotAction: ['*'] }] }],
    [
      'an AWS statement as data',
      { rules: [{ effect: 'Allow', actions: ['*'], not_actions: ['iam:*'] }] },
    ],
    ['an Azure Policy rule', { policyRule: { if: { actions: [GRANT] } } }],
    [
      'a Cosmos DB role',
      {
        RoleName: 'R',
        Type: 'CustomRole',
        AssignableScopes: ['/'],
        Permissions: [
          { DataActions: ['Microsoft.DocumentDB/databaseAccounts/sqlDatabases/containers/*'] },
        ],
      },
    ],
    [
      'a Managed HSM role',
      {
        roleName: 'R',
        actions: [],
        dataActions: ['Microsoft.KeyVault/managedHsm/keys/read/action'],
        assignableScopes: ['/'],
      },
    ],
    [
      'a Logic App',
      {
        definition: {
          actions: { Get: { type: 'Http', inputs: { uri: 'Microsoft.Sql/servers' } } },
        },
      },
    ],
    [
      'a workflow',
      {
        permissions: { actions: 'read', contents: 'write' },
        on: { push: { branches: ['*'] } },
        env: { a: GRANT },
      },
    ],
    [
      'a role assignment',
      {
        type: 'Microsoft.Authorization/roleAssignments',
        properties: { roleDefinitionId: 'x', permissions: [LISTS] },
      },
    ],
    ['a deny assignment', { properties: { denyAssignmentName: 'D', permissions: [LISTS] } }],
    ['what the permissions API returns', { nextLink: 'x'.repeat(99), value: [LISTS] }],
    [
      'a delegation',
      {
        delegations: [
          { name: 'd', properties: { serviceName: 'Microsoft.Web/serverFarms', actions: JOIN } },
        ],
      },
    ],
    [
      'a schema of roles',
      { properties: { name: {}, actions: { type: 'array' }, assignableScopes: { type: 'array' } } },
    ],
    ["another system's role", { name: 'admin role', actions: ['*'], resources: ['*'] }],
    ['actions that are addresses', { name: 'n', actions: ['github.com/a/b', 'src.main/*'] }],
  ])('%s', async (_, document) => {
    expect(await read({ 'a.json': document, 'a.yml': document })).toEqual({
      roles: [],
      unreadable: [],
    });
  });

  test('a broken file that defines no role', async () => {
    expect(
      await read({ 'a.json': '{"actions": ["*"', 'a.yml': 'permissions: [\nuses: microsoft.x/y' }),
    ).toEqual({ roles: [], unreadable: [] });
  });
});

describe('a broken file that seems to define a role is unreadable', () => {
  test.each([
    ['a.json', TEXT.replace(`${GRANT}"`, GRANT), 'a.json:4', /closing quote/],
    ['a.json', TEXT.replace('"R",', '"R"'), 'a.json:3', /comma/],
    ['a.json', TEXT.slice(0, TEXT.indexOf('"NotActions"')), 'a.json:6', /expected|missing/],
    ['a.json', `# a note\n${TEXT}`, 'a.json:1', /not a JSON value/],
    ['a.json', TEXT.replaceAll('"', "'"), 'a.json:2', /double quotes/],
    ['a.json', TEXT.replace(/"(.*?)"/g, '\u201c$1\u201d'), 'a.json:2', /double quotes/],
    [
      'a.yaml',
      'Name: R\nAssignableScopes: [s]\nActions:\n- */read',
      'a.yaml:4',
      /put it in quotes/,
    ],
    ['a.yaml', `Name: R\nActions:\n  - ${GRANT}\n NotActions: []`, 'a.yaml:4', /column|indent/],
  ])('%s %#', async (path, text, place, message) => {
    const { roles, unreadable } = await read({ [path]: text });
    expect(roles).toEqual([]);
    expect(unreadable.map((error) => at(error).split(' ')[0])).toEqual([place]);
    expect(unreadable[0].message).toMatch(message);
  });

  const laughs = Array.from({ length: 30 }, (_, i) => `a${i + 1}: &a${i + 1} [*a${i}, *a${i}]`);
  test.each([
    ['a.json', `${'['.repeat(50_000)}${TEXT}`],
    ['a.yaml', `x: ${'['.repeat(5_000)}\nActions: [${GRANT}]`],
    ['a.yaml', `a0: &a0 {actions: [${GRANT}]}\n${laughs.join('\n')}`],
    ['a.yaml', `a0: &a0 ["*/read"]\n${laughs.join('\n')}\nroleName: A\nactions: *a30`],
    ['a.yaml', `Actions: [${GRANT}]\n${'# padding\n'.repeat(300_000)}`],
    ['a.json', `[${'0,'.repeat(500_000)}${TEXT}]`],
  ])('%s past a limit %#', async (path, text) => {
    expect((await read({ [path]: text })).unreadable[0].message).toMatch(/limit|deep/);
  });
});
