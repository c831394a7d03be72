import { existsSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { lint } from '../../../src/lint/lint.js';
import { formatLock, parseLock } from '../../../src/lint/lock/format.js';
import { reportOf } from '../../../src/report/json.js';
import { overreach } from '../../support/cli.js';
import { folder, role, write } from '../../support/folder.js';
import { regexOf } from '../../support/regex.js';
import { BUILT_IN_ROLES, hasShared, shared, sharedRows } from '../../support/shared.js';

const shop = (...names) => names.map((name) => `Contoso.Shop/${name}`);
const OLD = shop('carts/read', 'carts/write', 'carts/delete', 'orders/read');
const [EMPTY] = shop('carts/empty/action');
const NEW = [...OLD, EMPTY];
const CLERK = role(shop('carts/*'), { Name: 'Clerk' });
const MANAGER = role(shop('*'), { Name: 'Manager' });
const SAMPLE = readFileSync(join(import.meta.dirname, 'fixtures/format-1.lock'), 'utf8');

/** A name may be followed by a tab and its plane. */
function catalogFile(names, date = '2026-01-01') {
  const rows = names.map((name) => (name.includes('\t') ? `${name}\n` : `${name}\tcontrol\n`));
  return join(folder({ [date]: `operation\tplane\n${rows.join('')}` }), date);
}

function repository(files) {
  const cwd = folder({ '.git/HEAD': '', ...files });
  const run = (command, names, ...args) =>
    overreach([command, '--catalog', catalogFile(names), ...args], { cwd });
  const notes = [];
  const findings = async (names, options = {}) => {
    notes.length = 0;
    const note = (message) => /drift/.test(message) && notes.push(message);
    const report = reportOf(await lint({ cwd, catalog: catalogFile(names), note, ...options }));
    return report.findings.filter(({ rule }) => rule === 'wildcard-drift');
  };
  return {
    cwd,
    run,
    notes,
    findings,
    lock: (names, ...args) => expect(run('lock', names, ...args).status).toBe(0),
    text: () => readFileSync(join(cwd, '.overreach.lock'), 'utf8'),
    drift: async (names, options) =>
      (await findings(names, options)).map(({ role: name, details }) => `${name}: ${details}`),
  };
}

function locked(files, names = OLD) {
  const repo = repository(files);
  repo.lock(names);
  return repo;
}

describe('lock', () => {
  it('holds each name once, and stays as it is when lines move or the date changes', () => {
    const patterns = shop('carts/*', '*/read', 'orders/read');
    const repo = locked({ 'a.json': role(patterns), 'b.json': MANAGER });
    const text = repo.text();
    for (const name of OLD) expect(text.split(`"${name}"`)).toHaveLength(2);
    write(repo.cwd, { 'a.json': `\n\n${JSON.stringify(role(patterns.toReversed()))}` });
    const again = overreach(['lock', '--catalog', catalogFile(OLD, '2026-05-05')], repo);
    expect(again.stderr).toContain('.overreach.lock is up to date');
    expect(repo.text()).toBe(text);
    expect(repo.run('lock', OLD, '--output', '-').stdout).toBe(text);
  });

  it('needs a complete catalog, and says how to get one', () => {
    const { cwd } = repository({ 'a.json': CLERK });
    const { status, stderr } = overreach(['lock', '--catalog', 'bundled'], { cwd });
    expect([status, existsSync(join(cwd, '.overreach.lock'))]).toEqual([2, false]);
    expect(stderr).toContain('`overreach catalog update`');
  });

  it('of a sub-path neither loses the other roles nor accepts their drift', async () => {
    const repo = locked({ 'a/clerk.json': CLERK, 'b/manager.json': MANAGER });
    repo.lock(NEW, 'a');
    expect(
      overreach(['lock', '--catalog', catalogFile(NEW)], { cwd: join(repo.cwd, 'a') }),
    ).toMatchObject({
      stderr: expect.stringContaining('../.overreach.lock is up to date'),
    });
    expect(await repo.drift(NEW)).toEqual([`Manager: ${EMPTY}`]);
    expect(repo.text().split(EMPTY)).toHaveLength(2);
    expect(repo.run('lock', NEW, 'b').stderr).toContain('accepted 1 operation');
    expect(await repo.drift(NEW)).toEqual([]);
  });

  it('forgets a deleted role, but not one whose file cannot be read', () => {
    const repo = locked({ 'a.json': CLERK, 'b.json': MANAGER });
    write(repo.cwd, { 'b.json': JSON.stringify(MANAGER).slice(0, -5) });
    const { status, stderr } = repo.run('lock', OLD);
    expect([status, stderr]).toEqual([2, expect.stringContaining('not locked: b.json:1')]);
    expect(repo.text()).toContain('Manager');
    rmSync(join(repo.cwd, 'b.json'));
    repo.lock(OLD);
    expect(repo.text()).not.toMatch(/Manager|orders/);
  });

  it('does not write through a link that leaves the repository', () => {
    const { cwd, run } = repository({ 'a.json': CLERK });
    const outside = join(folder({ file: '' }), 'file');
    symlinkSync(outside, join(cwd, '.overreach.lock'));
    expect([run('lock', OLD).status, readFileSync(outside, 'utf8')]).toEqual([2, '']);
  });
});

describe('lock format 1', () => {
  it('is still read and written', async () => {
    const manager = { ...MANAGER, NotActions: shop('*/delete'), DataActions: shop('orders/*') };
    const files = { 'a/clerk.json': CLERK, 'b/manager.json': manager };
    const names = shop('carts/read', 'orders/lines/read\tdata', 'orders/read\tboth');
    const repo = locked(files, names);
    repo.lock([...names, EMPTY], 'a');
    expect(repo.text()).toBe(SAMPLE);
    expect(formatLock(parseLock(SAMPLE, 'lock'))).toBe(SAMPLE);
    expect(await repo.drift([...names, EMPTY])).toEqual([`Manager: ${EMPTY}`]);
  });

  it.each([
    ['', 'lock:1: the lock file is cut short'],
    [SAMPLE.slice(0, 70), 'lock:6: the lock file is cut short'],
    [SAMPLE.replace('  "roles"', '<<<<<<< HEAD\n$&'), 'lock:4: the lock file has a merge conflict'],
    ['null', 'not a lock file'],
    [SAMPLE.replace('"version": 1', '"version": 2'), 'update Overreach'],
    [SAMPLE.replace('"notActions"', '"__proto__"'), 'role 2 needs'],
    [SAMPLE.replace('"both"', '"all"'), 'the plane of "Contoso.Shop/orders/read"'],
    [SAMPLE.replace('Manager (', 'Nobody ('), 'pending in a role that is not locked'],
  ])('says what is wrong with a damaged file (%#)', (text, cause) => {
    expect(() => parseLock(text, 'lock')).toThrow(cause);
  });

  it('is not overwritten when damaged, and fails a lint', async () => {
    const repo = repository({ 'a.json': CLERK, '.overreach.lock': '{' });
    expect([repo.run('lock', OLD).status, repo.text()]).toEqual([2, '{']);
    await expect(repo.drift(OLD)).rejects.toThrow('.overreach.lock:1');
  });
});

describe('a wildcard that stands for no segment', () => {
  const reader = role(shop('carts/*/read'), { Name: 'Reader' });
  const [CARTS, LINES, NOTES] = shop('carts/read', 'carts/lines/read', 'carts/notes/read');
  const sample = (name) => readFileSync(join(import.meta.dirname, 'fixtures', name), 'utf8');
  const early = () => ({ 'a.json': reader, '.overreach.lock': sample('format-1-early.lock') });

  it('is no drift against a lock from before it matched, though real gains are', async () => {
    const repo = repository(early());
    expect([await repo.drift([CARTS, LINES]), repo.notes]).toEqual([[], []]);
    expect(await repo.drift([CARTS, LINES, NOTES])).toEqual([`Reader: ${NOTES}`]);
  });

  it('stays no drift when only other roles are locked again', async () => {
    const repo = repository({ ...early(), 'b/clerk.json': CLERK });
    repo.lock([CARTS, LINES], 'b');
    expect(await repo.drift([CARTS, LINES])).toEqual([]);
  });

  it('drifts like any other against a later lock', async () => {
    const repo = locked(early(), [LINES]);
    expect(repo.text()).toBe(sample('format-1-empty-segments.lock'));
    expect(await repo.drift([CARTS, LINES])).toEqual([`Reader: ${CARTS}`]);
  });
});

describe('wildcard-drift', () => {
  it('lists what was added, sensitive first, and the fall in diameter', async () => {
    const old = ['start', 'stop'].map((verb) => `Microsoft.Storage/tasks/${verb}/action`);
    const added = ['aaa/go', 'storageAccounts/listKeys'].map(
      (end) => `Microsoft.Storage/${end}/action`,
    );
    const repo = locked({ 'a.json': role(['Microsoft.Storage/*/action']) }, old);
    expect(await repo.findings(old)).toEqual([]);
    expect(await repo.findings([...old, ...added])).toMatchObject([
      {
        severity: 'error',
        line: 5,
        operations: 2,
        message: expect.stringMatching(/gained 2 operations.*diameter fell from 3 to 2/),
        details: [expect.stringContaining(`${added[1]}, which`), added[0]],
      },
    ]);
  });

  it('tells an edit from a grown catalog, and sees both at once', async () => {
    const repo = locked({ 'a.json': { ...CLERK, NotActions: shop('carts/delete') } });
    write(repo.cwd, { 'a.json': { ...CLERK, Actions: shop('carts/*', 'orders/*') } });
    expect(await repo.drift(OLD)).toEqual([]);
    expect(repo.notes).toEqual([
      expect.stringContaining(
        'Contoso.Shop/carts/* (a.json:5) and Contoso.Shop/orders/* (a.json:6)',
      ),
    ]);
    expect(await repo.drift([...NEW, ...shop('orders/write')])).toEqual([`Clerk: ${EMPTY}`]);
  });

  it('is put right by excluding what was added', async () => {
    const repo = locked({ 'a.json': CLERK });
    write(repo.cwd, { 'a.json': { ...CLERK, NotActions: [EMPTY] } });
    expect([await repo.drift(NEW), repo.notes]).toEqual([[], []]);
  });

  it('lets a name vanish and come back, even across a new lock', async () => {
    const repo = locked({ 'a.json': CLERK }, NEW);
    expect(await repo.drift(OLD)).toEqual([]);
    repo.lock(OLD);
    expect(await repo.drift(NEW.map((name) => name.toUpperCase()))).toEqual([]);
  });

  it('sees an operation that enters the plane', async () => {
    const files = { 'a.json': { ...CLERK, DataActions: shop('carts/*') } };
    expect(await locked(files, [...OLD, `${EMPTY}\tdata`]).drift(NEW)).toEqual([`Clerk: ${EMPTY}`]);
  });

  it('follows a role that is moved, re-cased or renamed, whatever it is called', async () => {
    const odd = { ...MANAGER, Name: '__proto__' };
    const repo = locked({ 'a.json': CLERK, 'b.json': MANAGER, 'c.json': odd });
    rmSync(join(repo.cwd, 'a.json'));
    write(repo.cwd, {
      'b.json': { ...MANAGER, Name: 'Boss' },
      'z/a.json': role(['CONTOSO.SHOP/CARTS/*'], { Name: 'CLERK' }),
    });
    const expected = ['Boss', '__proto__', 'CLERK'].map((name) => `${name}: ${EMPTY}`);
    expect([await repo.drift(NEW), repo.notes]).toEqual([expected, []]);
    repo.lock(OLD, 'z');
    expect(JSON.parse(repo.text()).roles.map(({ file }) => file)).toEqual([
      'c.json',
      'z/a.json',
      'b.json',
    ]);
  });

  it('says that drift was not checked on a partial catalog', async () => {
    const repo = locked({ 'a.json': role(['Microsoft.Compute/disks/*']) });
    expect(await repo.drift([], { catalog: 'bundled' })).toEqual([]);
    expect(repo.notes).toEqual([expect.stringContaining('drift was not checked')]);
  });

  it('is waived only by name', async () => {
    const repo = locked({ 'a.json': CLERK });
    const allow = { role: 'Clerk', reason: 'It owns the carts.' };
    write(repo.cwd, { '.overreach.json': { allow: [allow] } });
    expect(await repo.drift(NEW)).toHaveLength(1);
    write(repo.cwd, { '.overreach.json': { allow: [{ ...allow, rule: 'wildcard-drift' }] } });
    expect(await repo.drift(NEW)).toEqual([]);
  });
});

describe('drift', () => {
  it('exits 1 only when something was added', () => {
    const { run, lock } = repository({ 'a.json': CLERK });
    expect(run('drift', OLD)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('--from'),
    });
    lock(OLD, '--output', 'other.lock');
    expect(run('drift', OLD.slice(1), '--lock', 'other.lock').status).toBe(0);
    const { status, stdout } = run('drift', NEW.slice(1), '--lock', 'other.lock');
    expect(status).toBe(1);
    expect(stdout).toBe(`"Clerk" at a.json:5
  actions: Contoso.Shop/carts/* gained 1 operation and lost 1 operation
    + Contoso.Shop/carts/empty/action
    - Contoso.Shop/carts/read

1 wildcard in 1 role gained 1 operation.
Catalog: 2026-01-01, 2026-01-01, 4 operations.
`);
  });

  it('refuses a partial catalog on either side', () => {
    const { run, cwd } = repository({ 'a.json': CLERK });
    const after = overreach(['drift', '--from', catalogFile(OLD), '--catalog', 'bundled'], { cwd });
    for (const { status, stderr } of [run('drift', OLD, '--from', 'bundled'), after]) {
      expect([status, stderr]).toEqual([2, expect.stringContaining('needs a complete catalog')]);
    }
  });

  it.skipIf(!hasShared)('equals a plain set difference for every built-in role', () => {
    const files = ['02-18', '08-22'].map((day) => `catalog/operations-2026-${day}.tsv`);
    const [before, after] = files.map((file) => plainMatcher(sharedRows(file)));
    const roles = JSON.parse(readFileSync(BUILT_IN_ROLES, 'utf8'));
    const expected = {};
    for (const { roleName, permissions } of roles) {
      for (const block of permissions) {
        for (const [plane, grants, exclusions] of [
          ['control', block.actions, block.notActions],
          ['data', block.dataActions, block.notDataActions],
        ]) {
          for (const pattern of grants.filter((text) => text.includes('*'))) {
            const [was, is] = [before, after].map((match) => {
              const excluded = new Set(exclusions.flatMap((text) => match(text, plane)));
              return new Set(match(pattern, plane).filter((name) => !excluded.has(name)));
            });
            const added = [...is].filter((name) => !was.has(name));
            const removed = [...was].filter((name) => !is.has(name));
            if (added.length + removed.length === 0) continue;
            expected[`${roleName} ${plane} ${pattern.toLowerCase()}`] = { added, removed };
          }
        }
      }
    }
    expect(roles).toHaveLength(928);
    expect(expected['Network Contributor control microsoft.network/*'].added).toHaveLength(68);

    const cwd = folder();
    const [from, to] = files.map((file) => shared(file));
    overreach(['lock', BUILT_IN_ROLES, '--catalog', from], { cwd });
    const lower = (names) => names.map((name) => name.toLowerCase());
    for (const baseline of [['--from', from], []]) {
      const args = ['drift', BUILT_IN_ROLES, ...baseline, '--catalog', to, '--format', 'json'];
      const found = JSON.parse(overreach(args, { cwd }).stdout).changes.map((change) => [
        `${change.role} ${change.plane} ${change.pattern.toLowerCase()}`,
        { added: lower(change.added), removed: lower(change.removed) },
      ]);
      expect(Object.fromEntries(found)).toEqual(expected);
    }
  });
});

function plainMatcher(rows) {
  const names = Object.fromEntries(
    Object.entries({ control: 'data', data: 'control' }).map(([plane, other]) => [
      plane,
      rows.filter((row) => row.plane !== other).map(({ operation }) => operation.toLowerCase()),
    ]),
  );
  const known = new Map();
  return (pattern, plane) => {
    const expression = regexOf(pattern);
    const key = `${plane} ${expression}`;
    if (!known.has(key))
      known.set(
        key,
        names[plane].filter((name) => expression.test(name)),
      );
    return known.get(key);
  };
}
