import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { diffOf } from '../../src/analysis/diff.js';
import { CORE_ROLES } from '../../src/built-in/core-roles.js';
import { NO_CONFIG } from '../../src/lint/config/config.js';
import { readRoles } from '../../src/lint/files/read-roles.js';
import { findFiles } from '../../src/lint/files/walk.js';
import { diffJson, diffText } from '../../src/report/diff/formats.js';
import { diffMarkdown } from '../../src/report/markdown.js';
import { folder, role } from '../support/folder.js';
import { bundled, catalogOf, complete } from '../support/lint.js';

const READ = 'Microsoft.Compute/disks/read';
const WRITE = 'Microsoft.Compute/disks/write';
const KEYS = 'Microsoft.Storage/storageAccounts/listKeys/action';
const NO_CHANGE = 'No role gains or loses';

async function compare(before, after, catalog = complete) {
  const read = async (cwd) => readRoles(cwd, findFiles(cwd, ['.'], NO_CONFIG));
  const diff = diffOf(catalog, await read(folder(before)), await read(folder(after)), CORE_ROLES);
  return { ...JSON.parse(diffJson(diff)), text: diffText(diff), markdown: diffMarkdown(diff) };
}

const edit = (before, after, catalog) =>
  compare({ 'a.json': before }, { 'a.json': after }, catalog);

describe('the permission diff', () => {
  it('sees nothing in order, letter case, a move or an equal spelling', async () => {
    const diff = await compare(
      { 'a.json': role([READ, WRITE, 'Microsoft.Cdn/*']) },
      { 'b/c.yml': role(['Microsoft.Cdn/*', WRITE.toUpperCase(), READ, 'Microsoft.Cdn/*/read']) },
      bundled,
    );
    expect([diff.roles, diff.text]).toEqual([[], expect.stringContaining(NO_CHANGE)]);
  });

  it('lists providers with a sensitive operation first', async () => {
    const { roles, text } = await edit(role([READ]), role(['Microsoft.Cdn/*', KEYS]));
    expect(roles).toMatchObject([{ status: 'changed', lost: [READ], sensitive: [KEYS] }]);
    expect(text).toMatch(/in Microsoft.Storage \(\+1\)\n.*\(sensitive: .*\n.*in Microsoft.Cdn/);
  });

  it('follows a role by its name, and reports a new name', async () => {
    const named = (Name, ...actions) => role(actions, { Name });
    const { roles } = await compare(
      {
        'a.json': [named('A', READ), named('B', WRITE), named('Gone', KEYS)],
        'c.json': named('C', READ, KEYS),
      },
      { 'a.json': [named('B', READ), named('A', WRITE)], 'd.json': named('D', KEYS, READ) },
    );
    expect(Object.fromEntries(roles.map((each) => [each.name, each]))).toMatchObject({
      A: { gained: [WRITE], lost: [READ] },
      B: { gained: [READ], lost: [WRITE] },
      D: { status: 'renamed', formerName: 'C', gained: [] },
      Gone: { status: 'removed', lost: [KEYS] },
    });
  });

  it.each([
    ['a wildcard that matches nothing known', role([READ]), role([READ, 'Contoso.New/*']), 'grant'],
    [
      'an exclusion that matches nothing known',
      role(['Microsoft.Cdn/*'], { NotActions: ['Microsoft.Cdn/unlisted/*'] }),
      role(['Microsoft.Cdn/*']),
      'exclusion',
    ],
    ['a condition', role([READ], { Condition: 'Exists @Resource[a]' }), role([READ]), 'condition'],
  ])('on a partial catalog, counts %s', async (_, narrow, wide, kind) => {
    const wider = await edit(narrow, wide, bundled);
    expect(wider.roles).toMatchObject([{ gained: [], widenedBy: [{ kind }], narrowedBy: [] }]);
    expect(wider.markdown).toContain('1 role may grant more');
    expect((await edit(wide, narrow, bundled)).roles).toMatchObject([
      { widenedBy: [], narrowedBy: [{ kind }] },
    ]);
  });

  it('counts a name that even a complete catalog lacks', async () => {
    const { roles } = await edit(role([READ]), role([READ, 'Microsoft.Cdn/unlisted/action']));
    expect(roles[0].widenedBy).toEqual([{ kind: 'grant', text: 'Microsoft.Cdn/unlisted/action' }]);
  });

  it('never reads an unresolved role or an unreadable file as no change', async () => {
    const open = role([READ, 'Microsoft.${provider}/*']);
    const broken = JSON.stringify(role([READ])).slice(0, -9);
    const unresolved = await edit(open, open);
    expect(unresolved.roles).toMatchObject([{ status: 'unknown', complete: false }]);
    const unreadable = await edit(role([READ]), broken);
    expect(unreadable).toMatchObject({ roles: [], unreadable: [{ file: 'a.json', at: 'head' }] });
    for (const { text, markdown } of [unresolved, unreadable, await edit(broken, role([READ]))]) {
      for (const report of [text, markdown]) {
        expect(report).toContain('could not be fully compared');
        expect(report).not.toContain(NO_CHANGE);
      }
    }
  });

  it('agrees with a plain scan, and always names an edit that explains a gain', async () => {
    const names = ['A.B', 'A.Bc'].flatMap((provider) =>
      ['x', 'y'].flatMap((type) => ['read', 'write'].map((verb) => `${provider}/${type}/${verb}`)),
    );
    const patterns = [...names, '*', '*/read', 'A.B*', 'A.B/*', 'A.B/x/*', 'A.Bc/*/write'];
    const list = fc.array(fc.constantFrom(...patterns), { maxLength: 3 });
    const blocks = fc.array(fc.record({ actions: list, notActions: list }), { maxLength: 2 });
    const fits = (name) => (pattern) => new RegExp(`^${pattern.replace('*', '.*')}$`).test(name);
    const grants = (all, name) =>
      all.some(
        ({ actions, notActions }) => actions.some(fits(name)) && !notActions.some(fits(name)),
      );
    const whole = (permissions) => ({
      roleName: 'A',
      assignableScopes: ['/subscriptions/1'],
      permissions: [{ actions: ['Microsoft.Cdn/x/read'] }, ...permissions],
    });
    const property = fc.asyncProperty(blocks, blocks, async (before, after) => {
      const { roles } = await edit(whole(before), whole(after), catalogOf(names));
      const { gained = [], lost = [], widenedBy = [] } = roles[0] ?? {};
      expect(gained).toEqual(names.filter((name) => grants(after, name) && !grants(before, name)));
      expect(lost).toEqual(names.filter((name) => grants(before, name) && !grants(after, name)));
      expect(widenedBy.length > 0).toBe(gained.length > 0);
    });
    await fc.assert(property, { seed: 4, numRuns: 300 });
  });
});
