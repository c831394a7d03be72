import { describe, expect, it } from 'vitest';
import { holdingsOf } from '../../src/analysis/access.js';
import { assignmentsIn } from '../../src/assignments/from-resources.js';
import { CONTRIBUTOR, CORE_ROLES, OWNER, READER } from '../../src/built-in/core-roles.js';
import {
  armParameters,
  armRole,
  armTemplate,
  bicepRole,
  read,
  rolesIn,
} from '../readers/arm/reading.js';

const DEFINITIONS = 'Microsoft.Authorization/roleDefinitions';
const idOf = (guid) => `subscriptionResourceId('${DEFINITIONS}', ${guid})`;
const ownerId = idOf(`'${OWNER.id}'`);

/** One line for each. `?` marks one that is conditional, and `(off)` one that is switched off. */
async function assigned(files) {
  const { roles, resources } = await read(files);
  const holdings = holdingsOf({ roles, assignments: assignmentsIn(resources) }, CORE_ROLES);
  return holdings.map(({ role, assignment }) => {
    const { principal, scope, conditional, switchedOff, eligible, condition } = assignment;
    const marks = [
      conditional && '?',
      switchedOff && ' (off)',
      eligible && ' (eligible)',
      condition && ` if ${condition}`,
    ];
    const name = role.name ?? role.id ?? 'unknown';
    return `${principal.text}: ${name} on ${scope.text} [${scope.level}]${marks.filter(Boolean).join('')}`;
  });
}

const assignment = ({
  role = ownerId,
  principal = "'p'",
  head = '',
  rest = '',
  name = 'grant',
  tail = '',
} = {}) => `
resource ${name} 'Microsoft.Authorization/roleAssignments@2022-04-01' = ${head}{
  name: guid('x')
  ${rest}
  properties: { roleDefinitionId: ${role}, principalId: ${principal} }
}${tail}
`;
const inBicep = (text, more = {}) => assigned({ 'main.bicep': text, ...more });
const inGroup = (role, principal = 'p') =>
  `${principal}: ${role} on the resource group [resource-group]`;

const armAssignment = (role, more = {}, principalId = 'p') => ({
  type: 'Microsoft.Authorization/roleAssignments',
  name: "[guid('x')]",
  properties: { roleDefinitionId: role, principalId },
  ...more,
});

describe('the role', () => {
  const table = `var roles = { Owner: ${ownerId}, Reader: ${idOf(`'${READER.id}'`)} }`;

  it.each([
    [ownerId, ''],
    [`resourceId('${DEFINITIONS}', '${OWNER.id}')`, ''],
    [`'/subscriptions/\${subscription().subscriptionId}/providers/${DEFINITIONS}/${OWNER.id}'`, ''],
    [`concat(subscription().id, '/providers/${DEFINITIONS}/', id)`, `var id = '${OWNER.id}'`],
    ['roles.Owner', table],
    ['roles[wanted]', `${table}\nparam wanted string = 'Owner'`],
    ['contains(roles, wanted) ? roles[wanted] : wanted', `${table}\nparam wanted string = 'Owner'`],
    [`roles[?'Owner'] ?? ${idOf("'Owner'")}`, table],
    ['owner.id', `resource owner '${DEFINITIONS}@2022-04-01' existing = { name: '${OWNER.id}' }`],
  ])('is Owner in %s', async (role, before) => {
    expect(await inBicep(before + assignment({ role }))).toEqual([inGroup('Owner')]);
  });

  it('is unknown where a required input picks it from a table', async () => {
    const text = `${table}\nparam wanted string${assignment({ role: `roles[?wanted] ?? wanted` })}`;
    expect(await inBicep(text)).toEqual([inGroup('unknown')]);
  });

  it('is either branch of a condition on an input', async () => {
    const text = `${table}\nparam live bool = true${assignment({ role: 'live ? roles.Reader : roles.Owner' })}`;
    expect(await inBicep(text)).toEqual([`${inGroup('Reader')}?`, `${inGroup('Owner')}?`]);
  });

  it('is a custom role, also through a module that knows a table of others', async () => {
    const files = {
      'role.bicep': `${bicepRole("actions: ['Microsoft.Web/sites/read']")}output id string = role.id`,
      'grant.bicep': `${table}\nparam wanted string${assignment({ role: `roles[?wanted] ?? wanted` })}`,
    };
    const main = `
module made 'role.bicep' = {}
module grant 'grant.bicep' = { params: { wanted: made.outputs.id } }`;
    expect(await inBicep(main, files)).toEqual([inGroup('R')]);
  });

  it.each([["[guid(subscription().id, 'r')]"], ['11111111-2222-3333-4444-555555555555']])(
    'is a custom role that a template names %s',
    async (name) => {
      const resources = [
        armRole({ actions: ['Microsoft.Web/sites/read'] }, { name: "[variables('name')]" }),
        armAssignment(`[resourceId('${DEFINITIONS}', variables('name'))]`),
      ];
      const main = armTemplate(resources, { variables: { name } });
      expect(await assigned({ 'main.json': main })).toEqual([inGroup('R')]);
    },
  );

  it('is the one of several custom roles whose name is made from the same values', async () => {
    const each = "variables('teams')[copyIndex()]";
    const looped = { name: `[guid(${each})]`, copy: { name: 'roles', count: 2 } };
    const resources = [
      armRole({ actions: ['Microsoft.Web/sites/read'] }, looped, `[${each}]`),
      armAssignment(`[resourceId('${DEFINITIONS}', guid('b'))]`),
    ];
    const main = armTemplate(resources, { variables: { teams: ['a', 'b'] } });
    expect(await assigned({ 'main.json': main })).toEqual([inGroup('b')]);
  });

  it('can be cloned from a built-in one', async () => {
    const base = (id) => `resource base '${DEFINITIONS}@2022-04-01' existing = { name: '${id}' }`;
    const clone = bicepRole(
      "actions: ['*'], notActions: base.properties.permissions[0].notActions",
    );
    expect(await rolesIn({ 'main.bicep': base(CONTRIBUTOR.id) + clone })).toEqual([
      { name: 'R', actions: ['*'], notActions: CONTRIBUTOR.blocks[0].notActions },
    ]);
    const [unknown] = await rolesIn({ 'main.bicep': base('another') + clone });
    expect(unknown.unresolved).toHaveLength(1);
    const actions = `[reference(${ownerId}, '2022-04-01').permissions[0].actions]`;
    expect(await rolesIn({ 'main.json': armTemplate([armRole({ actions })]) })).toEqual([
      { name: 'R', actions: ['*'] },
    ]);
  });
});

describe('the principal and the scope', () => {
  const identity = (symbol, name) =>
    `resource ${symbol} 'Microsoft.ManagedIdentity/userAssignedIdentities@2023-01-31' = { name: ${name} }\n`;

  it('are the resources that they refer to, in each call of a module', async () => {
    const grant = `param account string
param who string
resource store 'Microsoft.Storage/storageAccounts@2023-01-01' existing = { name: account }
${assignment({ principal: 'who', rest: 'scope: store' })}`;
    const main = `${identity('app', "uniqueString('a')")}
module grants 'grant.bicep' = [for name in ['logs', 'media']: {
  params: { account: name, who: app.properties.principalId }
}]`;
    expect(await inBicep(main, { 'grant.bicep': grant })).toEqual([
      'app: Owner on store (logs) [resource]',
      'app: Owner on store (media) [resource]',
    ]);
  });

  it('are each item of a list of references', async () => {
    const loop = {
      head: '[for id in [a.properties.principalId, b.properties.principalId]: ',
      tail: ']',
    };
    const text =
      identity('a', "'one'") + identity('b', "'two'") + assignment({ ...loop, principal: 'id' });
    expect(await inBicep(text)).toEqual([inGroup('Owner', 'a (one)'), inGroup('Owner', 'b (two)')]);
  });

  it.each([
    ["targetScope = 'subscription'", '', 'the subscription [subscription]'],
    ["targetScope = 'subscription'", 'scope: subscription()', 'the subscription [subscription]'],
    ["targetScope = 'managementGroup'", '', 'the management group [management-group]'],
    ["targetScope = 'managementGroup'", 'scope: tenant()', 'the tenant root [root]'],
  ])('follow %s %s', async (before, rest, scope) => {
    expect(await inBicep(before + assignment({ rest }))).toEqual([`p: Owner on ${scope}`]);
  });

  it("follow a module's scope", async () => {
    const main = `targetScope = 'subscription'\nmodule m 'grant.bicep' = { scope: resourceGroup('logs') }`;
    expect(await inBicep(main, { 'grant.bicep': assignment() })).toEqual([
      'p: Owner on logs [resource-group]',
    ]);
  });

  it('are read from a template, in the forms old and new', async () => {
    const site =
      "[reference(resourceId('Microsoft.Web/sites', 'shop'), '2022-03-01', 'full').identity.principalId]";
    const resources = [
      armAssignment(
        `[${ownerId}]`,
        { scope: "[format('Microsoft.KeyVault/vaults/{0}', 'kv')]" },
        site,
      ),
      armAssignment(`[${ownerId}]`, {
        type: 'Microsoft.Storage/storageAccounts/providers/roleAssignments',
        name: "[concat('logs', '/Microsoft.Authorization/', guid('x'))]",
      }),
      armAssignment(`[${ownerId}]`, { scope: 'Microsoft.Management/managementGroups/top' }),
      armAssignment(`[${ownerId}]`, {
        type: 'Microsoft.Authorization/roleEligibilityScheduleRequests',
      }),
    ];
    expect(await assigned({ 'main.json': armTemplate(resources) })).toEqual([
      'sites/shop: Owner on Microsoft.KeyVault/vaults/kv [resource]',
      'p: Owner on storageAccounts/logs [resource]',
      'p: Owner on top [management-group]',
      `${inGroup('Owner')} (eligible)`,
    ]);
  });
});

describe('loops, conditions and parameter files', () => {
  const looped = assignment({
    head: '[for each in grants: ',
    tail: ']',
    role: 'each.role',
    principal: 'each.who',
  });

  it('show a loop over an empty or a required input once', async () => {
    expect(await inBicep(`param grants array = []${looped}`)).toEqual([
      `${inGroup('unknown', 'each.who')}? (off)`,
    ]);
    expect(await inBicep(`param grants array${looped}`)).toEqual([
      `${inGroup('unknown', 'grants.who')}?`,
    ]);
  });

  it('show only what callers give, where one does', async () => {
    const main = `
module none 'grant.bicep' = {}
module some 'grant.bicep' = { params: { grants: [{ role: ${ownerId}, who: 'p' }] } }`;
    expect(await inBicep(main, { 'grant.bicep': `param grants array = []${looped}` })).toEqual([
      inGroup('Owner'),
    ]);
  });

  it("keep the role of a module's loop that is empty for now", async () => {
    const main = `param admins array = []
module each 'grant.bicep' = [for admin in admins: { params: { who: admin, role: ${ownerId} } }]`;
    const grant = `param who string\nparam role string${assignment({ role: 'role', principal: 'who' })}`;
    expect(await inBicep(main, { 'grant.bicep': grant })).toEqual([
      `${inGroup('Owner', 'admins')}? (off)`,
    ]);
  });

  it('tell what is off for now from what is never deployed', async () => {
    const text = `param on bool = false${assignment({ head: 'if (on) ' })}${assignment({ name: 'never', head: 'if (false) ' })}`;
    expect(await inBicep(text)).toEqual([`${inGroup('Owner')}? (off)`]);
  });

  it('take values from each parameter file', async () => {
    const files = {
      'live.bicepparam': "using 'main.bicep'\nparam who = 'a'",
      'main.parameters.json': armParameters({ who: 'b' }),
    };
    const found = await inBicep(`param who string${assignment({ principal: 'who' })}`, files);
    expect(found.sort()).toEqual([inGroup('Owner', 'a'), inGroup('Owner', 'b')]);
  });

  it('warn of a declaration that cannot be parsed', async () => {
    const { unreadable } = await read({ 'main.bicep': assignment({ principal: '"p"' }) });
    expect(unreadable).toMatchObject([{ onlyAssigns: true }]);
  });
});

describe('modules of the registry', () => {
  const call = (address, params, rest = '') =>
    `module m 'br/public:avm/${address}:0.1.0' = {\n${rest}\nparams: { ${params} }\n}`;
  const owner = "[{ roleDefinitionIdOrName: 'Owner', principalId: 'p' }]";

  it.each([
    ['res/key-vault/vault', `name: 'kv', roleAssignments: ${owner}`, 'm (kv) [resource]'],
    ['res/resources/resource-group', `roleAssignments: ${owner}`, 'm [resource-group]'],
    [
      'res/key-vault/vault',
      `secrets: [{ name: 'key', roleAssignments: ${owner} }]`,
      'm.secrets.key [resource]',
    ],
    [
      'ptn/lz/sub-vending',
      "roleAssignments: [{ definition: 'Owner', principalId: 'p', relativeScope: '' }]",
      'm [subscription]',
    ],
    [
      'ptn/authorization/role-assignment',
      "roleDefinitionIdOrName: 'Owner', principalId: 'p', subscriptionId: 's'",
      's [subscription]',
    ],
    [
      'ptn/authorization/resource-role-assignment',
      `roleDefinitionId: '${OWNER.id}', principalId: 'p', resourceId: resourceId('Microsoft.Web/sites', 'shop')`,
      'sites/shop [resource]',
    ],
  ])('assign through %s with %s', async (address, params, scope) => {
    expect(await inBicep(call(address, params))).toEqual([`p: Owner on ${scope}`]);
  });

  it('are reached through a local module that says nothing of assignments', async () => {
    const wrapper = `param secrets array\n${call('res/key-vault/vault', 'secrets: secrets')}`;
    const main = `module w 'w.bicep' = { params: { secrets: [{ name: 'key', roleAssignments: ${owner} }] } }`;
    expect(await inBicep(main, { 'w.bicep': wrapper })).toEqual([
      'p: Owner on w.m.secrets.key [resource]',
    ]);
  });

  it("leave Cosmos DB's own assignments alone", async () => {
    const params = "sqlRoleAssignments: [{ roleDefinitionId: 'x', principalId: 'p' }]";
    expect(await inBicep(call('res/document-db/database-account', params))).toEqual([]);
  });
});
