import { expect, it } from 'vitest';
import { armParameters, armTemplate, bicepRole, rolesIn } from './reading.js';

const handed = (params, address = 'br:example.azurecr.io/builder:1') =>
  rolesIn({ 'main.bicep': `module kiln '${address}' = { params: { ${params} } }` });

it('checks a list of permissions for a registry module, whatever its key', async () => {
  expect(await handed(`name: 'Kiln', extra: ['*/read'], tags: ['a']`)).toEqual([
    { name: 'Kiln', actions: ['*/read'], origin: 'fragment' },
  ]);
  expect(
    await handed(`teams: [{ may: ['Microsoft.Web/*'], dataGrants: ['Microsoft.*'] }]`),
  ).toEqual([
    {
      name: 'kiln',
      actions: ['Microsoft.Web/*'],
      dataActions: ['Microsoft.*'],
      origin: 'fragment',
    },
  ]);
});

it('checks one for a linked template', async () => {
  const properties = {
    templateLink: { uri: 'https://example.com/role.json' },
    parameters: { allowed: { value: "[variables('wide')]" } },
  };
  const template = armTemplate([{ type: 'Microsoft.Resources/deployments', properties }], {
    variables: { wide: ['Microsoft.Authorization/*'] },
  });
  expect(await rolesIn({ 'main.json': template })).toMatchObject([
    { actions: ['Microsoft.Authorization/*'] },
  ]);
});

it('takes no exclusion for a grant, and trusts only one under its usual name', async () => {
  const [grant, exclusion] = [`may: ['Microsoft.Web/*']`, `['Microsoft.Web/sites/delete']`];
  expect(await handed(`excluded: ${exclusion}`)).toEqual([]);
  expect(await handed(`${grant}, excluded: ${exclusion}`)).toMatchObject([
    { notActions: ['Microsoft.Web/sites/delete?'] },
  ]);
  expect((await handed(`${grant}, notActions: ${exclusion}`)).at(-1)).toMatchObject({
    actions: ['Microsoft.Web/*'],
    notActions: ['Microsoft.Web/sites/delete'],
  });
});

it('takes a bare * for a grant only where the words around it say so', async () => {
  expect(await handed(`allowedOrigins: ['*'], a: ['Microsoft.Web/sites']`)).toEqual([]);
  expect(await handed(`extraActions: ['*']`, 'br:example.azurecr.io/role:1')).toMatchObject([
    { actions: ['*'] },
  ]);
});

it.each([
  [
    `containsAny: ['Microsoft.Authorization/roleAssignments/write']`,
    'br/public:avm/res/insights/activity-log-alert:0.3.0',
  ],
  [`subnets: [{ uses: ['Microsoft.Network/virtualNetworks/subnets/join/action'] }]`, undefined],
  [`excludedResourceTypes: ['Microsoft.Network/*']`, undefined],
])('leaves alone %s', async (params, address) => {
  expect(await handed(params, address)).toEqual([]);
});

it.each([
  ['a caller', { 'main.bicep': "module w 'w.bicep' = { params: { more: ['*/read'] } }" }],
  ['a Bicep parameter file', { 'w.bicepparam': "using 'w.bicep'\nparam more = ['*/read']" }],
  ['a JSON parameter file', { 'w.parameters.json': armParameters({ more: ['*/read'] }) }],
])('checks one that %s gives to a module which passes it on', async (_, files) => {
  const wrapper =
    "param more array\nmodule m 'br:example.azurecr.io/b:1' = { params: { may: more } }";
  expect(await rolesIn({ ...files, 'w.bicep': wrapper })).toMatchObject([{ actions: ['*/read'] }]);
});

it("does not take a JSON parameter file's data for a second role where Bicep uses part of it", async () => {
  const given = { roleName: 'R', actions: ['*'], notActions: ['Microsoft.Web/sites/delete'] };
  const files = {
    'main.bicep': `param given object${bicepRole('actions: given.actions')}`,
    'main.parameters.json': armParameters({ given }),
  };
  expect(await rolesIn(files)).toEqual([{ name: 'R', actions: ['*'] }]);
});
