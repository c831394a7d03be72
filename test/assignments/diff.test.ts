import { describe, expect, it } from 'vitest';
import { diffOf } from '../../src/analysis/diff.js';
import { CONTRIBUTOR, CORE_ROLES, READER } from '../../src/built-in/core-roles.js';
import { NO_CONFIG } from '../../src/lint/config/config.js';
import { readRoles } from '../../src/lint/files/read-roles.js';
import { findFiles } from '../../src/lint/files/walk.js';
import { diffJson, diffText } from '../../src/report/diff/formats.js';
import { diffMarkdown } from '../../src/report/markdown.js';
import { GROUP, listing, SUBSCRIPTION } from '../support/assignments.js';
import { folder, role } from '../support/folder.js';
import { complete } from '../support/lint.js';

async function compared(before, after) {
  const read = (files) => {
    const cwd = folder(typeof files === 'string' ? { 'a.json': files } : files);
    return readRoles(cwd, findFiles(cwd, ['.'], NO_CONFIG));
  };
  return diffOf(complete, await read(before), await read(after), CORE_ROLES);
}

/** The lines on assignments, without their places and with counts as N. */
async function lines(before, after) {
  const text = diffText(await compared(before, after));
  return (text.match(/^[+~-] .*(?= {2})/gm) ?? []).map((line) =>
    line.replace(/subscription "[0-]+"/, 'SUB').replace(/\d[\d,]* (?=op|sens)/g, 'N '),
  );
}

const allowing = (...roles) => ({
  condition: `!(ActionMatches{'Microsoft.Authorization/roleAssignments/write'}) OR @Request[Microsoft.Authorization/roleAssignments:RoleDefinitionId] ForAnyOfAnyValues:GuidEquals {${roles.map(({ id }) => id)}}`,
});
const ADMIN = 'User Access Administrator';
const SHOP = 'resource group "shop"';

describe('the diff of assignments', () => {
  it.each([
    [
      'a new one',
      [],
      [['ci', 'Contributor']],
      '+ "ci" gains "Contributor" on SUB: N operations, N sensitive (privileged)',
    ],
    ['a removed one', [['ci', 'Reader', GROUP]], [], `- "ci" loses "Reader" on ${SHOP}`],
    [
      'another role',
      [['ci', 'Reader', GROUP]],
      [['ci', 'Contributor', GROUP]],
      `~ "ci" now has "Contributor" on ${SHOP}, in place of "Reader": gains N operations, N sensitive`,
    ],
    [
      'a narrower role',
      [['ci', 'Owner']],
      [['ci', 'Contributor']],
      '~ "ci" now has "Contributor" on SUB, in place of "Owner": loses N operations',
    ],
    [
      'a wider scope',
      [['ci', 'Contributor', GROUP]],
      [['ci', 'Contributor']],
      `~ "ci" now has "Contributor" on SUB, widened from ${SHOP}: N operations, N sensitive (privileged)`,
    ],
    [
      'a narrower scope',
      [['ci', 'Owner']],
      [['ci', 'Owner', GROUP]],
      `~ "ci" now has "Owner" on ${SHOP}, narrowed from SUB`,
    ],
    [
      'a lower scope elsewhere',
      [['ci', 'Kiln']],
      [['ci', 'Kiln', '/subscriptions/1/resourceGroups/shop']],
      `~ "ci" now has "Kiln" on ${SHOP}, moved from SUB`,
    ],
    [
      'a dropped condition',
      [['ci', ADMIN, GROUP, allowing(READER)]],
      [['ci', ADMIN, GROUP]],
      `~ "ci" now has "${ADMIN}" on ${SHOP}, with its condition dropped (privileged)`,
    ],
    [
      'a looser condition',
      [['ci', ADMIN, GROUP, allowing(READER)]],
      [['ci', ADMIN, GROUP, allowing(READER, CONTRIBUTOR)]],
      `~ "ci" now has "${ADMIN}" on ${SHOP}, under another condition, which may be looser`,
    ],
    [
      'what it cannot know',
      [],
      [['ci', '${role}', '${scope}']],
      '+ "ci" gains an unknown role ("${role}") on an unknown scope ("${scope}")',
    ],
  ])('shows %s', async (_, before, after, line) => {
    expect(await lines(listing(...before), listing(...after))).toEqual([line]);
  });

  it('sees a scope widen while the assignment moves to another file', async () => {
    const moved = { 'b.json': listing(['ci', 'Kiln']) };
    expect(await lines(listing(['ci', 'Kiln', GROUP]), moved)).toEqual([
      `~ "ci" now has "Kiln" on SUB, widened from ${SHOP}`,
    ]);
  });

  it('takes another principal for another assignment, and puts gains first', async () => {
    expect(await lines(listing(['a', 'Kiln']), listing(['b', 'Kiln']))).toEqual([
      '+ "b" gains "Kiln" on SUB',
      '- "a" loses "Kiln" on SUB',
    ]);
  });

  it('sees no change in order, case, a role by id, or a moved file', async () => {
    const diff = await compared(listing(['a', 'Owner'], ['b', 'Reader', GROUP]), {
      'x/b.json': listing(
        ['B', undefined, GROUP.toUpperCase(), { roleDefinitionId: READER.id }],
        ['a', 'owner', `${SUBSCRIPTION}/`],
      ),
    });
    expect(diffText(diff)).toBe(
      'No role gains or loses an operation, and no assignment changes.\n',
    );
  });

  it("does not take one environment's loss for another's gain", async () => {
    const [both, one] = [listing(['a', 'Kiln'], ['b', 'Kiln']), listing(['a', 'Kiln'])];
    const before = { 'dev/a.json': both, 'prod/a.json': one };
    expect(await lines(before, { 'dev/a.json': one, 'prod/a.json': both })).toHaveLength(2);
  });

  const assigning = (more = '') => `variable "on" { default = false }
resource "azuread_group" "ops" {}
resource "azurerm_role_assignment" "a" {
  ${more}
  principal_id         = azuread_group.ops.object_id
  role_definition_name = "Kiln"
  scope                = "${GROUP}"
}`;

  it('gives one line to an edit of a module that many call', async () => {
    const calls = ['a', 'b', 'c'].map((name) => `module "${name}" { source = "./m" }`).join('\n');
    const shown = await lines(
      { 'main.tf': calls, 'm/main.tf': '' },
      { 'main.tf': calls, 'm/main.tf': assigning() },
    );
    expect(shown).toEqual([
      expect.stringMatching(
        /^\+ "azuread_group.ops" gains "Kiln".*module.a.* and 2 other deployments$/,
      ),
    ]);
  });

  it('sees a switch that is turned on for one environment, and no change in a renamed one', async () => {
    const side = (files) => ({ 'main.tf': assigning('count = var.on ? 1 : 0'), ...files });
    const [on, off] = ['on = true', 'on = false'];
    const before = side({ 'dev.tfvars': on, 'prod.tfvars': off });
    const turned = await lines(before, side({ 'dev.tfvars': on, 'prod.tfvars': on }));
    expect(turned).toEqual([expect.stringMatching(/^\+ .* gains "Kiln".*with "prod.tfvars"$/)]);
    expect(await lines(before, side({ 'test.tfvars': on, 'prod.tfvars': off }))).toEqual([]);
  });

  it('does not call an assignment removed when its file no longer parses', async () => {
    const text = listing(['a', 'Owner']);
    expect(diffText(await compared(text, text.slice(0, -2)))).toMatch(/^\? a\.json.*not read/);
  });

  it('says who holds a custom role that widens, in every format', async () => {
    const side = (...actions) => ({
      'a.json': listing(['ops', 'Sites', GROUP]),
      'b.json': role(actions, { Name: 'Sites' }),
    });
    const diff = await compared(side('Microsoft.Web/sites/read'), side('Microsoft.Web/sites/*'));
    expect(diffText(diff)).toContain(`  held by "ops" on ${SHOP}\n`);
    expect(diffMarkdown(diff)).toContain('| `ops` on resource group `shop` |');
    expect(JSON.parse(diffJson(diff)).roles[0].heldBy).toMatchObject([{ principal: 'ops' }]);
  });

  it('folds ordinary gains in Markdown, never privileged ones, and keeps names as text', async () => {
    const many = (name) => Array.from({ length: 15 }, (_, i) => [`@${name}${i}</sub>`, name]);
    const page = diffMarkdown(await compared('[]', listing(...many('Reader'), ...many('Owner'))));
    const [open, hidden] = page.split('<details>');
    expect(open).toContain('**30 assignments added (15 privileged).**');
    expect(open.match(/^- ⚠️ `@Owner\d+<\/sub>` gains `Owner`/gm)).toHaveLength(15);
    expect(hidden.match(/^- ➕/gm)).toHaveLength(15);
  });
});
