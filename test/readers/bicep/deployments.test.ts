import { describe, expect, it } from 'vitest';
import {
  armParameters,
  armRole,
  armTemplate,
  bicepRole,
  grantsIn,
  rolesIn,
} from '../arm/reading.js';

const TYPE = "'Microsoft.Authorization/roleDefinitions@2022-04-01'";
const MODULE = `param actions array\nparam notActions array = []\nparam name string = 'R'
${bicepRole('actions: actions, notActions: notActions', 'name')}`;
const call = (params, path = 'role.bicep') => `\nmodule m '${path}' = { params: { ${params} } }\n`;

describe('resources', () => {
  it('leaves out those that exist, are commented out or are never deployed', async () => {
    const body = "{ properties: { permissions: [{ actions: ['*'] }] } }";
    const text = `resource a ${TYPE} existing = { name: 'a' }
/* resource b ${TYPE} = ${body} */
resource c ${TYPE} = if (1 > 2) ${body}`;
    expect(await rolesIn({ 'a.bicep': text })).toEqual([]);
  });

  it('reads one whose condition is an input, though its default is false', async () => {
    const text = `param on bool = false${bicepRole("actions: ['*']").replace('= {', '= if (on) {')}`;
    expect(await rolesIn({ 'a.bicep': text })).toEqual([{ name: 'R', actions: ['*'] }]);
  });

  it('gives a role for each turn of a loop over a list with conditional parts', async () => {
    const text = `param on bool
var all = union(on ? [{ n: 'A', ops: ['a/*'], not: ['a/x'] }] : [], [{ n: 'B', ops: ['b/*'], not: [] }])
resource r ${TYPE} = [for i in range(0, length(all)): {
  properties: {
    roleName: '\${all[i].n} (\${subscription().id})'
    permissions: [{ actions: all[i].ops, notActions: all[i].not }]
  }
}]`;
    expect(await rolesIn({ 'a.bicep': text })).toEqual([
      { name: 'A (\u2026)', actions: ['a/*'], notActions: ['a/x'] },
      { name: 'B (\u2026)', actions: ['b/*'] },
    ]);
  });

  it.each(['array', 'array = []', 'array?'])('checks a loop over an %s input', async (type) => {
    const text = `param all ${type}
resource r ${TYPE} = [for x in all: { properties: { permissions: [{ actions: ['*', ...x.ops] }] } }]`;
    expect(await rolesIn({ 'a.bicep': text })).toEqual([
      { name: 'r', actions: ['*'], unresolved: [expect.stringMatching(/^input x.ops: all is/)] },
    ]);
  });

  it('reads a conditional role whose other properties fail with the defaults', async () => {
    const text = `param id string = ''
var all = empty(id) ? [] : [{ group: split(id, '/')[4], ops: ['*'] }]
resource r ${TYPE} = [for x in all: { properties: { permissions: [{ actions: x.ops }] } }]`;
    expect(await rolesIn({ 'a.bicep': text })).toEqual([{ name: 'r', actions: ['*'] }]);
  });

  it('reports properties that are wholly unknown', async () => {
    const text = `param p object\nresource r ${TYPE} = { properties: p }`;
    expect(await rolesIn({ 'a.bicep': text })).toEqual([
      { name: 'r', unresolved: ['input p: p is a required input'] },
    ]);
  });
});

describe('a module', () => {
  it('with no caller has an input for its list', async () => {
    expect(await rolesIn({ 'role.bicep': MODULE })).toEqual([
      { name: 'R', unresolved: ['input actions: actions is a required input'] },
    ]);
  });

  it('whose lists are all optional says so once', async () => {
    const text = `type ops = string[]?\nparam a ops\nparam n array = []
${bicepRole('actions: a ?? [], notActions: n')}`;
    expect(await rolesIn({ 'role.bicep': text })).toEqual([
      { name: 'R', unresolved: ['input a: a is an input that is empty by default'] },
    ]);
  });

  it('is read through each caller, and the same reading counts once', async () => {
    const files = {
      'role.bicep': MODULE,
      'a.bicep': call("name: 'A', actions: ['*'], notActions: ['a/*']"),
      'b/b.bicep': `param ops array${call("name: 'B', actions: ops, notActions: null", '../role.bicep')}`,
      'c.bicep': call("ops: ['b/read']", './b/b.bicep'),
      'd.bicep': call('', 'c.bicep') + call('', 'a.bicep'),
      'e.bicep': call('', 'c.bicep'),
    };
    expect(await rolesIn(files)).toEqual(
      [
        { name: 'B', actions: ['b/read'] },
        { name: 'A', actions: ['*'], notActions: ['a/*'] },
      ].toSorted((a, b) => b.name.localeCompare(a.name)),
    );
    expect((await grantsIn(files)).sort()).toEqual(['a.bicep:2 *', 'c.bicep:2 b/read']);
  });

  it('is read through a caller whose loop is over an input that is empty by default', async () => {
    const files = {
      'role.bicep': MODULE,
      'a.bicep': call("name: 'A', actions: ['a/read']"),
      'b.bicep': `param all array = []
module m 'role.bicep' = [for x in all: { params: { actions: ['*'] } }]`,
    };
    expect(await rolesIn(files)).toContainEqual({ name: 'R', actions: ['*'] });
  });

  it('outside the checked files is followed', async () => {
    const files = { 'role.bicep': MODULE, 'env/a.bicep': call("actions: ['*']", '../role.bicep') };
    expect(await rolesIn(files, ['env/a.bicep'])).toEqual([{ name: 'R', actions: ['*'] }]);
  });

  it('is still checked if its only caller is commented out', async () => {
    const files = { 'role.bicep': bicepRole("actions: ['*']"), 'a.bicep': `/*${call('')}*/` };
    expect(await rolesIn(files)).toEqual([{ name: 'R', actions: ['*'] }]);
  });

  it('that is an ARM template is read once', async () => {
    const parameters = { Ops: { type: 'array' } };
    const role = armTemplate([armRole({ actions: "[parameters('ops')]" })], { parameters });
    const files = { 'role.json': role, 'a.bicep': call("ops: ['*']", 'role.json') };
    expect(await rolesIn(files)).toEqual([{ name: 'R', actions: ['*'] }]);
  });

  it('gives its outputs, also from a loop', async () => {
    const files = {
      'ops.bicep': "param p string\noutput ops array = ['${p}/read']",
      'a.bicep': `${call("p: 'a'", 'ops.bicep')}
module many 'ops.bicep' = [for p in ['b', 'c']: { params: { p: p } }]
${bicepRole('actions: concat(m.outputs.ops, many[1].?outputs.ops)')}`,
    };
    expect(await rolesIn(files)).toEqual([{ name: 'R', actions: ['a/read', 'c/read'] }]);
  });

  it.each([1, 3])('that calls itself %i times ends at a limit', async (times) => {
    const text = bicepRole("actions: ['*']") + call('', 'a.bicep').repeat(times);
    const [role, ...stops] = await rolesIn({ 'a.bicep': text });
    expect(role).toEqual({ name: 'R', actions: ['*'] });
    expect(stops[0].unresolved[0]).toMatch(/limit of 20, or in a cycle/);
  });
});

it('follows imports of variables and functions, from Bicep and from ARM', async () => {
  const files = {
    'lib/a.bicep': `var verb = 'read'\n@export()\nvar ops = ['a/\${verb}']
@export()\nfunc op(p string) string => '\${p}/\${verb}'`,
    'lib/b.json': armTemplate([], { variables: { More: ['d/read'] } }),
    'main.bicep': `import { ops as mine, op } from 'lib/a.bicep'
import * as lib from 'lib/a.bicep'
import { More } from 'lib/b.json'
${bicepRole("actions: [...mine, op('b'), lib.op('c'), ...More], notActions: lib.ops")}`,
  };
  expect(await rolesIn(files)).toEqual([
    { name: 'R', actions: ['a/read', 'b/read', 'c/read', 'd/read'], notActions: ['a/read'] },
  ]);
});

describe('parameter files', () => {
  it('are each a variant, so that an exclusion in one hides nothing in another', async () => {
    const files = {
      'role.bicep': MODULE,
      'env/dev.bicepparam': "using '../role.bicep'\nvar all = '*'\nparam actions = [all]",
      'role.parameters.json': armParameters({ actions: ['*'], notActions: ['a/*'] }),
    };
    const variants = [
      { name: 'R', actions: ['*'], variant: 'env/dev.bicepparam' },
      { name: 'R', actions: ['*'], notActions: ['a/*'], variant: 'role.parameters.json' },
    ];
    expect(await rolesIn(files)).toEqual(variants);
    expect(await rolesIn(files, ['role.bicep'])).toEqual(variants);
  });

  it('may extend one another', async () => {
    const files = {
      'role.bicep': MODULE,
      'base.bicepparam': "using none\nparam actions = ['a/read']\nparam name = 'Base'",
      'a.bicepparam': `using 'role.bicep'\nextends 'base.bicepparam'
param actions = [...base.actions, 'b/read']`,
    };
    expect(await rolesIn(files)).toEqual([{ name: 'Base', actions: ['a/read', 'b/read'] }]);
  });

  it('leave a default that they all override checked', async () => {
    const files = {
      'role.bicep': `param ops array = ['*']${bicepRole('actions: ops')}`,
      'a.bicepparam': "using 'role.bicep'\nparam ops = ['a/read']",
    };
    expect(await rolesIn(files)).toEqual([
      { name: 'R', actions: ['a/read'], variant: 'a.bicepparam' },
      { name: 'R', actions: ['*'] },
    ]);
  });
});

describe('a role whose consumer we cannot see', () => {
  const role = "{ roleName: 'F', actions: ['Microsoft.Web/*'] }";
  const fragment = { name: 'F', actions: ['Microsoft.Web/*'], origin: 'fragment' };

  it.each([
    ['a.bicep', call(`roles: [${role}]`, 'br/public:avm/ptn/alz:1.0.0')],
    ['a.bicep', `var r = ${role}${call('roles: [r]', 'ts:a/b/c:1')}`],
    ['a.bicep', call("name: 'F', actions: ['Microsoft.Web/*']", 'br:example.test/x:1')],
    ['a.bicep', `@export()\nvar r = ${role}`],
    ['a.bicepparam', `using 'br:example.test/x:1'\nparam roles = [${role}]`],
  ])('is a fragment in %s: %j', async (path, text) => {
    expect(await rolesIn({ [path]: text })).toEqual([fragment]);
  });

  it('is found on its way through a local module to a registry', async () => {
    const files = {
      'a.bicep': call(`roles: [${role}]`, 'wrapper.bicep'),
      'wrapper.bicep': `param roles array${call('roles: roles', 'br:example.test/x:1')}`,
    };
    expect(await rolesIn(files)).toEqual([fragment]);
  });

  it('is not reported beside the definition that it goes into', async () => {
    const text = `var r = ${role}${bicepRole("actions: r.actions, notActions: ['a/*']")}`;
    expect(await rolesIn({ 'a.bicep': text })).toEqual([
      { name: 'R', actions: ['Microsoft.Web/*'], notActions: ['a/*'] },
    ]);
  });

  it('is not made of what a subnet delegates', async () => {
    const join = "['Microsoft.Network/virtualNetworks/subnets/join/action']";
    const text = `var actions = ${join}
var delegations = [{ name: 'a', properties: { actions: actions } }]
${call('actions: actions', 'subnet.bicep')}`;
    expect(await rolesIn({ 'a.bicep': text, 'subnet.bicep': 'param actions array' })).toEqual([]);
  });
});
