// Inputs on which a step once grew faster than its input. At these sizes it would outlast the test.
import { afterEach, expect, it } from 'vitest';
import { diffOf } from '../src/analysis/diff.js';
import { lint } from '../src/lint/lint.js';
import { LIMITS } from '../src/values/limits.js';
import { listing } from './support/assignments.js';
import { folder } from './support/folder.js';
import { complete, findingsIn, lintFiles } from './support/lint.js';

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const guid = (i) => `${String(i).padStart(8, '0')}-0000-0000-0000-000000000000`;
const allowing = (ids) =>
  `@Request[Microsoft.Authorization/roleAssignments:RoleDefinitionId] ForAnyOfAnyValues:GuidEquals {${ids}}`;

const { hclBytes } = LIMITS;
afterEach(() => {
  LIMITS.hclBytes = hclBytes;
});

it('keeps one set of gains for all the assignments that change alike', async () => {
  const [before, after] = await Promise.all(
    ['Reader', 'Owner'].map((role) =>
      lint({ cwd: folder({ 'a.json': listing(['a', role], ['b', role]) }), catalog: complete }),
    ),
  );
  const [base, head] = [before, after].map((result) => ({ ...result, roles: [] }));
  const [a, b] = diffOf(complete, base, head, after.job.builtInRoles).access.assignments;
  expect(a.gained.length).toBeGreaterThan(1000);
  expect(b.gained).toBe(a.gained);
});

it('judges many assignments whose conditions lead through roles that allow each other', async () => {
  const condition = allowing(times(15, guid));
  const roles = times(15, (i) => ({
    name: guid(i),
    roleName: `Role ${i}`,
    assignableScopes: ['/subscriptions/1'],
    permissions: [{ actions: ['Microsoft.Authorization/roleAssignments/write'], condition }],
  }));
  const rows = times(5000, (i) => [`p${i}`, 'User Access Administrator', undefined, { condition }]);
  const { findings, assignments } = await lintFiles({
    'roles.json': JSON.stringify(roles),
    'a.json': listing(...rows),
  });
  expect(assignments).toHaveLength(5000);
  expect(findings.filter(({ rule }) => rule === 'privileged-assignment')).toEqual([]);
});

const LONG = 400_000;
const template = (type, name) =>
  JSON.stringify({
    $schema: 'https://schema.management.azure.com/schemas/2019-04-01/deploymentTemplate.json#',
    resources: [{ type, name, properties: { roleDefinitionId: OWNER, principalId: 'a' } }],
  });
const OWNER = '8e3af657-a8ff-443c-a75c-2fe8c4bcb635';
const ASSIGN = 'az role assignment create --assignee a --role Owner --scope /subscriptions/1';

it.each([
  ['a type', 'a.json', template(`A.b/${'a'.repeat(LONG)}/b/providers/roleAssignments`, 'a')],
  ['a name', 'a.json', template('Microsoft.Authorization/roleAssignments', '['.repeat(LONG))],
  ['line ends', 'a.yml', `a: 1${'\n'.repeat(LONG)}steps:\n  - script: ${ASSIGN}\n`],
  ['spaces', 'a.yml', `steps:\n  - script: >\n      ${ASSIGN}${' '.repeat(LONG)}--debug\n`],
  ['an open expression', 'a.yml', `steps:\n  - script: ${ASSIGN}; echo \${{${' '.repeat(LONG)}a\n`],
])('reads an assignment past a long run of one character: %s', async (_, path, text) => {
  expect(await findingsIn({ [path]: text })).toContain('warning privileged-assignment');
});

it('reports the Terraform that no longer fits in memory, and starts the next run afresh', async () => {
  const role = (description) =>
    `resource "azurerm_role_definition" "a" {\n  name = "A"\n  description = "${description}"\n  permissions {\n    actions = ["*"]\n  }\n}\n`;
  LIMITS.hclBytes = 40 * 2 ** 20;
  const files = { 'a/main.tf': role('a'.repeat(400_000)), 'b/main.tf': role('b') };
  const { findings } = await lintFiles(files);
  expect(findings).toContainEqual(expect.objectContaining({ file: 'a/main.tf', pattern: '*' }));
  expect(findings.at(-1)).toMatchObject({ file: 'b/main.tf', rule: 'unreadable-file' });
  expect(findings.at(-1).message).toContain('40 MiB for all Terraform files');
  expect(await findingsIn({ 'main.tf': role('b') })).toEqual(['error wildcard-overreach *']);
});
