import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readRoles } from '../../src/lint/files/read-roles.js';
import { findFiles } from '../../src/lint/files/walk.js';
import { mayAssignRole } from '../../src/readers/signs.js';
import { decode } from '../../src/source/encoding.js';
import { at, listsOf } from '../readers/reading.js';
import { folder } from '../support/folder.js';
import { hasShared, shared } from '../support/shared.js';

async function rolesIn(cwd, interest, overlayOf = () => undefined) {
  const found = await findFiles(cwd, ['.'], {});
  const { roles } = await readRoles(cwd, found, { overlay: overlayOf(cwd, found.files), interest });
  return roles.map((role) => [role.name, at(role).split(' ')[0], listsOf(role)]);
}

const LOUD = `azurerm_role_definition 'Microsoft.Authorization/roleDefinitions@1' actions: ["Microsoft.Web/*"]`;
const COMMENTS = { tf: '#', tfvars: '#', hcl: '#', yaml: '#', yml: '#', bicep: '//', json: '//' };

/** Ends each file in a comment that passes every pre-filter, whether `everything` turns it off or not. */
function withLoudComments(cwd, paths) {
  const sources = paths.flatMap((path) => {
    const mark = !/\.(tf|tfvars)\.json$/.test(path) && COMMENTS[path.split('.').pop()];
    if (!mark) return [];
    const { text, encoding } = decode(readFileSync(join(cwd, path)));
    return { path, encoding, text: `${text}\n${mark} ${LOUD}\n` };
  });
  return new Map(sources.map((source) => [source.path, source]));
}

async function expectSameWithoutFilters(cwd) {
  const filtered = await rolesIn(cwd, 'access');
  expect(filtered).toEqual(await rolesIn(cwd, 'everything'));
  expect(filtered).toEqual(await rolesIn(cwd, 'access', withLoudComments));
  return filtered;
}

const foldersIn = (parent) =>
  readdirSync(parent, { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => join(parent, name));

describe('the pre-filters change no result', () => {
  it.each([
    ['a.json', '{"roleName": "a", "actions" /* all */ : ["*"]}'],
    ['a.json', '{"roleName": "a", "\\u0061ctions": ["*"]}'],
    ['a.json', '{"roleName": "a", "actions": ["\\u002a"]}'],
    ['a.json', '{"name": "a", "assignable-scopes": ["/"], "permissions": [{}]}'],
    ['a.json', '{"actions": ["Dynatrace.Observability\\/monitors\\/read"]}'],
    ['a.yml', 'name: my role\nnot-actions: []\nactions:\n  - >-\n    *\n'],
    ['a.yml', 'roles:\n  - name: a\n    actions: ["*"]\n'],
    ['a.yml', 'actions: [NGINX.NGINXPLUS/nginxDeployments/write]\n'],
    ['a.yml', 'providerSpec: {kind: AzureProviderSpec, permissions: [Microsoft.Web/sites/read]}'],
    ['a.yml', '? actions\n: ["*/read"]\n'],
    ['a.bicep', "var wide = ['*']\nvar role = { roleName: 'a', actions: wide }\n"],
    ['a.bicep', "var p = 'Microsoft.Web'\nvar role = { actions: ['${p}/sites/read'] }\n"],
    ['a.bicep', "var role = { roleName: 'a', actions: ['Microsoft.Net*'] }\n"],
    ['a.sh', `az role definition create --role-definition '{"Name":"a","Actions":["*"]}'`],
  ])('in %s: %s', async (name, text) => {
    expect(await expectSameWithoutFilters(folder({ [name]: text }))).toHaveLength(1);
  });

  it.each(foldersIn('test/formats/fixtures'))('in %s', async (cwd) => {
    expect(await expectSameWithoutFilters(cwd)).not.toEqual([]);
  });

  const collections = ['cases', 'programs', 'corpus'].map((name) => shared(name));
  it.skipIf(!hasShared).for([...collections, process.env.OVERREACH_CORPUS ?? ''])(
    'in each folder of %s',
    async (parent, { skip }) => {
      skip(!existsSync(parent));
      for (const cwd of foldersIn(parent)) await expectSameWithoutFilters(cwd);
    },
  );
});

it.each([
  'resource "azurerm_pim_eligible_role_assignment" "a" {}',
  'role_assignments = {}',
  "resource a 'Microsoft.Authorization/roleEligibilityScheduleRequests@2020-10-01' = {}",
  'az role \\\n  assignment create',
  'New-AzRoleAssignment -ObjectId $id',
  'az ad sp create-for-rbac --role Owner',
])('sees an assignment in %s', (text) => {
  expect(mayAssignRole(text)).toBe(true);
});
