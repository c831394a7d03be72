import { describe, expect, test } from 'vitest';
import { lintFiles } from '../support/lint.js';

const OWNER = '8e3af657-a8ff-443c-a75c-2fe8c4bcb635';
const DEFINITIONS = 'providers/Microsoft.Authorization/roleDefinitions';

function assignment(fields = {}, type = 'azurerm_role_assignment') {
  const role = 'role_definition_id' in fields ? {} : { role_definition_name: '"Reader"' };
  const all = { ...role, principal_id: '"p"', scope: '"/subscriptions/s"', ...fields };
  const lines = Object.entries(all).map(([name, value]) => `  ${name} = ${value}\n`);
  return `resource "${type}" "a" {\n${lines.join('')}}\n`;
}

const call = (source, args, name = 'm') =>
  `module "${name}" {\n source = "${source}"\n ${args}\n}\n`;

async function assignmentsIn(files) {
  const report = await lintFiles(typeof files === 'string' ? { 'main.tf': files } : files);
  return report.assignments ?? [];
}

/** "role to principal", and whether the inputs as they stand leave it out. */
async function grantsIn(files) {
  return (await assignmentsIn(files))
    .map((each) => `${each.role} to ${each.principal}${each.switchedOff ? ' (off)' : ''}`)
    .sort();
}

describe('the role', () => {
  const DECLARED = `
    data "azurerm_subscription" "s" {}
    data "azurerm_role_definition" "owner" { name = "Owner" }
    data "azurerm_role_definition" "by_id" { role_definition_id = "${OWNER}" }
    data "azurerm_role_definition" "all" {
      for_each = toset(["Reader", "Owner"])
      name     = each.key
    }
    resource "azurerm_role_definition" "own" {
      name = "Mine"
      permissions { actions = ["Microsoft.Compute/disks/read"] }
    }
    variable "key" { default = "b" }
    variable "unknown" {}
    locals { ids = { a = "acdd72a7-3385-48ef-bd42-f606fba81ae7", b = "${OWNER}" } }`;

  test.each([
    [`"/${DEFINITIONS}/${OWNER}"`, 'Owner'],
    [`"\${data.azurerm_subscription.s.id}/${DEFINITIONS}/${OWNER}"`, 'Owner'],
    [`format("%s/${DEFINITIONS}/%s", var.unknown, local.ids.b)`, 'Owner'],
    [`join("/", [var.unknown, "${DEFINITIONS}", local.ids[var.key]])`, 'Owner'],
    [
      `provider::azapi::subscription_resource_id(var.unknown, "Microsoft.Authorization/roleDefinitions", ["${OWNER}"])`,
      'Owner',
    ],
    ['data.azurerm_role_definition.owner.id', 'Owner'],
    ['data.azurerm_role_definition.by_id.id', 'Owner'],
    ['data.azurerm_role_definition.all["Owner"].role_definition_id', 'Owner'],
    ['"${data.azurerm_subscription.s.id}${data.azurerm_role_definition.owner.id}"', 'Owner'],
    [`"/${DEFINITIONS}/\${basename(data.azurerm_role_definition.owner.id)}"`, 'Owner'],
    ['azurerm_role_definition.own.role_definition_resource_id', 'Mine'],
    ['split("|", azurerm_role_definition.own.id)[0]', 'Mine'],
    ['local.ids[var.unknown]', null],
    ['lookup(local.ids, var.unknown)', null],
    ['var.unknown', null],
  ])('%s is %s', async (id, role) => {
    const found = await assignmentsIn(assignment({ role_definition_id: id }) + DECLARED);
    expect(found.map((each) => each.role)).toEqual([role]);
  });

  test('one that another input would choose is shown as switched off', async () => {
    const main = assignment({ role_definition_name: 'var.admin ? "Owner" : "Reader"' });
    expect(await grantsIn(`${main}variable "admin" { default = false }`)).toEqual([
      'Owner to p (off)',
      'Reader to p',
    ]);
    expect(await grantsIn(`${main}variable "admin" {}`)).toEqual(['Owner to p', 'Reader to p']);
  });
});

test.each([
  ['data.azurerm_subscription.s.id', 'data.azurerm_subscription.s', 'subscription'],
  ['azurerm_resource_group.g["a"].id', 'azurerm_resource_group.g["a"]', 'resource-group'],
  ['try(azurerm_key_vault.v[0].id, var.other)', 'azurerm_key_vault.v[0]', 'resource'],
  ['one(azurerm_key_vault.v[*].id)', 'azurerm_key_vault.v[0]', 'resource'],
  ['"/subscriptions/${var.other}"', '/subscriptions/${var.other}', 'subscription'],
  ['var.other', 'var.other', null],
])('the scope %s', async (written, scope, level) => {
  const main = `${assignment({ scope: written })}
    data "azurerm_subscription" "s" {}
    resource "azurerm_resource_group" "g" { for_each = toset(["a", "b"]) }
    resource "azurerm_key_vault" "v" { count = 1 }
    variable "other" {}`;
  expect(await assignmentsIn(main)).toMatchObject([{ scope, level }]);
});

describe('loops and inputs', () => {
  const GROUPS = 'resource "azuread_group" "g" { for_each = toset(["a", "b"]) }\n';
  const BOTH = ['Reader to azuread_group.g["a"]', 'Reader to azuread_group.g["b"]'];

  test.each([
    { for_each: 'azuread_group.g', principal_id: 'each.value.object_id' },
    { for_each: 'toset([for g in azuread_group.g : g.object_id])', principal_id: 'each.key' },
    { count: 'length(azuread_group.g)', principal_id: 'values(azuread_group.g)[count.index].id' },
  ])('%j gives one for each group', async (fields) => {
    expect(await grantsIn(assignment(fields) + GROUPS)).toEqual(BOTH);
  });

  test.each([
    [{ count: 'var.on ? 1 : 0' }, ['Reader to p (off)']],
    [{ count: 'var.on ? 0 : 1' }, ['Reader to p']],
    [{ count: '0' }, []],
    [{ for_each: 'var.on ? { a = 1 } : {}', principal_id: 'each.key' }, ['Reader to a (off)']],
    [{ for_each: 'toset(var.none)', principal_id: 'each.key' }, ['Reader to each.key (off)']],
    [{ for_each: 'toset(var.on ? var.none : [])' }, ['Reader to p (off)']],
    [{ for_each: 'data.a.b.ids', principal_id: 'each.key' }, ['Reader to each.key']],
  ])('%j gives %j', async (fields, grants) => {
    const variables = 'variable "on" { default = false }\nvariable "none" { default = [] }';
    expect(await grantsIn(assignment(fields) + variables)).toEqual(grants);
  });

  test('each variable file takes its own branch, and no unknown reading stays', async () => {
    const found = await assignmentsIn({
      'main.tf': `${assignment({
        role_definition_name: 'var.env == "prod" ? "Reader" : "Contributor"',
        principal_id: 'local.teams[var.env]',
      })}variable "env" {}\nlocals { teams = { dev = "d", prod = "p" } }`,
      'envs/dev.tfvars': 'env = "dev"',
      'envs/prod.tfvars': 'env = "prod"',
    });
    expect(found.map((each) => [each.role, each.principal, each.variants])).toEqual([
      ['Contributor', 'd', ['envs/dev.tfvars']],
      ['Reader', 'p', ['envs/prod.tfvars']],
    ]);
  });

  const MODULE = `variable "roles" { default = {} }\n${assignment({
    for_each: 'var.roles',
    role_definition_name: 'each.key',
    principal_id: 'each.value',
  })}`;

  test('a module is read through its callers alone', async () => {
    const files = {
      'a/main.tf': `${call('../m', 'roles = { Owner = azuread_group.g["a"].id }')}${GROUPS}`,
      'b/main.tf': call('../m', ''),
      'm/main.tf': MODULE,
    };
    expect(await grantsIn(files)).toEqual(['Owner to azuread_group.g["a"]']);
  });

  test('a source in a comment is no call', async () => {
    const files = {
      'example/main.tf': call('a/b/azurerm', '# source = "../"'),
      'main.tf': assignment(),
    };
    expect(await grantsIn(files)).toEqual(['Reader to p']);
  });

  test.each(['', 'roles = {}'])('a module that callers give "%s" is shown once', async (args) => {
    const main = call('../m', args);
    const files = { 'a/main.tf': main, 'b/main.tf': main, 'm/main.tf': MODULE };
    expect(await grantsIn(files)).toEqual(['null to each.value (off)']);
  });
});

describe('kinds of resource', () => {
  test.each([
    ['azurerm_pim_eligible_role_assignment', true],
    ['azurerm_pim_active_role_assignment', undefined],
  ])('%s', async (type, eligible) => {
    const [found] = await assignmentsIn(assignment({ role_definition_id: `"${OWNER}"` }, type));
    expect([found.role, found.eligible]).toEqual(['Owner', eligible]);
  });

  const azapi = (type, body) => `resource "azapi_resource" "a" {
    type      = "Microsoft.Authorization/${type}@2022-04-01"
    parent_id = "/subscriptions/s"
    body      = ${body}
  }`;
  const BODY = `{ properties = { roleDefinitionId = "${OWNER}", principalId = "p", condition = "c" } }`;

  test.each([
    ['roleAssignments', BODY],
    ['roleAssignments', `jsonencode(${BODY})`],
    ['roleEligibilityScheduleRequests', BODY],
  ])('AzAPI %s with %s', async (type, body) => {
    expect(await assignmentsIn(azapi(type, body))).toMatchObject([
      { role: 'Owner', principal: 'p', level: 'subscription', condition: 'c', line: 1 },
    ]);
  });

  test('the JSON syntax', async () => {
    const a = { role_definition_name: 'Owner', principal_id: '${var.p}', scope: '/' };
    const files = { 'a.tf.json': { resource: { azurerm_role_assignment: { a } } } };
    expect(await grantsIn(files)).toEqual(['Owner to var.p']);
  });

  test.each([
    assignment({}, 'azuread_app_role_assignment'),
    assignment({}, 'azurerm_cosmosdb_sql_role_assignment'),
    azapi('roleAssignmentScheduleRequests', '{ properties = { requestType = "AdminRemove" } }'),
    azapi('locks', BODY),
    call('okta/roles/okta', 'role_assignments = { a = { role = "ADMIN" } }'),
  ])('%s assigns no Azure role', async (main) => {
    expect(await assignmentsIn(main)).toEqual([]);
  });
});

describe('verified modules', () => {
  const STORAGE = 'Azure/avm-res-storage-storageaccount/azurerm';
  const LISTED = '{ a = { role_definition_id_or_name = "Owner", principal_id = "p" } }';

  test.each([
    [STORAGE, `role_assignments = ${LISTED}`, 'module.m', 'resource'],
    [
      STORAGE,
      `containers = { c = { role_assignments = ${LISTED} } }`,
      'module.m.containers.c',
      'resource',
    ],
    [STORAGE, 'containers = var.containers', 'module.m.containers.d', 'resource'],
    [
      'Azure/avm-res-resources-resourcegroup/azurerm',
      `role_assignments = ${LISTED}`,
      'module.m',
      'resource-group',
    ],
    [
      'Azure/lz-vending/azurerm',
      'role_assignments = { a = { definition = "Owner", principal_id = "p", relative_scope = "/resourceGroups/g" } }',
      'module.m/resourceGroups/g',
      'resource-group',
    ],
  ])('%s with %s', async (source, args, scope, level) => {
    const files = {
      'main.tf': `${call(source, args)}variable "containers" {}`,
      'dev.tfvars': `containers = { d = { role_assignments = ${LISTED} } }`,
    };
    expect(await assignmentsIn(files)).toMatchObject([
      { role: 'Owner', principal: 'p', scope, level },
    ]);
  });

  test('an entry for each principal, with its roles and their scopes', async () => {
    const roles = '{ Owner = { scopes = { a = { id = "/" }, b = { id = "/subscriptions/s" } } } }';
    const args = `role_assignments = { a = { display_name = "Ops", roles = ${roles} } }`;
    expect(await assignmentsIn(call('someone/rbac/azure', args))).toMatchObject([
      { role: 'Owner', principal: 'Ops', level: 'root' },
      { role: 'Owner', principal: 'Ops', level: 'subscription' },
    ]);
  });

  test('an input that is only passed on is shown once', async () => {
    const main = `${call(STORAGE, 'role_assignments = var.r')}variable "r" { default = {} }`;
    expect(await grantsIn(main)).toEqual(['null to var.r (off)']);
  });

  test('the module that writes AzAPI bodies assigns nothing itself', async () => {
    const main = `resource "azapi_resource" "a" {
      for_each  = module.m.role_assignments_azapi
      type      = each.value.type
      parent_id = "/subscriptions/s"
      body      = each.value.body
    }\n${call('Azure/avm-utl-interfaces/azure', `role_assignments = ${LISTED}`)}`;
    expect(await assignmentsIn(main)).toMatchObject([{ role: 'Owner', level: 'subscription' }]);
  });
});

test('an assignment that cannot be parsed is a warning', async () => {
  const { findings } = await lintFiles({ 'main.tf': assignment({ scope: '"a" "b"' }) });
  expect(findings).toMatchObject([{ rule: 'unreadable-file', severity: 'warning' }]);
});

test.each([
  'data.azurerm_role_definition.base["Reader"].permissions[0].actions',
  'flatten([for role in data.azurerm_role_definition.base : role.permissions[*].actions])',
])('a clone gets the lists of its built-in role: %s', async (actions) => {
  const { roles } = await lintFiles({
    'main.tf': `data "azurerm_role_definition" "base" {
      for_each = toset(["Reader"])
      name     = each.key
    }
    resource "azurerm_role_definition" "r" {
      permissions { actions = ${actions} }
    }`,
  });
  expect(roles).toMatchObject([{ complete: true, permissions: [{ actions: ['*/read'] }] }]);
});

test('a data source that finds another group gives another assignment', async () => {
  const found = await assignmentsIn({
    'main.tf': `${assignment({ principal_id: 'data.azuread_group.g.object_id' })}
      data "azuread_group" "g" { display_name = var.team }
      variable "team" { default = "Admins" }`,
    'dev.tfvars': 'team = "Everyone"',
  });
  expect(found.map((each) => each.variants)).toEqual([undefined, ['dev.tfvars']]);
});

describe('past a limit, a warning says so', () => {
  test.each([
    ['a long loop', { 'main.tf': assignment({ count: '50000' }) }, /limit of 1,000,000 steps/],
    ['a cycle of modules', { 'main.tf': call('./', '') + assignment() }, /cycle/],
  ])('%s', async (_, files, message) => {
    const { findings, assignments } = await lintFiles(files);
    expect(findings).toMatchObject([
      { severity: 'warning', message: expect.stringMatching(message) },
    ]);
    expect(assignments[0].role).toBe('Reader');
  });

  test('an input that doubles for ever', async () => {
    const steps = Array.from(
      { length: 60 },
      (_, i) => `x${i} = { a = local.x${i + 1}, b = local.x${i + 1} }`,
    );
    const listed = 'role_assignments = { a = { role_definition_id_or_name = "Reader" } }';
    const main = `${call('Azure/avm-res-a/azurerm', `parts = local.x0\n${listed}`)}locals {\n${steps.join('\n')}\n}`;
    const { findings, assignments } = await lintFiles({ 'main.tf': main });
    expect(findings).toMatchObject([{ rule: 'unreadable-file', severity: 'warning' }]);
    expect(assignments).toMatchObject([{ role: 'Reader' }]);
  });
});

test.each([
  [{ principal_id: 'var.teams.admins' }, ['Reader to var.teams.admins']],
  [
    { count: 'length(local.both)', principal_id: 'local.both[count.index]' },
    ['Reader to var.a', 'Reader to var.b'],
  ],
])('required inputs are told apart in %j', async (fields, grants) => {
  const main = `${assignment(fields)}variable "teams" {}
    variable "a" { type = string }
    variable "b" { type = string }
    locals { both = [var.a, var.b] }`;
  expect(await grantsIn(main)).toEqual(grants);
});

test("a condition can name a role by its data source's id", async () => {
  const condition = '"GuidEquals {${basename(data.azurerm_role_definition.r.id)}}"';
  const main = `${assignment({ condition })}data "azurerm_role_definition" "r" { name = "Owner" }`;
  expect(await assignmentsIn(main)).toMatchObject([{ condition: `GuidEquals {${OWNER}}` }]);
});
