import { describe, expect, it } from 'vitest';
import { armParameters, armTemplate, read } from './reading.js';

const everythingIn = async (files) =>
  (await read(files, Object.keys(files), 'everything')).resources;
const outline = ({ kind, type, address, conditional }) =>
  `${kind} ${type} ${address}${conditional ? '?' : ''}`;
const target = ({ refersTo: { resource, path } }) => [resource.type, ...path].join(' ');
const member = (object, key) => object.entries.find((entry) => entry.key === key).value;

describe('the resources of Bicep', () => {
  it('include children, loops, modules and what is only looked up', async () => {
    const resources = await everythingIn({
      'main.bicep': `
param extra bool = false
resource vault 'Microsoft.KeyVault/vaults@2023-07-01' existing = { name: 'kv' }
resource net 'Microsoft.Network/virtualNetworks@2023-05-01' = if (extra) {
  name: 'net'
  resource inner 'subnets' = { name: 'a' }
}
resource never 'Microsoft.Compute/disks@2023-04-02' = if (false) { name: 'd' }
module stores 'store.bicep' = [for name in ['a', 'b']: { params: { name: name } }]
module far 'br/public:avm/res/web/site:0.3.0' = { params: { name: 'site' } }`,
      'store.bicep': `
param name string
resource account 'Microsoft.Storage/storageAccounts@2023-01-01' = { name: name }`,
    });
    expect(resources.map(outline)).toEqual([
      'existing Microsoft.KeyVault/vaults vault',
      'deployed Microsoft.Network/virtualNetworks net?',
      'deployed Microsoft.Network/virtualNetworks/subnets net::inner?',
      'deployed Microsoft.Resources/deployments stores[0]',
      'deployed Microsoft.Storage/storageAccounts stores[0].account',
      'deployed Microsoft.Resources/deployments stores[1]',
      'deployed Microsoft.Storage/storageAccounts stores[1].account',
      'unseen-module br/public:avm/res/web/site:0.3.0 far',
    ]);
    expect(resources[6].argument('name').value).toBe('b');
    expect(resources[7].argumentNames()).toEqual(['name']);
    expect(resources[7].argument('name').value).toBe('site');
  });

  it('refer to each other through variables, parameters and outputs', async () => {
    const resources = await everythingIn({
      'main.bicep': `
module network 'network.bicep' = {}
var subnet = network.outputs.subnetId
module machine 'nic.bicep' = { params: { subnet: subnet } }`,
      'network.bicep': `
resource net 'Microsoft.Network/virtualNetworks@2023-05-01' = {
  resource inner 'subnets' = { name: 'a' }
}
output subnetId string = net::inner.id`,
      'nic.bicep': `
param subnet string
resource nic 'Microsoft.Network/networkInterfaces@2023-05-01' = {
  properties: { subnet: subnet, other: resourceId('rg', 'Microsoft.Network/routeTables', 'r') }
}`,
    });
    const properties = resources.at(-1).argument('properties');
    expect(target(member(properties, 'subnet'))).toBe(
      'Microsoft.Network/virtualNetworks/subnets id',
    );
    expect(target(member(properties, 'other'))).toBe('Microsoft.Network/routeTables id');
  });

  it('say where they are deployed', async () => {
    const resources = await everythingIn({
      'main.bicep': `
targetScope = 'subscription'
resource group 'Microsoft.Resources/resourceGroups@2024-03-01' = { name: 'logs' }
module inside 'disk.bicep' = { scope: group }`,
      'disk.bicep': `resource disk 'Microsoft.Compute/disks@2023-04-02' = { name: 'd' }`,
    });
    expect(resources.map(({ deployedTo }) => deployedTo.level)).toEqual([
      'subscription',
      'resource-group',
      'resource-group',
    ]);
    expect(resources[2].deployedTo.scope.refersTo.resource).toBe(resources[0]);
  });

  it('include the calls that list secrets', async () => {
    const resources = await everythingIn({
      'main.bicep': `
resource account 'Microsoft.Storage/storageAccounts@2023-01-01' existing = { name: 'a' }
output key string = account.listKeys().keys[0].value`,
    });
    expect(resources[0]).toMatchObject({ kind: 'command', type: 'listKeys' });
    expect(resources[0].argument('resource').refersTo.resource).toBe(resources[1]);
  });
});

describe('the resources of an ARM template', () => {
  it('include children, copies, nested and linked templates, for a parameter file', async () => {
    const deployment = { type: 'Microsoft.Resources/deployments', name: 'inner' };
    const resources = await everythingIn({
      'main.json': armTemplate(
        [
          {
            type: 'Microsoft.Sql/servers',
            name: 'sql',
            resources: [{ type: 'databases', name: 'db' }],
          },
          {
            type: 'Microsoft.Compute/disks',
            name: 'disk',
            copy: { name: 'disks', count: "[parameters('count')]" },
            tags: "[reference('sql', '2021-11-01', 'Full').identity.principalId]",
          },
          {
            ...deployment,
            subscriptionId: 'other',
            properties: { template: armTemplate([{ type: 'Microsoft.Web/sites', name: 'site' }]) },
          },
          { ...deployment, properties: { templateLink: { uri: 'https://example.com/t.json' } } },
        ],
        { parameters: { count: { type: 'int' } } },
      ),
      'main.parameters.json': armParameters({ count: 2 }),
    });
    const deployed = resources.filter(({ variant }) => variant === 'main.parameters.json');
    expect(deployed.map(outline)).toEqual([
      'deployed Microsoft.Sql/servers sql',
      'deployed Microsoft.Sql/servers/databases db',
      'deployed Microsoft.Compute/disks disk[0]',
      'deployed Microsoft.Compute/disks disk[1]',
      'deployed Microsoft.Resources/deployments inner',
      'deployed Microsoft.Web/sites inner.site',
      'unseen-module https://example.com/t.json inner',
    ]);
    expect(target(deployed[2].argument('tags'))).toBe('Microsoft.Sql/servers identity principalId');
    expect([0, 5].map((i) => deployed[i].deployedTo.level)).toEqual([
      'resource-group',
      'subscription',
    ]);
  });
});
