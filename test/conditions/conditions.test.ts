import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import * as core from '../../src/built-in/core-roles.js';
import { holdOn } from '../../src/conditions/hold.js';
import { mayLoosen } from '../../src/conditions/loosen.js';
import { MOST_CHARACTERS, parseCondition } from '../../src/conditions/parse.js';
import { GROUP } from '../support/assignments.js';
import { role } from '../support/folder.js';
import { findingsIn, lintFiles } from '../support/lint.js';
import { BUILT_IN_ROLES, hasListing } from '../support/shared.js';

const WRITE = 'Microsoft.Authorization/roleAssignments/write';
const ROLE = '@Request[Microsoft.Authorization/roleAssignments:RoleDefinitionId]';
const [OWNER, READER, CONTRIBUTOR] = [core.OWNER.id, core.READER.id, core.CONTRIBUTOR.id];
const THREE = [OWNER, core.USER_ACCESS_ADMINISTRATOR.id, core.RBAC_ADMINISTRATOR.id];
const CUSTOM = '11111111-2222-3333-4444-555555555555';
const HOLE = `\${id}`;

const guard = (test, action = WRITE) => `((!(ActionMatches{'${action}'})) OR (${test}))`;
const allows = (...ids) => `${ROLE} ForAnyOfAnyValues:GuidEquals {${ids.join(', ')}}`;
const bars = (...ids) => `${ROLE} ForAnyOfAllValues:GuidNotEquals {${ids.join(', ')}}`;
const GROUPS = "@Request[x:PrincipalType] StringEqualsIgnoreCase 'Group'";
const hold = (condition, operation = WRITE) =>
  holdOn(condition, operation, (id) => (id === CUSTOM ? 'Delegate' : undefined));

describe('role assignment', () => {
  it.each([
    [guard(allows(READER, CONTRIBUTOR)), 'allows only 2 roles'],
    [allows(READER.replaceAll('-', '').toUpperCase()), 'allows only 1 role'],
    [`${ROLE} GuidEquals ${READER}`, 'allows only 1 role'],
    [guard(`${allows(READER)} && ${GROUPS}`), 'allows only 1 role'],
    [guard(`${allows(READER, OWNER)} AND ${bars(OWNER)}`), 'allows only 1 role'],
    [guard(allows(READER), 'microsoft.authorization/*'), 'allows only 1 role'],
    [`${guard(allows(READER))} AND ${guard(allows(HOLE), 'a/delete')}`, 'allows only 1 role'],
    [`!(ActionMatches{'${WRITE}'}) OR ${allows(READER)} AND ${guard(GROUPS, 'a/b')}`, 'only 1'],
    [guard(bars(...THREE)).replace(/(?<=[)\]]) | (?=[({])/g, ''), 'bars Owner'],
    [guard(bars(...THREE, HOLE)), 'bars Owner'],
    [guard(`NOT (${allows(...THREE)})`), 'bars Owner'],
    [THREE.map((id) => `${ROLE} GuidNotEquals ${id}`).join('\r\nand '), 'bars Owner'],
    [`!(ActionMatches{'${WRITE}'})`, 'never allows it'],
  ])('is held back by condition %#', (condition, reason) => {
    expect(hold(condition)).toEqual({ held: true, reason: expect.stringContaining(reason) });
  });

  it.each([
    ['TODO', 'character 1 starts "TODO", where a test should be'],
    [guard(allows(READER)).slice(0, -1), 'it ends where AND, OR or ")" should follow'],
    [guard(allows(READER).replace('GuidEquals', 'Equals')), 'where an operator should be'],
    [guard(allows(READER), 'Microsoft.Storage/*'), 'does not guard it'],
    [guard(allows(READER, OWNER)), 'allows Owner, which'],
    [guard(allows(READER, CUSTOM)), 'allows Delegate, which'],
    [guard(bars(OWNER)), 'does not bar User Access Administrator and Role Based'],
    [guard(bars(...THREE).replace('OfAll', 'OfAny')), 'does not keep Owner'],
    [guard(bars(...THREE).replace('Guid', 'String')), 'does not keep Owner'],
    [guard(allows(READER).replace('@Request', '@Resource')), 'does not keep Owner'],
    [guard(GROUPS), 'does not keep Owner'],
    [guard(`${allows(READER)} OR ${GROUPS}`), 'does not keep Owner'],
    [`${allows(READER)} AND ${GROUPS} OR Exists @Request[y]`, 'does not keep Owner'],
    [guard(allows(READER, HOLE)), 'id is not known'],
    [guard(allows(`8e3af657-${HOLE}`)), 'id is not known'],
    [guard(allows('<role id>', '{{ id }}', '$(id)', '$id')), 'id is not known'],
    [guard(bars(...THREE.slice(1), HOLE)), 'id is not known'],
    [`${allows(READER)} ${HOLE}`, 'not known before deployment'],
    [guard(allows(READER), HOLE), 'other than a pattern'],
    [`${'('.repeat(9000)}${allows(READER)}`, 'nested more than 64'],
    [allows(READER).padEnd(MOST_CHARACTERS + 1), 'longer than'],
  ])('is not held back by condition %#', (condition, reason) => {
    expect(hold(condition)).toMatchObject({ held: false, reason: expect.stringContaining(reason) });
  });
});

it('holds back another operation only if it guards it', () => {
  const condition = `!(ActionMatches{'a.b/blobs/read'} AND NOT SubOperationMatches{'Blob.List'})
    OR @Resource[a.b/blobs/tags:Project<$key_case_sensitive$>] StringLike 'x/*'
    OR @Environment[UtcNow] DateTimeLessThan '2030-01-01T00:00:00.0Z'`;
  const held = ['A.b/blobs/read', 'a.b/blobs/write'].map((name) => hold(condition, name).held);
  expect(held).toEqual([true, false]);
});

it.each([
  [guard(allows(READER)), '', true],
  [guard(allows(READER)), 'TODO', true],
  ['TODO', 'LATER', true],
  ['', guard(allows(READER)), false],
  [guard(allows(READER)), guard(allows(READER, CONTRIBUTOR)), true],
  [guard(allows(READER, CONTRIBUTOR)), guard(allows(READER)), false],
  [guard(allows(READER, CONTRIBUTOR)), `(${guard(allows(CONTRIBUTOR, READER))})`, false],
  [guard(bars(...THREE)), guard(bars(OWNER)), true],
  [guard(bars(...THREE)), guard(allows(READER)), false],
  [guard(`${allows(READER)} AND ${GROUPS}`), guard(allows(READER)), true],
  [guard(allows(READER)), guard(`${GROUPS} AND ${allows(READER)}`), false],
  [guard(GROUPS, 'a/read'), '', false],
])('tells whether an edit loosens a condition (%#)', (before, after, expected) => {
  expect(mayLoosen(before, after)(WRITE.toLowerCase())).toBe(expected);
});

it('answers for any text, and never holds back on one that it cannot read', () => {
  const valid = `${guard(allows(READER, HOLE))} AND ${guard(`NOT Exists @Request[a] || ${GROUPS}`)}`;
  const piece = fc.oneof(fc.string({ unit: 'binary' }), fc.constantFrom(...valid.split(/\b/)));
  const edit = fc.tuple(fc.nat(valid.length), fc.nat(20), piece);
  const outcomes = new Set();
  const property = fc.property(fc.array(edit, { maxLength: 3 }), (edits) => {
    const text = edits.reduce(
      (t, [at, cut, add]) => t.slice(0, at) + add + t.slice(at + cut),
      valid,
    );
    const unreadable = 'fault' in parseCondition(text);
    outcomes.add(unreadable);
    const loosens = mayLoosen(valid, text)(WRITE.toLowerCase());
    if (unreadable) expect([hold(text).held, loosens]).toEqual([false, true]);
    else expect(hold(text).reason).not.toContain('cannot be read');
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
  expect(outcomes.size).toBe(2);
});

it.skipIf(!hasListing)('reads the condition of every built-in role', () => {
  const roles = JSON.parse(readFileSync(BUILT_IN_ROLES, 'utf8'));
  const conditioned = roles.filter(({ permissions }) => permissions.some((p) => p.condition));
  const blocks = conditioned.flatMap(({ permissions }) => permissions.filter((p) => p.condition));
  expect(conditioned.length).toBeGreaterThan(20);
  expect(blocks.filter(({ condition }) => 'fault' in parseCondition(condition))).toEqual([]);
  const assigning = blocks.filter(({ actions }) => actions.includes(WRITE));
  expect(assigning.length).toBeGreaterThan(20);
  expect(assigning.filter(({ condition }) => !hold(condition).held)).toEqual([]);
});

describe('in a lint', () => {
  const ALL = 'Microsoft.Authorization/roleAssignments/*';
  const delegate = (Condition, more) => role([ALL], { Condition, ...more });

  it('says what a condition does, or why it does nothing', async () => {
    const { findings } = await lintFiles({
      'a.json': delegate(guard(allows(READER)), { Name: 'A' }),
      'b.json': delegate('TODO', { Name: 'B' }),
    });
    expect(findings).toMatchObject([
      {
        severity: 'warning',
        message: `grants ${WRITE}, under a condition that allows only 1 role`,
      },
      { severity: 'error', details: [expect.stringContaining('that cannot be read')] },
    ]);
  });

  it.each([
    [undefined, 'error'],
    [allows(OWNER), 'error'],
    [allows(READER), 'warning'],
    [allows(CUSTOM), 'warning'],
  ])(
    'follows an allowed custom role with a condition of its own (%#)',
    async (condition, severity) => {
      const files = {
        'a.json': delegate(allows(CUSTOM), { Name: 'A' }),
        'b.json': delegate(condition, { Name: 'B', Id: CUSTOM }),
      };
      expect((await lintFiles(files)).findings[0]).toMatchObject({ role: 'A', severity });
    },
  );

  it.each([
    [`'${bars(...THREE, HOLE)}'`, 'warning'],
    [`'${allows(HOLE)}'`, 'error'],
    [`id == 'a' ? '${allows(READER)}' : '${bars(...THREE)}'`, 'warning'],
    [`id == 'a' ? '${allows(READER)}' : '${allows(OWNER)}'`, 'error'],
    [`id == 'a' ? '${allows(READER)}' : null`, 'error'],
  ])('takes a computed condition at its weakest (%#)', async (condition, severity) => {
    const text = `param id string
resource r 'Microsoft.Authorization/roleDefinitions@2022-04-01' = {
  name: guid('r')
  properties: { roleName: 'R', permissions: [{ actions: ['${ALL}'], condition: ${condition} }] }
}`;
    expect(await findingsIn({ 'a.bicep': text })).toEqual([
      `${severity} privilege-escalation ${ALL}`,
    ]);
  });

  it.each([
    [guard(bars(...THREE)), []],
    [guard(bars(OWNER)), ['warning privileged-assignment']],
  ])("counts an assignment's condition (%#)", async (condition, expected) => {
    const assignment = { principalId: 'p', roleDefinitionName: 'Owner', scope: GROUP };
    expect(await findingsIn({ 'a.json': [{ ...assignment, condition }] })).toEqual(expected);
  });
});
