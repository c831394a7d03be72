import { expect, it } from 'vitest';
import { OWNER, READER } from '../../src/built-in/core-roles.js';
import { GROUP, listing, SUBSCRIPTION } from '../support/assignments.js';
import { role } from '../support/folder.js';
import { findingsIn, lintFiles } from '../support/lint.js';

const read = async (text, name = 'a.json') => (await lintFiles({ [name]: text })).assignments;
const idOf = ({ id }) => `${SUBSCRIPTION}/providers/Microsoft.Authorization/roleDefinitions/${id}`;

it('reports each item of a listing, and counts no role or file for it', async () => {
  const report = await lintFiles({ 'a.json': listing(['ops', 'reader', GROUP]) });
  expect(report.assignments).toEqual([
    {
      file: 'a.json',
      line: 2,
      role: 'Reader',
      roleId: READER.id,
      builtIn: true,
      principal: 'ops',
      scope: GROUP,
      level: 'resource-group',
      condition: null,
    },
  ]);
  expect(report.summary).toMatchObject({ files: 0, roles: 0, warnings: 0 });
});

it.each([
  ['/', 'root'],
  ['/providers/Microsoft.Management/managementGroups/corp', 'management-group'],
  [`${SUBSCRIPTION}/`, 'subscription'],
  [GROUP.toLowerCase(), 'resource-group'],
  [`${GROUP}/providers/Microsoft.KeyVault/vaults/a/secrets/b`, 'resource'],
  [`${GROUP}/providers/Microsoft.Foo/bars/resourceGroups/x`, 'resource'],
  ['somewhere', null],
])('takes the scope %s for the level %s', async (scope, level) => {
  expect(await read(listing(['ops', 'Reader', scope]))).toMatchObject([{ level }]);
});

it.each([
  [
    "the REST API's shape",
    JSON.stringify({
      value: [{ properties: { principalId: 'p', roleDefinitionId: idOf(OWNER), scope: '/' } }],
    }),
    'a.json',
  ],
  [
    "PowerShell's shape",
    JSON.stringify([{ ObjectId: 'p', RoleDefinitionId: OWNER.id.toUpperCase(), Scope: '/' }]),
    'a.json',
  ],
  [
    "PowerShell's lone item",
    JSON.stringify({
      RoleAssignmentId: 'a',
      Scope: '/',
      RoleDefinitionName: 'Owner',
      ObjectId: 'p',
    }),
    'a.json',
  ],
  ['JSON under comments', `// exported\n/* by\nhand */${listing(['p', 'Owner', '/'])}`, 'a.json'],
  [
    'YAML under a long header',
    `${'# licence\n'.repeat(300)}---\n# live\n-\n  principalId: p\n  roleDefinitionName: Owner\n  scope: /\n`,
    'a.yaml',
  ],
  ['YAML', '- principalId: p\n  roleDefinitionName: Owner\n  scope: /\n', 'a.yaml'],
])('reads %s', async (_, text, name) => {
  expect(await read(text, name)).toMatchObject([{ role: 'Owner', principal: 'p', level: 'root' }]);
});

it('names a role that it does not know, without judging it', async () => {
  const report = await lintFiles({ 'a.json': listing(['ops', 'Kiln Owner']) });
  expect(report.assignments).toMatchObject([{ role: 'Kiln Owner', roleId: null, builtIn: false }]);
  expect(report.findings).toEqual([]);
});

it('finds a custom role by its id', async () => {
  const id = '12345678-1234-1234-1234-123456789abc';
  const { assignments } = await lintFiles({
    'a.json': listing(['ops', undefined, GROUP, { roleDefinitionId: idOf({ id }) }]),
    'role.json': role(['Microsoft.Web/sites/read'], { Name: 'Sites', Id: id }),
  });
  expect(assignments).toMatchObject([{ role: 'Sites', roleId: id, builtIn: false }]);
});

it('warns of a listing that it cannot parse', async () => {
  const cut = listing(['ops', 'Owner']).slice(0, -3);
  expect(await findingsIn({ 'a.json': cut })).toEqual(['warning unreadable-file']);
});

it('warns of a listing in the fence that it was copied with', async () => {
  const fenced = `\`\`\`json\n${listing(['ops', 'Owner'])}\n\`\`\`\n`;
  expect(await findingsIn({ 'a.json': fenced })).toEqual(['warning unreadable-file']);
});

it('keeps an item that lacks its principal, where the others show a listing', async () => {
  const items = await read(listing([undefined, 'Owner'], ['ops', 'Reader']));
  expect(items).toMatchObject([{ role: 'Owner', principal: 'unknown' }, { role: 'Reader' }]);
  expect(await read(listing([undefined, 'Owner']))).toEqual([]);
});
