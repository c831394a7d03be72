import { describe, expect, it } from 'vitest';
import { armParameters, armRole, armTemplate, grantsIn, rolesIn } from './reading.js';

const DECLARATIONS = {
  parameters: {
    flag: { type: 'bool', defaultValue: false },
    Given: { type: 'array', defaultValue: ['p/read'] },
    wanted: { type: 'array' },
    optional: { type: 'array', nullable: true },
  },
  variables: {
    base: ['a/read', 'b/read'],
    byName: { one: ['a/*'] },
    copy: [{ name: 'made', count: 2, input: "[format('m{0}/read', copyIndex('made', 1))]" }],
  },
  functions: [
    {
      namespace: 'own',
      members: {
        read: {
          parameters: [{ name: 'p', type: 'string' }],
          output: { type: 'string', value: "[concat(parameters('p'), '/read')]" },
        },
      },
    },
  ],
};
const withActions = (actions) => armTemplate([armRole({ actions })], DECLARATIONS);
const MODULE = armTemplate([armRole({ actions: "[parameters('ops')]" })], {
  parameters: { ops: { type: 'array' } },
});
const deployment = (properties, more = {}) => ({
  type: 'Microsoft.Resources/deployments',
  name: 'inner',
  properties,
  ...more,
});
const INNER = { expressionEvaluationOptions: { scope: 'inner' } };

describe('expressions', () => {
  it.each([
    ["[CONCAT(Variables('BASE'), parameters('given'))]", 'a/read b/read p/read'],
    ["[union(variables('base'), createArray('a/read', 'c/read'))]", 'a/read b/read c/read'],
    ["[ variables( concat('by', 'Name') ) .ONE ]", 'a/*'],
    ["[variables('made')]", 'm1/read m2/read'],
    ["[createObject('k', createArray(own.read('x')))['k']]", 'x/read'],
    [
      "[coalesce(parameters('optional'), tryGet(variables('byName'), 'two'), array('z/read'))]",
      'z/read',
    ],
    ["[array(indexFromEnd(variables('base'), sub(3, 2)))]", 'b/read'],
    ["[map(createArray('a'), lambda('n', format('{0}/*', lambdaVariables('n'))))]", 'a/*'],
    ["[if(and(true(), not(equals(1, -1))), variables('base'), null())]", 'a/read b/read'],
    ["[if(parameters('flag'), createArray('*'), variables('base'))]", 'a/read? b/read? *?'],
    ["[json('[\"it''s/read\"]')]", "it's/read"],
  ])('%s', async (expression, patterns) => {
    expect(await rolesIn({ 'a.json': withActions(expression) })).toEqual([
      { name: 'R', actions: patterns.split(' ') },
    ]);
  });

  it.each([
    ["[parameters('wanted')]", "input parameters('wanted'): wanted is a required input"],
    ["[reference('x').a]", "reference('x').a: it comes from a deployed resource"],
    ["[concat('a']", '[concat(\'a\']: this expression cannot be parsed: ")" is missing'],
    [`[${'a('.repeat(9999)}]`, expect.stringMatching(/nests deeper than the limit of 200$/)],
  ])('leave the rest checked when unknown (%#)', async (expression, gap) => {
    expect(await rolesIn({ 'a.json': withActions(['*', expression]) })).toEqual([
      { name: 'R', actions: ['*'], unresolved: [gap] },
    ]);
  });

  it('are text after [[, or without a closing bracket', async () => {
    const roles = ['[[a]', '[a] b'].map((name) => armRole({ actions: ['*'] }, {}, name));
    const names = (await rolesIn({ 'a.json': armTemplate(roles) })).map(({ name }) => name);
    expect(names).toEqual(['[a]', '[a] b']);
  });

  it('keep the place of each literal, through escapes, comments and line breaks', async () => {
    const text = `// "a comment
{ "contentVersion": "1", /* another */ "resources": [{
  "Type": "microsoft.authorization/roledefinitions",
  "Properties": { "description": "two
    lines", "Permissions": [{ "Actions": "[concat(
\t createArray(\\u0027a/read\\u0027),
     json('[\\"b/read\\"]'))]" }] },
}] }`;
    expect(await grantsIn({ 'a.json': text })).toEqual(['a.json:6 a/read', 'a.json:7 b/read']);
  });
});

describe('resources', () => {
  it('may have symbolic names, and may exist already', async () => {
    const resources = {
      old: armRole({ actions: ['*'] }, { existing: true }),
      never: armRole({ actions: ['*'] }, { condition: false }),
      mine: armRole({ actions: ['a/read'] }, {}, '[deployment().name]'),
    };
    expect(await rolesIn({ 'a.json': armTemplate(resources, { languageVersion: '2.0' }) })).toEqual(
      [{ name: 'mine', actions: ['a/read'] }],
    );
  });

  it('are copied, as are their properties', async () => {
    const variables = {
      all: [
        { n: 'A', ops: ['a', 'b'] },
        { n: 'B', ops: ['c'] },
      ],
    };
    const ops = "variables('all')[copyIndex('roles')].ops";
    const input = `[concat(${ops}[copyIndex('actions')], '/read')]`;
    const role = armRole(
      { copy: [{ name: 'actions', count: `[length(${ops})]`, input }] },
      { copy: { name: 'roles', count: "[length(variables('all'))]" } },
      "[variables('all')[copyIndex()].n]",
    );
    expect(await rolesIn({ 'a.json': armTemplate([role], { variables }) })).toEqual([
      { name: 'A', actions: ['a/read', 'b/read'] },
      { name: 'B', actions: ['c/read'] },
    ]);
  });

  it('that only assign a role, or have other actions, are no roles', async () => {
    const template = armTemplate([
      {
        type: 'Microsoft.Authorization/roleAssignments',
        properties: {
          roleDefinitionId: "[resourceId('Microsoft.Authorization/roleDefinitions', 'x')]",
        },
      },
      { type: 'Microsoft.Insights/metricAlerts', properties: { actions: ['Microsoft.Web/*'] } },
    ]);
    expect(await rolesIn({ 'a.json': template })).toEqual([]);
  });

  it('are found in a template that another document holds', async () => {
    const artifact = {
      kind: 'template',
      properties: { template: withActions("[variables('base')]") },
    };
    expect(await rolesIn({ 'a.json': artifact })).toEqual([
      { name: 'R', actions: ['a/read', 'b/read'] },
    ]);
  });
});

describe('a deployment', () => {
  const variables = { ops: ['outer/read'] };
  const nested = (actions) =>
    armTemplate([armRole({ actions })], { variables: { ops: ['inner/read'] } });

  it.each([
    ['outer scope by default', { template: nested("[variables('ops')]") }, 'outer/read'],
    ['its own names after [[', { template: nested("[[variables('ops')]") }, 'inner/read'],
    ['inner scope', { ...INNER, template: nested("[variables('ops')]") }, 'inner/read'],
    [
      'parameters',
      { ...INNER, template: MODULE, parameters: { OPS: { value: "[variables('ops')]" } } },
      'outer/read',
    ],
    [
      'computed parameters',
      {
        ...INNER,
        template: MODULE,
        parameters: { ops: "[createObject('value', variables('ops'))]" },
      },
      'outer/read',
    ],
  ])('has %s', async (_, properties, pattern) => {
    expect(
      await rolesIn({ 'a.json': armTemplate([deployment(properties)], { variables }) }),
    ).toEqual([{ name: 'R', actions: [pattern] }]);
  });

  it.each([
    { relativePath: 'linked/role.json' },
    { uri: "[uri(deployment().properties.templateLink.uri, 'linked/role.json')]" },
  ])('is followed through %j', async (templateLink) => {
    const main = armTemplate([deployment({ templateLink, parameters: { ops: { value: ['*'] } } })]);
    expect(await rolesIn({ 'main.json': main, 'linked/role.json': MODULE })).toEqual([
      { name: 'R', actions: ['*'] },
    ]);
  });

  it.each(["'inner'", "resourceId('Microsoft.Resources/deployments', 'inner'), '2022-09-01'"])(
    'gives its outputs to reference(%s)',
    async (name) => {
      const template = armTemplate([], { outputs: { ops: { type: 'array', value: ['a/read'] } } });
      const role = armRole({ actions: `[reference(${name}).outputs.ops.value]` });
      expect(
        await rolesIn({ 'a.json': armTemplate([deployment({ ...INNER, template }), role]) }),
      ).toEqual([{ name: 'R', actions: ['a/read'] }]);
    },
  );

  it('that we cannot see has its role-shaped parameters checked', async () => {
    const parameters = { role: { value: { name: 'F', actions: ['Microsoft.Web/*'] } } };
    const main = armTemplate([
      deployment({ templateLink: { uri: 'https://example.test/a' }, parameters }),
    ]);
    expect(await rolesIn({ 'a.json': main })).toEqual([
      { name: 'F', actions: ['Microsoft.Web/*'], origin: 'fragment' },
    ]);
  });
});

describe('a parameter file', () => {
  const file = armParameters({ ops: ['*'] });

  it.each([
    ['t/role.parameters.json', file],
    ['t/role-prod.params.json', file],
    ['t/parameters/role.dev.json', file],
    ['t/parameters.json', file],
    ['far/away/prod.json', file],
    ['x.json', armParameters({ ops: ['*'], more: 1 }, { metadata: { template: 't/role.json' } })],
  ])('at %s finds its template', async (path, content) => {
    expect(await rolesIn({ 't/role.json': MODULE, [path]: content })).toEqual([
      { name: 'R', actions: ['*'] },
    ]);
  });

  it('finds its template when it alone is checked', async () => {
    const files = { 'role.json': MODULE, 'role.parameters.json': file };
    expect(await rolesIn(files, ['role.parameters.json'])).toEqual([{ name: 'R', actions: ['*'] }]);
  });

  it.each([
    ['other.parameters.json', file],
    ['prod.json', armParameters({ ops: ['*'], sku: 'a' })],
  ])('%s is not given to a template that it is not for', async (path, content) => {
    const files = { 'role.json': MODULE, 'other.json': armTemplate([]), [path]: content };
    expect(await rolesIn(files)).toEqual([
      { name: 'R', unresolved: ["input parameters('ops'): ops is a required input"] },
    ]);
  });

  it.each([
    { roles: { all: [{ roleName: 'F', actions: ['Microsoft.Web/*'] }] } },
    { roleName: 'F', actions: ['Microsoft.Web/*'] },
  ])('without a template has its roles checked: %j', async (values) => {
    expect(await rolesIn({ 'p.json': armParameters(values) })).toEqual([
      { name: 'F', actions: ['Microsoft.Web/*'], origin: 'fragment' },
    ]);
  });
});

describe('broken JSON', () => {
  it('is reported at the fault if it defines a role', async () => {
    const text = JSON.stringify(MODULE, null, 2).replace('"1.0.0.0"', '"1.0.0.0');
    expect(await rolesIn({ 'a.json': text })).toEqual([
      'a.json:3 this string has no closing quote',
    ]);
  });

  it('is passed over if it does not', async () => {
    const alert = { type: 'Microsoft.Insights/metricAlerts', properties: { actions: [] } };
    expect(await rolesIn({ 'a.json': JSON.stringify(armTemplate([alert])).slice(0, -2) })).toEqual(
      [],
    );
  });
});
