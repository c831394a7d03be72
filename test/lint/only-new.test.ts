import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { onlyNew } from '../../src/lint/base/only-new.js';
import { lineMapOf } from '../../src/lint/base/patch.js';
import { lint } from '../../src/lint/lint.js';
import { listing } from '../support/assignments.js';
import { folder, role, write } from '../support/folder.js';
import { commit, git, repository } from '../support/git.js';
import { bundled, complete } from '../support/lint.js';

const WIDE = 'Microsoft.Net*ps/delete';
const ASSIGN = 'Microsoft.Authorization/roleAssignments/write';
const BROKEN = JSON.stringify(role([WIDE])).slice(0, -9);

async function newSince(ref, cwd, options = {}) {
  const { findings } = await onlyNew(await lint({ cwd, catalog: complete, ...options }), ref);
  return findings.map(({ rule }) => rule);
}

function newAfter(before, after, options) {
  const root = repository(folder(), { 'a.json': before });
  write(root, { 'a.json': after });
  return newSince('HEAD', root, options);
}

describe('only what is new', () => {
  it.each([
    ['moved down', role([WIDE]), role(['Microsoft.Cdn/profiles/read', WIDE])],
    ['in other letters', role([WIDE]), role([WIDE.toLowerCase()])],
    ['in a renamed role', role([WIDE]), role([WIDE], { Name: 'Renamed' })],
    ['narrowed', role(['Microsoft.Net*/delete']), role([WIDE])],
    ['given an exclusion', role(['*']), role(['*'], { NotActions: [ASSIGN] })],
    ['half mended', role([WIDE]), role([WIDE], { NotActions: ['Microsoft.NetApp/*'] })],
    ['in an untouched broken file', BROKEN, BROKEN],
  ])('leaves out a finding that is %s', async (_, before, after) => {
    expect(await newAfter(before, after)).toEqual([]);
  });

  const overreach = 'wildcard-overreach';
  it.each([
    ['a wider wildcard', role([WIDE]), role(['Microsoft.Net*/delete']), overreach],
    ['a lost exclusion', role(['*'], { NotActions: [ASSIGN] }), role(['*']), overreach],
    ['a copy', [role([WIDE])], [role([WIDE]), role([WIDE], { Name: 'Copy' })], overreach],
    [
      'a lost condition',
      role([ASSIGN], { Condition: 'a' }),
      role([ASSIGN]),
      'privilege-escalation',
    ],
    ['an edit to a broken file', BROKEN, BROKEN.replace(WIDE, '*'), 'unreadable-file'],
  ])('keeps %s', async (_, before, after, rule) => {
    expect(await newAfter(before, after)).toEqual([rule]);
  });

  it.each([
    ['name and file', {}, []],
    ['name, file and scope', { AssignableScopes: ['/subscriptions/1'] }, [overreach]],
  ])('of a role with the grants of a deleted one, and a new %s', async (_, more, rules) => {
    const root = repository(folder(), { 'a.json': role([WIDE]) });
    commit(root, { 'a.json': null, 'b.json': role([WIDE], { Name: 'B', ...more }) });
    expect((await newSince('HEAD~', root)).filter((rule) => rule === overreach)).toEqual(rules);
  });

  it('keeps a lost exclusion that a partial catalog knows nothing of', async () => {
    const before = role(['*'], { NotActions: ['Contoso.New/*'] });
    expect(await newAfter(before, role(['*']), { catalog: bundled })).toEqual([overreach]);
  });

  it('keeps a shared literal that reaches one more role', async () => {
    const first = `- Name: A\n  AssignableScopes: &s [/subscriptions/1]\n  Description: A\n  Actions: &a ["${WIDE}"]\n`;
    const root = repository(folder(), { 'a.yml': first });
    write(root, {
      'a.yml': `${first}- { Name: B, AssignableScopes: *s, Description: B, Actions: *a }\n`,
    });
    expect(await newSince('HEAD', root)).toEqual([overreach]);
  });

  it('compares with the merge base, from a sub-folder, through links and any encoding', async () => {
    const utf16 = Buffer.from(`\ufeff${JSON.stringify(role([WIDE]))}`, 'utf16le');
    const root = repository(folder(), { 'store/a.dat': utf16, 'infra/keep': '' });
    symlinkSync('../store/a.dat', join(root, 'infra/a.json'));
    commit(root, {});
    git(root, 'branch', 'change');
    commit(root, { 'store/a.dat': role([]) });
    git(root, 'switch', '--quiet', 'change');
    write(root, { 'infra/new/b.json': role([ASSIGN], { Name: 'B' }) });
    const cwd = join(root, 'infra');
    expect((await lint({ cwd, catalog: complete })).findings).toHaveLength(2);
    expect(await newSince('main', cwd)).toEqual(['privilege-escalation']);
    expect(await newSince('main', cwd, { paths: ['new'] })).toEqual(['privilege-escalation']);
  });

  it('reads a submodule as it was at the base', async () => {
    const module = repository(folder(), { 'a.json': role([WIDE]) });
    const root = repository(folder(), {});
    git(root, '-c', 'protocol.file.allow=always', 'submodule', 'add', '--quiet', module, 'roles');
    commit(root, {});
    commit(join(root, 'roles'), { 'b.json': role([ASSIGN], { Name: 'B' }) });
    expect(await newSince('HEAD', root)).toEqual(['privilege-escalation']);
  });
});

it('tells of waivers over assignments, and of a deployment that is no longer checked', async () => {
  const rows = listing(['ops', 'Owner'], ['web', 'Owner']);
  const root = repository(folder(), {
    'a.json': rows,
    'role.json': role([]),
    '.overreach.yml': 'deploys: [{ role: Example, paths: infra }]\n',
  });
  write(root, {
    'a.json': rows.replace('"Owner",', '$& // overreach-ignore: privileged-assignment -- agreed'),
    '.overreach.yml': 'allow: [{ rule: privileged-assignment, principal: web, reason: Ours }]\n',
  });
  const { policy } = await onlyNew(await lint({ cwd: root, catalog: complete }), 'HEAD');
  expect(policy.map(({ effect }) => effect)).toEqual(
    expect.arrayContaining([
      'waives `privileged-assignment` for principal `web` ("Ours")',
      'now waives `privileged-assignment`: agreed',
      'no longer checks that `Example` can deploy `infra`',
    ]),
  );
});

it('maps lines across insertions and deletions', async () => {
  const map = await lineMapOf('a\r\nb\r\nc\r\nd\r\n', 'x\ny\na\nc\nz\nd\n');
  expect([1, 2, 3, 4].map(map)).toEqual([3, undefined, 4, 6]);
});
