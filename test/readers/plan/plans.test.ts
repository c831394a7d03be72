import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { sidesOfPlan } from '../../../src/lint/base/plan.js';
import { applyFixes } from '../../../src/lint/fix/apply.js';
import { lint } from '../../../src/lint/lint.js';
import { textReport } from '../../../src/report/text.js';
import { overreach } from '../../support/cli.js';
import { folder, write } from '../../support/folder.js';
import { complete, findingsIn, lintFiles } from '../../support/lint.js';
import { installed } from '../../support/tools.js';
import { listsOf, read } from '../reading.js';
import { change, configured, definition, planOf, SUBSCRIPTION, stateOf } from './plans.js';

const READ = 'Microsoft.Compute/disks/read';
const WIDE = 'Microsoft.Net*ps/delete';
const ROLE = 'azurerm_role_definition.r';
const [wide, narrow] = [definition([WIDE]), definition([READ])];

async function rolesIn(plan) {
  const { roles, unreadable } = await read({ 'plan.json': plan });
  expect(unreadable).toEqual([]);
  return roles.map((role) => `${role.variant} ${listsOf(role).actions ?? ''}`.trim());
}

describe('a role is read once, as it will be after the apply', () => {
  const kept = change(ROLE, ['no-op'], { before: wide, after: wide });
  test.each([
    ['created', [change(ROLE, ['create'], { after: wide })], [`${ROLE} ${WIDE}`]],
    ['narrowed', [change(ROLE, ['update'], { before: wide, after: narrow })], [`${ROLE} ${READ}`]],
    [
      'replaced',
      [change(ROLE, ['delete', 'create'], { before: wide, after: narrow })],
      [`${ROLE} ${READ}`],
    ],
    ['kept', [kept], [`${ROLE} ${WIDE}`]],
    ['destroyed', [change(ROLE, ['delete'], { before: wide })], []],
    [
      'forgotten, and so left in Azure',
      [change(ROLE, ['forget'], { before: wide })],
      [`${ROLE} ${WIDE}`],
    ],
    [
      'deposed',
      [kept, change(ROLE, ['delete'], { before: wide }, { deposed: 'a1' })],
      [`${ROLE} ${WIDE}`],
    ],
    ['only looked up', [change(`data.${ROLE}`, ['read'], { after: wide })], []],
    [
      'in a module',
      [change(`module.m["a"].${ROLE}[0]`, ['create'], { after: wide })],
      [`module.m["a"].${ROLE}[0] ${WIDE}`],
    ],
  ])('%s', async (_, changes, expected) => {
    const prior_state = stateOf(changes.filter((each) => each.change.before && !each.deposed));
    expect(await rolesIn(planOf(changes, { prior_state }))).toEqual(expected);
  });

  test('moved', async () => {
    const moved = { ...kept, address: `${ROLE}2`, previous_address: ROLE };
    expect(await rolesIn(planOf([moved], { prior_state: stateOf([kept]) }))).toHaveLength(1);
  });

  test('left out by -target, or in a state', async () => {
    expect(await rolesIn(planOf([], { prior_state: stateOf([kept]) }))).toEqual([
      `${ROLE} ${WIDE}`,
    ]);
    expect(await rolesIn(stateOf([kept]))).toEqual([`${ROLE} ${WIDE}`]);
  });

  test('cut down to its changes', async () => {
    expect(await rolesIn({ resource_changes: [kept] })).toEqual([`${ROLE} ${WIDE}`]);
  });

  test('deferred to a later plan', async () => {
    const deferred_changes = [{ resource_change: change(ROLE, ['create'], { after: wide }) }];
    expect(await rolesIn(planOf([], { deferred_changes }))).toEqual([`${ROLE} ${WIDE}`]);
  });

  test.each([(body) => body, JSON.stringify])('through AzAPI', async (written) => {
    const body = written({ properties: { roleName: 'A', permissions: [{ actions: [WIDE] }] } });
    const after = { type: 'Microsoft.Authorization/roleDefinitions@2022-04-01', body };
    expect(await rolesIn(planOf([change('azapi_resource.r', ['create'], { after })]))).toEqual([
      `azapi_resource.r ${WIDE}`,
    ]);
  });
});

describe('what is known only after the apply', () => {
  const configuration = { root_module: configured({ [ROLE]: { name: [] } }) };
  const findingsFor = (after, unknown) =>
    findingsIn({
      'plan.json': planOf([change(ROLE, ['create'], { after, unknown })], { configuration }),
    });
  const UNRESOLVED = 'warning unresolved-expression';

  test('is reported, and the rest is checked', async () => {
    const unknown = { permissions: [{ actions: [false, true] }] };
    expect(await findingsFor(definition([WIDE, null]), unknown)).toEqual([
      `error wildcard-overreach ${WIDE}`,
      UNRESOLVED,
    ]);
  });

  test.each([
    ['a list', { ...narrow, permissions: [{}] }, { permissions: [{ actions: true }] }],
    ['dynamic blocks', { name: 'A' }, { permissions: true }],
  ])('may be %s', async (_, after, unknown) => {
    expect(await findingsFor(after, unknown)).toEqual([UNRESOLVED]);
  });

  test('is no finding if the provider fills it in', async () => {
    const after = { ...narrow, assignable_scopes: undefined };
    expect(await findingsFor(after, { id: true, assignable_scopes: true })).toEqual([]);
  });
});

describe('what is no plan that we can read', () => {
  const plan = planOf([change(ROLE, ['create'], { after: narrow })]);
  test.each([
    ['a later format', { ...plan, format_version: '2.0' }, /only versions/],
    ['one that failed', { ...plan, errored: true }, /planning failed/],
    ['one that is cut short', JSON.stringify(plan).slice(0, -30), /missing|quote|expected/],
    [
      "setup-terraform's output",
      `[command]/bin/terraform-bin show\n${JSON.stringify(plan)}`,
      /terraform_wrapper/,
    ],
    [
      'the log of a plan',
      `{"@level":"info","@message":"${ROLE}: Plan","@module":"terraform.ui"}\n`,
      /show -json/,
    ],
    ['a saved plan', `PK\x03\x04${'\x01'.repeat(26)}tfplan`, /show -json/],
  ])('%s is an error that says why', async (_, content, message) => {
    const { findings } = await lintFiles({ 'plan.json': content });
    expect(findings).toMatchObject([
      { rule: 'unreadable-file', message: expect.stringMatching(message) },
    ]);
  });
});

test('a saved plan that is named is never passed in silence', async () => {
  const files = { tfplan: `PK\x03\x04${'\x01'.repeat(26)}tfplan` };
  expect(await findingsIn(files, { paths: ['tfplan'] })).toEqual(['error unreadable-file']);
  expect(await findingsIn(files)).toEqual([]);
});

test('a fix leaves a plan alone', async () => {
  const text = JSON.stringify(planOf([change(ROLE, ['create'], { after: wide })]));
  const cwd = folder({ 'plan.json': text });
  const notes = [];
  await applyFixes(await lint({ cwd, catalog: complete, note: (note) => notes.push(note) }));
  expect(readFileSync(join(cwd, 'plan.json'), 'utf8')).toBe(text);
  expect(notes.join()).toContain('Terraform plan');
});

describe('an assignment', () => {
  const ID = 'aaaaaaaa-0000-0000-0000-000000000001';
  const A = 'azurerm_role_assignment.a';
  const reader = { role_definition_name: 'Reader', scope: SUBSCRIPTION, condition: '' };
  const assignmentsIn = async (...plan) =>
    (await lintFiles({ 'plan.json': planOf(...plan) })).assignments.map(
      ({ principal, role, scope, level }) => [principal, role, scope, level].join(' | '),
    );

  test('names a principal by the resource that has its id', async () => {
    const group = change('data.azuread_group.admins', [], { before: { object_id: ID } });
    const after = { ...reader, principal_id: ID };
    const own = change(A, ['create'], { after, unknown: { role_definition_id: true } });
    expect(await assignmentsIn([own], { prior_state: stateOf([group]) })).toEqual([
      `data.azuread_group.admins | Reader | ${SUBSCRIPTION} | subscription`,
    ]);
  });

  test('follows references for what is not known yet', async () => {
    const unknown = {
      principal_id: true,
      scope: true,
      role_definition_id: true,
      role_definition_name: true,
    };
    const changes = [
      change(ROLE, ['create'], { after: narrow }),
      change('azurerm_resource_group.g["x"]', ['create'], { after: { name: 'x' } }),
      change('azurerm_user_assigned_identity.i', ['create'], { after: {} }),
      change(`${A}["x"]`, ['create'], { after: {}, unknown }),
    ];
    const root_module = configured({
      [A]: {
        principal_id: [
          'azurerm_user_assigned_identity.i.principal_id',
          'azurerm_user_assigned_identity.i',
        ],
        scope: ['azurerm_resource_group.g', 'each.key'],
        role_definition_id: [`${ROLE}.role_definition_resource_id`, ROLE],
      },
    });
    expect(await assignmentsIn(changes, { configuration: { root_module } })).toEqual([
      'azurerm_user_assigned_identity.i | Operator | azurerm_resource_group.g["x"] | resource-group',
    ]);
  });

  test('does not show what is sensitive', async () => {
    const after = { ...reader, principal_id: ID };
    const own = change(A, ['create'], { after, after_sensitive: { principal_id: true } });
    expect(await assignmentsIn([own])).toEqual([
      `${A}.principal_id | Reader | ${SUBSCRIPTION} | subscription`,
    ]);
  });

  test('is reported without what stands beside it in the plan', async () => {
    const after = { ...reader, principal_id: ID, role_definition_name: 'Owner' };
    const own = change(A, ['create'], { after, after_sensitive: { principal_id: true } });
    const cwd = folder({ 'plan.json': JSON.stringify(planOf([own])) });
    const report = textReport(await lint({ cwd, catalog: complete }));
    expect(report).toContain('privileged-assignment');
    expect(report).not.toContain(ID.slice(0, 8));
  });

  test('is in the diff of a plan, beside its roles', () => {
    const before = { ...reader, principal_id: ID };
    const cwd = folder({
      'plan.json': planOf([
        change(ROLE, ['update'], {
          before: narrow,
          after: definition([READ, 'Microsoft.Compute/disks/delete']),
        }),
        change(A, ['delete', 'create'], {
          before,
          after: { ...before, role_definition_name: 'Owner' },
        }),
      ]),
      'other.json': {},
    });
    const diff = (path) => overreach(['diff', path, '-f', 'json', '--catalog', 'bundled'], { cwd });
    expect(JSON.parse(diff('plan.json').stdout)).toMatchObject({
      roles: [{ name: 'Operator', gained: ['Microsoft.Compute/disks/delete'], lost: [] }],
      assignments: [{ role: 'Owner', before: { role: 'Reader' } }],
    });
    expect(diff('other.json')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('show -json'),
    });
  });
});

const tofu = installed('tofu');

// Azure's provider cannot plan offline. The built-in resource has the same envelope.
test.skipIf(!tofu)("reads OpenTofu's own plan, through modules and loops", async () => {
  const data = (name, body) => `resource "terraform_data" "${name}" {\n${body}\n}\n`;
  const cwd = folder({
    'main.tf': data('gone', '') + data('kept', 'input = "old"'),
    'm/main.tf': `variable "p" {}\n${data('in', 'input = var.p')}output "o" { value = terraform_data.in.id }`,
  });
  const run = (...args) => {
    const { status, stdout, stderr } = tofu(args, { cwd });
    expect(status, stderr).toBe(0);
    return stdout;
  };
  run('apply', '-auto-approve');
  write(cwd, {
    'main.tf': `${data('kept', 'input = ["new", terraform_data.g["a"].id]')}
      ${data('g', 'for_each = toset(["a"])')}
      ${data('x', 'input = module.m["a"].o')}
      module "m" {\n source = "./m"\n for_each = terraform_data.g\n p = each.value.id\n}`,
  });
  run('get');
  run('plan', '-out=saved');
  write(cwd, { 'plan.json': run('show', '-json', 'saved').replace(/^[^{]*/, '') });

  const brief = (value) =>
    value?.items?.map(brief) ?? value?.value ?? value?.refersTo?.resource.address ?? value?.kind;
  const [before, after] = (await sidesOfPlan(cwd, 'plan.json')).map(({ resources }) =>
    Object.fromEntries(
      resources.map(({ address, argument }) => [address, brief(argument('input'))]),
    ),
  );
  expect(before).toStrictEqual({ 'terraform_data.gone': undefined, 'terraform_data.kept': 'old' });
  expect(after).toStrictEqual({
    'terraform_data.kept': ['new', 'unknown'],
    'terraform_data.g["a"]': undefined,
    'terraform_data.x': 'module.m["a"].terraform_data.in',
    'module.m["a"].terraform_data.in': 'terraform_data.g["a"]',
  });
  await expect(sidesOfPlan(cwd, 'saved')).rejects.toThrow(/saved plan/);
});
