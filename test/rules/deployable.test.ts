import { describe, expect, it } from 'vitest';
import { parseListings } from '../../src/catalog/listing.js';
import { role } from '../support/folder.js';
import { findingsIn, lintFiles } from '../support/lint.js';

const ID = '11111111-2222-3333-4444-555555555555';
const SUBSCRIPTION = `/subscriptions/${ID}`;
const [READ, WRITE] = ['read', 'write'].map((verb) => `Microsoft.Compute/disks/${verb}`);
const WARNING = ['warning invalid-role'];
const terraform = (label, body, lists = `actions = ["${READ}"]`) =>
  `resource "azurerm_role_definition" "${label}" {\n${body}\npermissions {\n${lists}\n}\n}\n`;
const bicep = (label, name, more = '') =>
  `resource ${label} 'Microsoft.Authorization/roleDefinitions@2022-04-01' = ${more}{
  name: ${name}
  properties: { roleName: 'Ops', permissions: [{ actions: ['${READ}'] }] }
}\n`;

describe('a scope', () => {
  const judged = (scope) => findingsIn({ 'a.json': role([READ], { AssignableScopes: [scope] }) });

  it.each([
    `${SUBSCRIPTION}/`,
    `${SUBSCRIPTION}/resourcegroups/a`,
    `${SUBSCRIPTION}/resourceGroups/a/providers/Microsoft.Network/virtualNetworks/b/subnets/c`,
    '/providers/Microsoft.Management/managementGroups/corp',
    '/subscriptions/{subscriptionId}',
    '/subscriptions/<your id>',
    'SCOPE',
  ])('may be %s', async (scope) => expect(await judged(scope)).toEqual([]));

  it.each([
    ID,
    '/subscriptions/',
    '/subscription/<your id>',
    SUBSCRIPTION.slice(0, -1),
    `${SUBSCRIPTION} `,
    `${SUBSCRIPTION}/resourceGroup/a`,
    `${SUBSCRIPTION}/resourceGroups`,
    `/subscriptions/${SUBSCRIPTION}`,
    '/managementGroups/corp',
  ])('may not be %s', async (scope) => expect(await judged(scope)).toEqual(WARNING));

  it('is judged by its start where the rest is unknown', async () => {
    const body = (start) => `name = "A"\nscope = "/${start}/\${data.x.y.id}"`;
    expect(await findingsIn({ 'a.tf': terraform('a', body('subscription')) })).toEqual(WARNING);
    expect(await findingsIn({ 'a.tf': terraform('a', body('subscriptions')) })).toEqual([]);
  });
});

describe('one name for two roles', () => {
  const ops = (label, more = '') => terraform(label, `name = "Ops"\n${more}`);
  const flag = 'variable "on" { default = true }\n';
  const calls = 'module "a" { source = "./m" }\nmodule "b" { source = "./m" }';

  it.each([
    [{ 'a.tf': ops('a'), 'b.tf': terraform('b', 'name = "OPS"') }],
    [{ 'a.tf': ops('a', 'count = 2') }],
    [{ 'a.tf': calls, 'm/a.tf': ops('a') }],
    [{ 'a.bicep': bicep('a', "guid('a')") + bicep('b', "guid('b')") }],
    [{ 'a.json': role([READ]), 'b.json': role([WRITE]) }],
    [{ 'a.json': [role([READ]), role([READ], { AssignableScopes: [SUBSCRIPTION] })] }],
  ])('is a warning (%#)', async (files) => expect(await findingsIn(files)).toEqual(WARNING));

  it.each([
    [{ 'dev/a.tf': ops('a'), 'prod/a.tf': ops('a') }],
    [{ 'a.tf': flag + ops('a', 'count = var.on ? 1 : 0') + ops('b', 'count = var.on ? 0 : 1') }],
    [{ 'a.tf': terraform('a', `count = 2\nname = "Ops \${data.x.y[count.index].id}"`) }],
    [{ 'a.bicep': bicep('a', "guid('a')"), 'b.bicep': bicep('b', "guid('b')") }],
    [{ 'dev/a.json': role([READ]), 'prod/a.json': role([WRITE]) }],
    [{ 'a.json': role([READ]), 'copy.json': role([READ]) }],
    [{ 'a.json': role([READ], { Id: ID }), 'update.json': role([WRITE], { Id: ID }) }],
  ])('is not seen in alternatives or copies (%#)', async (files) => {
    expect(await findingsIn(files)).toEqual([]);
  });
});

it('judges an empty value only where it is sure to be deployed', async () => {
  const input = 'variable "x" { default = "" }\n';
  expect(await findingsIn({ 'a.tf': input + terraform('a', 'name = var.x') })).toEqual([]);
  expect(await findingsIn({ 'a.tf': terraform('a', 'name = ""') })).toEqual(WARNING);
  expect(await findingsIn({ 'a.tf': terraform('a', 'assignable_scopes = [null]') })).toEqual([
    'error invalid-role',
  ]);
});

it.each([
  ['not_actions = data.x.y.list', /^may grant/],
  ['not_actions = data.x.y.on ? ["Microsoft.Authorization/*"] : []', /^may grant/],
  ['not_actions = data.x.y.on ? ["Microsoft.Web/*"] : []', /^grants/],
  ['not_data_actions = data.x.y.list', /^grants/],
])('words a grant beside %s as surely as it can', async (exclusions, wording) => {
  const lists = `actions = ["Microsoft.Authorization/roleAssignments/*"]\n${exclusions}`;
  const { findings } = await lintFiles({ 'a.tf': terraform('a', 'name = "A"', lists) });
  expect(findings[0]).toMatchObject({ severity: 'error', message: expect.stringMatching(wording) });
});

it('gives one finding for each unknown source, and names its other lines', async () => {
  const lists = 'not_actions = data.x.y.a\nactions = data.x.y.b\ndata_actions = data.x.z.c';
  const { findings } = await lintFiles({ 'a.tf': terraform('a', 'name = "A"', lists) });
  expect(findings).toMatchObject([{ line: 5, details: ['so too at line 4'] }, { line: 6 }]);
});

it.each([undefined, null, []])('refuses a listing whose resource types are %j', async (types) => {
  const provider = { operations: [{ name: 'A.b/register/action' }], resourceTypes: types };
  const listing = { file: 'all.json', text: JSON.stringify({ value: [provider] }) };
  await expect(parseListings([listing], () => {})).rejects.toThrow('$expand=resourceTypes');
});
