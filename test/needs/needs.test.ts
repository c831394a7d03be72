import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import facts from '../../rules/needs.json';
import { CORE_ROLES } from '../../src/built-in/core-roles.js';
import { loadCatalog } from '../../src/catalog/load.js';
import { NO_CONFIG } from '../../src/lint/config/config.js';
import { needsIn } from '../../src/lint/deployments.js';
import { findFiles } from '../../src/lint/files/walk.js';
import { demands } from '../../src/needs/need.js';
import { armTemplate } from '../readers/arm/reading.js';
import { folder } from '../support/folder.js';
import { bundled, catalogOf } from '../support/lint.js';
import { COMPLETE_CATALOG, hasListing, hasShared, shared } from '../support/shared.js';

const short = (name) => name.replace(/^Microsoft\./i, '').toLowerCase();

async function needsOf(files, catalog = bundled) {
  const cwd = folder(files);
  const needs = await needsIn(cwd, findFiles(cwd, ['.'], NO_CONFIG), catalog, CORE_ROLES);
  const own = needs.operations.filter(
    ({ name }) => !/^Microsoft.Resources\/deployments/i.test(name),
  );
  return {
    ...needs,
    names: own.map(({ name }) => short(name)),
    gaps: needs.uncovered.map(({ resource, reason }) => `${resource}: ${reason}`),
  };
}

const bicep = (text, catalog) => needsOf({ 'main.bicep': text }, catalog);
const arm = (resources, rest) =>
  needsOf({
    'main.json': JSON.stringify(
      armTemplate(resources, {
        languageVersion: '2.0',
        parameters: { name: { type: 'string' } },
        ...rest,
      }),
    ),
  });
const terraform = (text, catalog) => needsOf({ 'main.tf': text }, catalog);
const resource = (symbol, type, body = '') =>
  `resource ${symbol} 'Microsoft.${type}@2024-01-01' = {\n  name: '${symbol}'\n  ${body}\n}\n`;
const existing = (symbol, type) => resource(symbol, type).replace(' = {', ' existing = {');
const links = ({ names }) => names.filter((name) => name.endsWith('/action'));

describe('a template', () => {
  it("needs read and write, only read for what exists, and the deployment's own", async () => {
    const needs = await bicep(resource('a', 'Web/serverfarms') + existing('b', 'KeyVault/vaults'));
    expect(needs.names).toEqual([
      'keyvault/vaults/read',
      'web/serverfarms/read',
      'web/serverfarms/write',
    ]);
    expect(needs.operations.map(({ name }) => name)).toContain(
      'Microsoft.Resources/deployments/write',
    );
    expect(needs).toMatchObject({ declarations: 2, uncovered: [] });
  });

  it('counts both branches of an unknown condition, and nothing that is never deployed', async () => {
    const when = (condition, ...rest) =>
      resource(...rest).replace(' = {', ` = if (${condition}) {`);
    const { names } = await bicep(
      `param on bool\n${when('on', 'a', 'Cache/redis')}${when('!on', 'b', 'Sql/servers')}${when('false', 'c', 'Web/sites')}`,
    );
    expect(names.filter((name) => name.endsWith('/write'))).toEqual([
      'cache/redis/write',
      'sql/servers/write',
    ]);
  });

  it.each([
    ['a symbol', 'subnet.id'],
    ['a parameter', 'given'],
    ['resourceId()', "resourceId('Microsoft.Network/virtualNetworks/subnets', 'a', 'b')"],
    ["a parent's id", "'${net.id}/subnets/a'"],
    [
      'a literal',
      "'/subscriptions/1/resourceGroups/g/providers/Microsoft.Network/virtualNetworks/a/subnets/b'",
    ],
  ])('joins a subnet that it names by %s', async (_, id) => {
    const text = `param given string\n${existing('net', 'Network/virtualNetworks')}${existing('subnet', 'Network/virtualNetworks/subnets')}`;
    const body = `properties: { ipConfigurations: [{ properties: { subnet: { id: ${id} } } }] }`;
    expect(links(await bicep(text + resource('nic', 'Network/networkInterfaces', body)))).toEqual([
      'network/virtualnetworks/subnets/join/action',
    ]);
  });

  it.each([
    [
      'Storage/storageAccounts',
      'properties: { networkAcls: { virtualNetworkRules: [{ id: id }] } }',
      'network/virtualnetworks/subnets/joinviaserviceendpoint',
    ],
    [
      'Web/sites',
      "identity: { userAssignedIdentities: { '${id}': {} } }",
      'managedidentity/userassignedidentities/assign',
    ],
    [
      'Network/virtualNetworks/virtualNetworkPeerings',
      'properties: { remoteVirtualNetwork: { id: id } }',
      'network/virtualnetworks/peer',
    ],
    [
      'Network/privateEndpoints',
      'properties: { privateLinkServiceConnections: [{ properties: { privateLinkServiceId: vault.id } }] }',
      'keyvault/vaults/privateendpointconnectionsapproval',
    ],
    [
      'Web/sites',
      "properties: { key: listKeys(resourceId('Microsoft.Cache/redis', 'a'), '1').primaryKey }",
      'cache/redis/listkeys',
    ],
  ])('knows what %s needs of another (%#)', async (type, body, action) => {
    const text = `param id string\n${existing('vault', 'KeyVault/vaults')}${resource('a', type, body)}`;
    expect(links(await bicep(text))).toEqual([`${action}/action`]);
  });

  it('needs nothing on its own parts, or on an id that it only carries', async () => {
    const pool = "resourceId('Microsoft.Network/loadBalancers/backendAddressPools', 'lb', 'a')";
    const text = [
      'param subnetId string\n',
      resource('lb', 'Network/loadBalancers', `properties: { rules: [{ pool: { id: ${pool} } }] }`),
      resource('policy', 'Authorization/policyAssignments', 'properties: { subnetId: subnetId }'),
    ];
    expect(links(await bicep(text.join('')))).toEqual([]);
  });

  it('follows a local module, and lists one out of reach as not covered', async () => {
    const needs = await needsOf({
      'main.bicep':
        "module a 'a.bicep' = { name: 'a' }\nmodule b 'br/public:avm/res/web/site:0.1.0' = { name: 'b' }\n",
      'a.bicep': resource('cache', 'Cache/redis'),
    });
    expect(needs.names).toContain('cache/redis/write');
    expect(needs.gaps).toEqual(['b: the module br/public:avm/res/web/site:0.1.0 is out of reach']);
  });

  it('covers a deployment of an empty template, and not one that deploys or calls', async () => {
    const deployment = (symbol, resources) =>
      resource(
        symbol,
        'Resources/deployments',
        `properties: { template: { resources: ${resources} } }`,
      );
    const { gaps } = await bicep(
      deployment('count', '[]') +
        deployment('other', "[{ type: 'x' }]") +
        deployment('keys', "[], outputs: { k: { value: '[listKeys(variables(\\'id\\'), 1)]' } }"),
    );
    expect(gaps).toEqual(['other', 'keys'].map((name) => `${name}: its template is out of reach`));
  });

  it.each(["'cache'", "parameters('name')"])(
    'knows what listKeys(%s) is called on',
    async (subject) => {
      const needs = await arm(
        { cache: { type: 'Microsoft.Cache/redis', name: "[parameters('name')]" } },
        { outputs: { key: { value: `[listKeys(${subject}, '2024-01-01').primaryKey]` } } },
      );
      expect([links(needs), needs.gaps]).toEqual([['cache/redis/listkeys/action'], []]);
    },
  );

  it("takes an extension's provider from its name, and does not guess it", async () => {
    const type = 'Microsoft.Compute/virtualMachines/providers/dataCollectionRuleAssociations';
    const { names, gaps } = await arm({
      named: { type, name: "[concat(parameters('name'), '/Microsoft.Insights/logs')]" },
      open: { type, name: "[parameters('name')]" },
    });
    expect(names).toEqual([
      'insights/datacollectionruleassociations/read',
      'insights/datacollectionruleassociations/write',
    ]);
    expect(gaps).toEqual([`open: ${type} is not known as one of Azure's`]);
  });

  it('never names what a complete catalog lacks, and marks what a partial one does', async () => {
    const text = resource('a', 'Kiln/ovens');
    const listed = await bicep(text, catalogOf(['Microsoft.Kiln/ovens/read']));
    expect(listed.names).toEqual(['kiln/ovens/read']);
    expect(listed.gaps).toEqual(['a: the catalog has no Microsoft.Kiln/ovens/write']);
    const { operations } = await bicep(text);
    expect(operations.find(({ name }) => name.endsWith('ovens/write')).listed).toBe(false);
  });

  it('never lets a type put a wildcard into the role', async () => {
    const needs = await bicep(resource('a', 'Compute/*'));
    expect([needs.names, needs.gaps.length]).toEqual([[], 1]);
  });
});

// What Azure demanded when Azure/mpf (MIT) deployed its samples. MPF_REPOSITORY is a clone of it.
describe.skipIf(!hasShared || !process.env.MPF_REPOSITORY)('a sample that was deployed', () => {
  it('needs all that Azure demanded, and less than twice as much', async () => {
    const cwd = process.env.MPF_REPOSITORY;
    const samples = JSON.parse(readFileSync(shared('expected/deployments.json'), 'utf8')).needs;
    expect(Object.keys(samples)).not.toEqual([]);
    for (const [path, demanded] of Object.entries(samples)) {
      const needs = await needsIn(cwd, findFiles(cwd, [path], NO_CONFIG), bundled, CORE_ROLES);
      const names = needs.operations.map(({ name }) => short(name));
      expect(names, path).toEqual(expect.arrayContaining(demanded.map(short)));
      expect(names.length, path).toBeLessThan(2 * demanded.length);
    }
  });
});

describe('Terraform', () => {
  it('needs delete too, and read for a data source', async () => {
    const { names } = await terraform(
      'resource "azurerm_public_ip" "a" {}\ndata "azurerm_resource_group" "b" {}\nresource "random_id" "c" {}\ndata "azurerm_client_config" "d" {}',
    );
    expect(names).toEqual([
      'network/publicipaddresses/delete',
      'network/publicipaddresses/read',
      'network/publicipaddresses/write',
      'resources/subscriptions/resourcegroups/read',
    ]);
  });

  it("needs what the provider reads besides, and a vault's secrets in the data plane", async () => {
    const needs = await terraform(
      'resource "azurerm_storage_account" "a" {}\ndata "azurerm_key_vault_secret" "b" {}',
    );
    const planes = Object.fromEntries(
      needs.operations.map(({ name, plane }) => [short(name), plane]),
    );
    expect(planes).toMatchObject({
      'storage/storageaccounts/listkeys/action': 'control',
      'keyvault/vaults/secrets/getsecret/action': 'data',
    });
  });

  it('does not delete a subnet to detach a security group, nor a balancer for its rule', async () => {
    const { names } = await terraform(`variable "id" {}
resource "azurerm_subnet_network_security_group_association" "a" {
  subnet_id                 = var.id
  network_security_group_id = var.id
}
resource "azurerm_lb_rule" "b" {}`);
    expect(names.filter((name) => !name.endsWith('/read'))).toEqual([
      'network/loadbalancers/write',
      'network/networksecuritygroups/join/action',
      'network/virtualnetworks/subnets/write',
    ]);
  });

  it('reads AzAPI by its type, its body and its action', async () => {
    const { names } = await terraform(`resource "azurerm_subnet" "s" {}
resource "azapi_resource" "a" {
  type = "Microsoft.App/managedEnvironments@2024-03-01"
  body = { properties = { vnet = { place = azurerm_subnet.s.id } } }
}
resource "azapi_resource_action" "b" {
  type   = "Microsoft.Compute/virtualMachines@2024-03-01"
  action = "restart"
}`);
    expect(names).toEqual(
      expect.arrayContaining([
        'app/managedenvironments/delete',
        'network/virtualnetworks/subnets/join/action',
        'compute/virtualmachines/restart/action',
      ]),
    );
  });

  it('lists an unmapped type, a module out of reach and a broken file, and Entra ID apart', async () => {
    const needs = await needsOf({
      'main.tf':
        'resource "azurerm_kiln" "a" {}\nmodule "b" { source = "x/y/azurerm" }\nresource "azuread_group" "c" {}',
      'other/broken.tf': 'resource "azurerm_subnet" "d" { name = ',
    });
    expect(needs.gaps.map((gap) => gap.split(':')[0])).toEqual([
      'azurerm_kiln.a',
      'module.b',
      'other/broken.tf',
    ]);
    expect(needs.elsewhere).toMatchObject([{ resource: 'azuread_group.c' }]);
  });
});

it.skipIf(!hasListing)('names only operations that Azure lists in rules/needs.json', async () => {
  const catalog = await loadCatalog(COMPLETE_CATALOG, () => {});
  const table = readFileSync('catalog/terraform-types.txt', 'utf8')
    .split('\n')
    .map((line) => line.split(' '));
  const written = Object.entries(facts.terraform).flatMap(([names, known]) => {
    const fitting = table.filter(([name]) => new RegExp(`^azurerm_(${names})$`).test(name));
    const all = [known.also, known.only, known.lookUp, ...Object.values(known.blocks ?? {})];
    const types =
      known.type || fitting.length === 0 ? [known.type] : fitting.map(([, type]) => type);
    return types.flatMap((type) => demands(type, all.flat().filter(Boolean), ''));
  });
  const linked = facts.links.flatMap(({ to, needs }) => (to ? demands(to, needs, '') : []));
  const names = [...written, ...linked].map(({ operation }) => operation).concat(facts.deployment);
  expect(names.length).toBeGreaterThan(300);
  expect(names.filter((name) => catalog.find(name.toLowerCase()) < 0)).toEqual([]);
});

it("reads OpenTofu's files as it does Terraform's", async () => {
  const text = 'resource "azurerm_resource_group" "a" {\n  name = "a"\n}\n';
  const { names } = await needsOf({ 'main.tofu': text });
  expect(names).toContain('resources/subscriptions/resourcegroups/write');
  expect(names).toEqual((await terraform(text)).names);
});
