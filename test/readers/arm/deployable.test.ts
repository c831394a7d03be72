import { expect, it } from 'vitest';
import { findingsIn } from '../../support/lint.js';
import { armRole, armTemplate } from './reading.js';

const GRANT = "actions: ['Microsoft.Compute/disks/read']";
const bicep = ({
  before = '',
  head = '',
  name = "'R'",
  scope = 'subscription().id',
  block = GRANT,
}) => ({
  'main.bicep': `${before}
resource role 'Microsoft.Authorization/roleDefinitions@2022-04-01' = ${head}{
  name: guid('x')
  properties: { roleName: ${name}, assignableScopes: [${scope}], permissions: [{ ${block} }] }
}`,
});
const arm = (roleName, more = {}) => ({
  'main.json': armTemplate(
    [armRole({ actions: ['Microsoft.Compute/disks/read'] }, more, roleName)],
    {
      parameters: { title: { type: 'string', defaultValue: '' } },
    },
  ),
});
const title = "param title string = ''";

it.each([
  ['a fallback', bicep({ before: title, name: "empty(title) ? 'R' : title" })],
  ['a comparison', bicep({ before: title, name: "title != '' ? title : 'R'" })],
  [
    'a fallback in a variable',
    bicep({ before: `${title}\nvar name = !empty(title) ? title : 'R'`, name: 'name' }),
  ],
  [
    'a condition on the resource',
    bicep({ before: title, head: 'if (!empty(title)) ', name: 'title' }),
  ],
  [
    'a null behind one',
    bicep({ before: 'param at string?', head: 'if (at != null) ', scope: 'at' }),
  ],
  ['??', bicep({ before: 'param at string?', scope: 'at ?? subscription().id' })],
  [
    'a module that is off',
    {
      'main.bicep': `${title}\nmodule m 'role.bicep' = if (title != '') { params: { title: title } }`,
      'role.bicep': bicep({ before: 'param title string', name: 'title' })['main.bicep'],
    },
  ],
  ["a template's fallback", arm("[if(empty(parameters('title')), 'R', parameters('title'))]")],
  [
    "a template's condition",
    arm("[parameters('title')]", { condition: "[not(empty(parameters('title')))]" }),
  ],
])('does not judge an empty value behind %s', async (_, files) => {
  expect(await findingsIn(files)).toEqual([]);
});

it.each([
  ['written out', bicep({ name: "''" })],
  [
    'written out, in a role that is off for now',
    bicep({ before: 'param on bool = false', head: 'if (on) ', name: "''" }),
  ],
])('judges an empty name that is %s', async (_, files) => {
  expect(await findingsIn(files)).toEqual(['warning invalid-role']);
});

it.each([
  ["module spec 'br:example.azurecr.io/spec:1' = {}", 'spec.outputs'],
  [
    "resource base 'Microsoft.Authorization/roleDefinitions@2022-04-01' existing = { name: 'x' }",
    'base.properties.permissions[0]',
  ],
])('gives one finding for four lists from %s', async (before, from) => {
  const block = ['actions', 'notActions', 'dataActions', 'notDataActions']
    .map((list) => `${list}: ${from}.${list}`)
    .join(', ');
  expect(await findingsIn(bicep({ before, block }))).toEqual(['warning unresolved-expression']);
});
