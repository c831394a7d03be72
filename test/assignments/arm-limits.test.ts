import { expect, it } from 'vitest';
import { OWNER } from '../../src/built-in/core-roles.js';
import { lintFiles } from '../support/lint.js';

const times = (count, line) => Array.from({ length: count }, (_, i) => line(i)).join('\n');
const grant = ({ head = '', tail = '', principal = "'p'", rest = '' } = {}) => `
resource grant 'Microsoft.Authorization/roleAssignments@2022-04-01' = ${head}{
  ${rest}
  properties: { roleDefinitionId: '${OWNER.id}', principalId: ${principal} }
}${tail}`;
const vault = (secrets) =>
  `module vault 'br/public:avm/res/key-vault/vault:0.1.0' = { params: { secrets: ${secrets} } }`;

const fanningOut = Object.fromEntries(
  Array.from({ length: 18 }, (_, i) => [
    `m${i}.bicep`,
    i < 17 ? times(3, (n) => `module c${n} 'm${i + 1}.bicep' = {}`) : grant(),
  ]),
);

it.each([
  [
    'a long loop',
    { 'a.bicep': grant({ head: '[for i in range(0, 50000): ', tail: ']' }) },
    /steps/,
  ],
  ['modules that fan out', fanningOut, /steps/],
  ['a module that deploys itself', { 'a.bicep': `module again 'a.bicep' = {}${grant()}` }, /cycle/],
])('warns of %s, and still shows the assignment', async (_, files, cause) => {
  const { findings } = await lintFiles(files);
  expect(findings).toContainEqual(
    expect.objectContaining({
      rule: 'unreadable-file',
      severity: 'warning',
      message: expect.stringMatching(cause),
    }),
  );
  expect(findings.map(({ rule }) => rule)).toContain('privileged-assignment');
});

it.each([
  [
    'a name made from itself',
    `resource a 'Microsoft.Web/sites@1' = { name: '\${a.name}\${a.id}' }${grant({ principal: 'a.id', rest: 'scope: a' })}`,
  ],
  [
    'an object that holds itself',
    `var a = { x: a, y: a, roleAssignments: [{ roleDefinitionIdOrName: 'Owner', principalId: 'p' }] }\n${vault('a')}`,
  ],
  [
    'an object that doubles',
    `var a0 = { roleAssignments: [{ roleDefinitionIdOrName: 'Owner', principalId: 'p' }] }\n${times(60, (i) => `var a${i + 1} = { x: a${i}, y: a${i} }`)}\n${vault('a60')}`,
  ],
  [
    'ids that double',
    `var a0 = 'p'\n${times(60, (i) => `var a${i + 1} = resourceId('Microsoft.Web/sites/slots', a${i}, a${i})`)}${grant({ principal: 'a60' })}`,
  ],
  [
    'a long chain',
    `var a0 = 'p'\n${times(5000, (i) => `var a${i + 1} = { x: a${i}.x }`)}${grant({ principal: 'a5000.x' })}`,
  ],
  [
    'a long chain of names',
    `resource r0 'Microsoft.Web/sites@1' = {}\n${times(5000, (i) => `resource r${i + 1} 'Microsoft.Web/sites@1' = { name: r${i}.name }`)}${grant({ principal: 'r5000.id' })}`,
  ],
])('comes to an end with %s, and shows an assignment', async (_, text) => {
  expect((await lintFiles({ 'a.bicep': text })).assignments).not.toEqual([]);
});
