import { expect, it } from 'vitest';
import { GROUP, listing, SUBSCRIPTION } from '../support/assignments.js';
import { role } from '../support/folder.js';
import { bundled, complete, lintFiles } from '../support/lint.js';

const ABOVE = '/providers/Microsoft.Management/managementGroups/corp';
const flagged = async (files, options) =>
  (await lintFiles(files, options)).findings.filter(({ rule }) => rule === 'privileged-assignment');

it.each([
  ['Owner', SUBSCRIPTION, true],
  ['Owner', GROUP, true],
  ['User Access Administrator', `${GROUP}/providers/Microsoft.Web/sites/a`, true],
  ['Role Based Access Control Administrator', 'somewhere', true],
  ['Contributor', '/', true],
  ['Contributor', ABOVE, true],
  ['Contributor', SUBSCRIPTION, true],
  ['Contributor', GROUP, false],
  ['Contributor', 'somewhere', false],
  ['Reader', '/', false],
])('%s on %s is flagged: %s', async (name, scope, expected) => {
  for (const catalog of [bundled, complete]) {
    const findings = await flagged({ 'a.json': listing(['ops', name, scope]) }, { catalog });
    expect(findings.length).toBe(Number(expected));
  }
});

const manyProviders = bundled.providers.slice(0, 60).map((provider) => `${provider}/*/write`);

it.each([
  ['Harmless reader', ['*/write'], ['Microsoft.Authorization/*'], true],
  ['Harmless reader', ['Microsoft.Authorization/roleAssignments/write'], [], true],
  ['Harmless reader', manyProviders, ['Microsoft.Authorization/*'], true],
  ['Super owner', ['*/read'], [], false],
  ['Super owner', ['Microsoft.Web/*', 'Microsoft.Support/*'], [], false],
  ['Super owner', ['Microsoft.Authorization/*'], ['Microsoft.Authorization/*/write'], false],
])('judges the custom role %s (%#) by what it grants', async (Name, actions, NotActions, fires) => {
  const files = { 'a.json': listing(['ops', Name]), 'b.json': role(actions, { Name, NotActions }) };
  expect((await flagged(files)).length).toBe(Number(fires));
});

it('is not fooled by a custom role that takes the name Owner', async () => {
  const decoy = role(['Microsoft.Web/sites/read'], { Name: 'Owner' });
  expect(await flagged({ 'a.json': listing(['ops', 'Owner']), 'b.json': decoy })).toHaveLength(1);
});

it('says who gets what and where, on the line of the role, and names the narrower choice', async () => {
  const [finding] = await flagged({
    'a.json': listing(['ops', 'User Access Administrator', GROUP]),
  });
  expect(finding).toMatchObject({
    line: 4,
    role: 'User Access Administrator',
    principals: ['ops'],
    message:
      '`ops` gets User Access Administrator on resource group `shop`, and so can give anyone any role there',
  });
  expect(finding.help).toContain('Role Based Access Control Administrator with a condition');
});

it.each(['recommended', 'strict', 'relaxed'])('is a warning under %s', async (preset) => {
  const findings = await flagged({ 'a.json': listing(['ops', 'Owner']) }, { preset });
  expect(findings).toMatchObject([{ severity: 'warning' }]);
});

it('can be raised, and waived for one principal on one scope', async () => {
  const findings = await flagged({
    'a.json': listing(['ops', 'Owner'], ['dev', 'Owner'], ['ops', 'Owner', ABOVE]),
    '.overreach.yml': `rules: { privileged-assignment: error }
allow: [{ role: owner, principal: OPS, scope: "${SUBSCRIPTION}", reason: break glass }]`,
  });
  expect(findings).toMatchObject([
    { severity: 'error', principals: ['dev'] },
    { severity: 'error', principals: ['ops'] },
  ]);
});

it('takes an inline waiver', async () => {
  const waiver = '# overreach-ignore: privileged-assignment -- break glass';
  const text = `- principalId: p\n  roleDefinitionName: Owner ${waiver}\n  scope: /\n`;
  expect((await lintFiles({ 'a.yaml': text })).summary).toMatchObject({ warnings: 0, waived: 1 });
});
