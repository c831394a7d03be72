import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { lint } from '../../src/lint/lint.js';
import { folder, role } from '../support/folder.js';
import { bundled, complete, findingsIn, lintFiles } from '../support/lint.js';

const WIDE = 'Microsoft.Net*ps/delete';
const PROVIDER = 'Microsoft.Cdn/*';
const under = (config, actions, options) =>
  findingsIn({ '.overreach.yml': config, 'roles/a.json': role(actions) }, options);

describe('the config', () => {
  it.each(['.overreach.yaml', '.overreach.json', '.github/.overreach.yml'])(
    'is found at %s',
    async (path) => {
      expect(
        await findingsIn({ [path]: '{"extends": "strict"}', 'a.json': role([PROVIDER]) }),
      ).toEqual([`error wildcard-overreach ${PROVIDER}`]);
    },
  );

  it('is found from a sub-folder, with globs that start at the root', async () => {
    const root = folder({
      '.git/HEAD': '',
      '.overreach.yml': 'exclude: infra/old',
      'infra/old/a.json': role(['*']),
      'infra/b.json': role([]),
    });
    expect((await lint({ cwd: join(root, 'infra'), catalog: complete })).files).toEqual(['b.json']);
  });

  it('gives way to flags', async () => {
    expect(await under('extends: strict', [PROVIDER], { preset: 'relaxed' })).toEqual([
      `warning wildcard-overreach ${PROVIDER}`,
    ]);
    expect(await under('thresholds: {error: 0}', [PROVIDER], { failDiameter: 2 })).toEqual([
      `error wildcard-overreach ${PROVIDER}`,
    ]);
  });

  it('shows the next finding of a pattern whose worst rule is off', async () => {
    expect(await under('rules: {wildcard-overreach: off}', [WIDE])).toEqual([
      `warning partial-wildcard ${WIDE}`,
    ]);
  });

  it.each([
    ['forbid: [microsoft.network/ROUTETABLES/delete]', 'Microsoft.Network/routeTables/*', complete],
    ['forbid: ["*/delete"]', 'Microsoft.Network/routeTables/delete', complete],
    [
      'forbid: [Microsoft.Network/routeTables/unlisted/action]',
      'Microsoft.Network/routeTables/*',
      complete,
    ],
    ['forbid: ["Contoso.Widgets/*"]', 'Contoso.Widgets/gears/*', bundled],
  ])('with %s refuses %s', async (config, pattern, catalog) => {
    expect(await under(config, [pattern], { catalog })).toEqual([
      `error forbidden-operation ${pattern}`,
    ]);
  });

  it('reads the frozen sample of format 1 whole', async () => {
    const config = readFileSync(join(import.meta.dirname, 'fixtures/config-v1.yml'));
    const { findings, summary, catalog } = await lintFiles(
      {
        '.overreach.yml': config,
        'roles/audit.json': role(['*/read'], { Name: 'Auditor' }),
        'roles/ops.json': role([
          PROVIDER,
          'Microsoft.Compute/disks/delete',
          'Microsoft.Compute/disks/delete',
        ]),
        'roles/sandbox/a.json': role([PROVIDER]),
        'roles/old/a.json': role(['*']),
        'other/a.json': role(['*']),
      },
      { catalog: undefined },
    );
    expect(findings.map(({ file, severity, rule }) => `${file} ${severity} ${rule}`)).toEqual([
      'roles/ops.json error wildcard-overreach',
      'roles/ops.json error forbidden-operation',
      'roles/ops.json error forbidden-operation',
      'roles/sandbox/a.json warning wildcard-overreach',
    ]);
    expect([summary.waived, catalog.source]).toEqual([1, 'bundled']);
  });

  it.each([
    ['exlude: [a]', '.overreach.yml:1:1: unknown key "exlude"; did you mean "exclude"?'],
    [
      'rules:\n  wildcard-overeach: off',
      ':2:3: unknown rule "wildcard-overeach"; did you mean "wildcard-overreach"?',
    ],
    [
      'rules:\n  wrong-plane: loud',
      ':2:3: "wrong-plane" must be one of error, warning, notice, off',
    ],
    ['thresholds: {error: high}', '"error" must be a whole number'],
    ['allow:\n  - pattern: "*"', ':2:5: each entry of "allow" needs "reason"'],
    ['allow:\n  - reason: all', 'needs a pattern, a rule, a role or files'],
    ['allow:\n  - {role: a, reason: b, expires: 2026-02-30}', 'no such day'],
    ['allow:\n  - pattern: */read', 'put it in quotes'],
    ['forbid: [Microsoft.Compute/disks]', 'not in read, write, delete, action or *'],
    ['forbid: [a.b/read]\nforbid: []', ':2:1: "forbid" is given twice'],
    ['version: 2', 'reads config version 1'],
    ['catalog: ../..', 'a file in the repository'],
    ['- a', 'the config must be a mapping'],
    ['__proto__: {a: 1}', 'unknown key "__proto__"'],
  ])('explains the mistake in %j', async (config, message) => {
    await expect(under(config, [])).rejects.toThrow(message);
  });

  it('refuses to choose between two', async () => {
    await expect(lintFiles({ '.overreach.yml': '', '.overreach.json': '{}' })).rejects.toThrow(
      'keep one config',
    );
  });
});

describe('waivers in the config', () => {
  const allow = (entry) => JSON.stringify({ allow: [{ reason: 'Agreed.', ...entry }] });

  it('compare a pattern as text', async () => {
    expect(await under(allow({ pattern: '*/READ' }), ['*/read', WIDE])).toEqual([
      `error wildcard-overreach ${WIDE}`,
    ]);
    expect(await under(allow({ pattern: '*/read' }), ['Microsoft.Net*/read'])).toEqual([
      'notice unused-waiver',
      'error wildcard-overreach Microsoft.Net*/read',
    ]);
  });

  it.each([
    [{ role: 'example' }, true],
    [{ role: 'Other' }, false],
    [{ files: 'roles/*.json' }, true],
    [{ files: ['other'] }, false],
    [{ pattern: PROVIDER, rule: 'wrong-plane' }, false],
    [{ pattern: PROVIDER, expires: '2999-01-01' }, true],
    [{ pattern: PROVIDER, expires: '2020-01-01' }, false],
  ])('%j waives: %s', async (entry, waives) => {
    const otherwise = ['notice unused-waiver', `warning wildcard-overreach ${PROVIDER}`];
    expect(await under(allow(entry), [PROVIDER])).toEqual(waives ? [] : otherwise);
  });

  it('lift a ban only by naming its rule', async () => {
    const config = `forbid: ["*/delete"]\nallow: [{pattern: "${WIDE}", reason: x}]`;
    expect(await under(config, [WIDE])).toEqual([`error forbidden-operation ${WIDE}`]);
  });

  it('are not called unused when only some files are checked', async () => {
    expect(await under(allow({ pattern: '*' }), [], { paths: ['roles'] })).toEqual([]);
  });
});

describe('inline waivers', () => {
  const yaml = (lines) =>
    findingsIn({
      'a.yml': `roleName: A\nactions:\n${lines.map((line) => `  ${line}\n`).join('')}`,
    });
  const waiver = 'overreach-ignore: wildcard-overreach -- the help desk needs it';
  const warning = `warning wildcard-overreach ${PROVIDER}`;

  it('hold on their line, or on the next line of code', async () => {
    expect(await yaml([`- ${PROVIDER} # ${waiver}`])).toEqual([]);
    expect(await yaml([`# ${waiver}`, '# More on that.', `- ${PROVIDER}`])).toEqual([]);
  });

  it('do not spill from one line of code to the next', async () => {
    expect(await yaml([`- Microsoft.Compute/disks/read # ${waiver}`, `- ${PROVIDER}`])).toEqual([
      'notice unused-waiver',
      warning,
    ]);
  });

  it.each([
    'overreach-ignore: wildcard-overreach',
    'overreach-ignore: wildcard -- why',
    'overreach-ignore -- why',
  ])('report %j, which waives nothing', async (text) =>
    expect(await yaml([`# ${text}`, `- ${PROVIDER}`])).toEqual(['notice unused-waiver', warning]),
  );

  it('do not count inside a string', async () => {
    const text = JSON.stringify(role([PROVIDER], { Description: `// ${waiver}` }));
    expect(await findingsIn({ 'a.json': text })).toEqual([warning]);
  });

  it.each([
    ['a.json', `{"Name": "A", "Actions": ["${PROVIDER}" /* ${waiver} */]}`],
    [
      'a.tf',
      `resource "azurerm_role_definition" "a" {\n  permissions {\n    # ${waiver}\n    actions = ["${PROVIDER}"]\n  }\n}\n`,
    ],
    [
      'a.bicep',
      `resource a 'Microsoft.Authorization/roleDefinitions@2022-04-01' = {\n  properties: {\n    permissions: [{ actions: ['${PROVIDER}'] }] // ${waiver}\n  }\n}\n`,
    ],
    [
      'a.ps1',
      `$role = Get-AzRoleDefinition Reader\n$role.Actions.Clear()\n$role.Actions.Add('${PROVIDER}') # ${waiver}\nNew-AzRoleDefinition -Role $role\n`,
    ],
  ])('work in %s', async (path, text) => {
    const { findings, summary } = await lintFiles({ [path]: text });
    expect(findings.filter(({ rule }) => rule !== 'unresolved-expression')).toEqual([]);
    expect(summary.waived).toBe(1);
  });
});
