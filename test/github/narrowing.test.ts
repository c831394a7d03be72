import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { listing } from '../support/assignments.js';
import { CLI } from '../support/cli.js';
import { role } from '../support/folder.js';
import { remarks, TIGHT, useProjects, WIDE } from './suite.js';

const project = useProjects();
const QUIET = { 'review-comments': 'false', 'summary-comment': 'false' };
const titled = (run, title) => run.commands.filter((command) => command.title === title);
const table = (...verbs) =>
  `operation\tplane\n${verbs.map((verb) => `A.B/things/${verb}\tcontrol\n`).join('')}`;

describe.concurrent('a role that leaves the check', () => {
  const wide = role([TIGHT, WIDE]);
  const other = { 'other.json': role([TIGHT], { Name: 'Other' }) };
  const ways = [
    ['is excluded', { '.overreach.yml': 'exclude: [x/]\n' }, 'x/a.json'],
    ['is no longer included', { '.overreach.yml': 'include: [other.json]\n' }, 'x/a.json'],
    ['is renamed to something unread', { 'x/a.json': null, 'x/a.png': wide }, 'x/a.png'],
    ['moves to an excluded folder', { 'x/a.json': null, 'samples/a.json': wide }, 'samples/a.json'],
  ];
  const start = { ...other, '.overreach.yml': 'exclude: [samples]\n' };

  it.each(ways)('gets a warning if it %s', async (_, change, file) => {
    const { push, run } = await project({ ...start, 'x/a.json': role([TIGHT]) });
    push('change', { 'x/a.json': wide });
    push('change', change);
    const result = await run({ inputs: QUIET });
    expect(titled(result, 'no-longer-checked')).toMatchObject([{ command: 'warning', file }]);
    expect(result.summary).toMatch(/⚠️ Overreach passed.*\*\*1 role is no longer checked\.\*\*/s);
  });

  it.each([ways[0], ways[2]])('is not mended if it is new, and then %s', async (_, change) => {
    const { push, run, github } = await project(start);
    push('change', { 'x/a.json': wide });
    await run();
    push('change', change);
    for (const _ of ['closing the thread', 'after that']) {
      expect(titled(await run(), 'no-longer-checked')).toHaveLength(1);
      expect(github.threads()).toMatchObject([{ body: expect.stringContaining('longer checked') }]);
      expect(github.state.comments[0].body).toContain('1 role is no longer checked');
      expect(github.state.comments[0].body).not.toContain('✅');
    }
  });

  it('is not one that was deleted', async () => {
    const { push, run } = await project({ ...other, 'x/a.json': wide });
    push('change', { 'x/a.json': null, 'NOTES.md': 'Example is gone. See GitHub Actions.\n' });
    const result = await run({ inputs: QUIET });
    expect([result.commands, result.summary]).toEqual([[], expect.stringContaining('(removed)')]);
  });

  it('is new under only-new if only its grants are those of a deleted one', async () => {
    const { push, run } = await project({ 'a.json': role([WIDE]) });
    const elsewhere = { Name: 'B', AssignableScopes: ['/subscriptions/1'] };
    push('change', { 'a.json': null, 'b.json': role([WIDE], elsewhere) });
    expect((await run({ inputs: { 'only-new': 'true', ...QUIET } })).status).toBe(1);
  });
});

describe.concurrent('a change to the check itself', () => {
  const said = (run) => titled(run, 'check-changed').flatMap(({ message }) => message.split('\n'));

  it('is told by its effect, however far down the config it stands', async () => {
    const { push, run } = await project({
      'x/a.json': role([TIGHT]),
      'b.json': role([WIDE], { Name: 'B' }),
      '.overreach.yml': 'forbid: [Microsoft.Cdn/*]\n',
    });
    const waiver = `allow:\n  - { pattern: "${WIDE}", reason: Agreed }\n`;
    const rest = `exclude: [x/]\nrules: { wrong-plane: "off" }\n${waiver}`;
    push('change', { '.overreach.yml': '# A comment.\n'.repeat(100) + rest });
    const result = await run({ inputs: QUIET });
    expect(titled(result, 'check-changed')).toMatchObject([{ command: 'warning', line: '101' }]);
    expect(said(result).map((line) => line.replace('.overreach.yml ', ''))).toEqual([
      'excludes `x/`, which holds 1 role',
      'no longer forbids `Microsoft.Cdn/*`',
      `waives the findings for pattern \`${WIDE}\` ("Agreed")`,
      'turns `wrong-plane` off',
      'thereby hides or lightens 1 finding of `wildcard-overreach`',
    ]);
    expect(result.summary).toContain('excludes `x/`, which holds 1 role');
  });

  it('is annotated where it is a waiver', async () => {
    const { push, run } = await project({ 'a.json': role([TIGHT]) });
    const waiver = '// overreach-ignore: wildcard-overreach, partial-wildcard -- agreed';
    const text = JSON.stringify(role([WIDE]), null, 2).replace(`${WIDE}"`, `$& ${waiver}`);
    push('change', { 'a.json': text });
    const result = await run({ inputs: QUIET });
    expect(result.commands).toMatchObject([{ command: 'warning', file: 'a.json', line: '5' }]);
  });

  it.each([
    ['an input', {}, { catalog: './data/ops.tsv' }],
    ['the config', { '.overreach.yml': 'catalog: data/ops.tsv\n' }, {}],
  ])('is annotated where it is a catalog that %s names', async (_, config, inputs) => {
    const files = { 'a.json': role(['A.B/things/*']), 'data/ops.tsv': table('read', 'write') };
    const { push, run } = await project({ ...files, ...config });
    push('change', { 'data/ops.tsv': table('read') });
    const result = await run({ inputs: { ...inputs, ...QUIET } });
    expect(said(result)).toEqual([
      'data/ops.tsv drops from the catalog 1 operation: `A.B/things/write`',
    ]);
    expect(result.summary).not.toContain(result.temp);
  });

  it('is annotated where it is the lock file', async () => {
    const { push, run, origin } = await project({
      'a.json': role(['A.B/things/*']),
      'then.tsv': table('read'),
      'now.tsv': table('read', 'write'),
    });
    const lock = (branch, catalog) => {
      const options = { cwd: origin, stdio: 'pipe' };
      execFileSync(process.execPath, [CLI, 'lock', '--catalog', catalog], options);
      push(branch, {});
    };
    lock('main', 'then.tsv');
    execFileSync('git', ['branch', '--force', 'change'], { cwd: origin });
    lock('change', 'now.tsv');
    const inputs = { catalog: 'now.tsv', ...QUIET };
    expect(said(await run({ inputs }))).toEqual([
      '.overreach.lock now accepts 1 more operation: `A.B/things/write`',
    ]);
    push('change', { '.overreach.lock': null });
    expect(said(await run({ inputs }))).toEqual([expect.stringContaining('no longer checked')]);
  });

  it("is annotated where it is the step's own inputs", async () => {
    const path = '.github/workflows/roles.yml';
    const workflow = (inputs) =>
      `jobs:\n  a:\n    steps:\n      - uses: example/overreach@v1\n        with: { ${inputs} }\n`;
    const { push, run } = await project({ 'a.json': role([TIGHT]), [path]: workflow('') });
    push('change', { [path]: workflow('fail-on: never') });
    expect(said(await run({ inputs: QUIET }))).toEqual([
      `${path} now runs Overreach with \`fail-on: never\``,
    ]);
  });

  it('does not have the thread of a rule that it turns off read as mended', async () => {
    const { push, run, github } = await project({ 'a.txt': '' });
    push('change', { 'a.json': role([WIDE]) });
    await run();
    const off = 'rules: { wildcard-overreach: "off", partial-wildcard: "off" }\n';
    push('change', { '.overreach.yml': off });
    await run();
    expect(github.threads()[0].body).toMatch(/No longer reported.*changes the config/);
  });
});

describe.concurrent('an earlier ✅', () => {
  const down = { status: 502, message: 'Bad Gateway' };
  const limited = { status: 403, message: 'secondary rate limit', headers: { 'retry-after': 600 } };
  const widening = { 'a.json': role([WIDE]) };

  it.each([
    ['a refused file list', widening, { 'pulls/list-files': [{ status: 422, message: 'Slow' }] }],
    ['a rate limit on the review', widening, { 'pulls/create-review': [limited] }],
    ['an outage of the pull request', widening, { 'pulls/get': [down, down, down] }],
    ['a broken config', { '.overreach.yml': 'nonsense: 1\n' }, {}],
    ['a path that is gone', { 'a.json': null }, {}],
  ])('does not outlive a failing run with %s', async (_, change, failures) => {
    const { push, run, github } = await project({ 'a.json': role([]), 'b.txt': '' });
    const inputs = { paths: 'a.json' };
    push('change', { 'a.json': role([TIGHT]) });
    await run({ inputs });
    expect(github.state.comments[0].body).toContain('✅');
    push('change', change);
    github.settings.failures = failures;
    const result = await run({ inputs });
    expect(result.status).not.toBe(0);
    expect(github.state.comments).toMatchObject([{ body: expect.stringContaining('### ❌') }]);
    expect(github.state.comments[0].body).not.toContain(result.temp);
  });
});

describe.concurrent('the download', () => {
  const files = { 'a.json': role([TIGHT]) };

  it('waits as long as it is told to, and tries again', async () => {
    const { run, event, github } = await project(files);
    github.settings.listingFailures = [{ status: 429, headers: { 'retry-after': '1' } }];
    const result = await run({ on: event('schedule'), cold: true });
    expect([result.report.catalog.source, remarks(result)]).toEqual(['pinned', []]);
  });

  it('is kept across runs, but only while it has the pinned hash', async () => {
    const { run, event, github, scratch } = await project(files);
    const cache = join(scratch, 'cache');
    const source = async () => {
      const env = { OVERREACH_CACHE_DIR: cache };
      return (await run({ on: event('schedule'), env })).report.catalog.source;
    };
    await source();
    github.settings.listingDown = true;
    expect(await source()).toBe('pinned');
    for (const file of readdirSync(cache).map((name) => join(cache, name))) {
      writeFileSync(file, readFileSync(file, 'utf8').replace('things1/', 'things1x/'));
    }
    expect(await source()).toBe('bundled');
  });

  it('closes no thread, and gives no ✅, if it fails', async () => {
    const { push, run, github } = await project(files);
    push('change', { 'a.json': role([TIGHT, 'Microsoft.Network/noSuchThings/read']) });
    await run();
    const [{ body }] = github.threads();
    github.settings.listingDown = true;
    await run({ cold: true });
    expect(github.threads()).toMatchObject([{ body }]);
    expect(github.state.comments[0].body).not.toContain('✅');
  });
});

it('follows an assignment from its comment until it leaves the check', async () => {
  const rows = [['readers', 'Reader']];
  const { push, run, github } = await project({ 'a.json': listing(...rows) });
  push('change', { 'a.json': listing(...rows, ['ops', 'Owner']) });
  await run();
  expect(github.threads()).toMatchObject([{ body: expect.stringContaining('Owner') }]);
  expect(github.state.comments[0].body).toContain('in 1 assignment (2 assignments checked)');
  push('change', { 'a.json': null, 'a.png': listing(...rows, ['ops', 'Owner']) });
  expect(titled(await run(), 'no-longer-checked')).toMatchObject([{ file: 'a.png' }]);
  expect(github.threads()[0].body).toContain('No longer checked');
  expect(github.state.comments[0].body).toContain('assignments in 1 file are no longer checked');
});

it('comments on an assignment that has no finding', async () => {
  const { push, run, github } = await project({ 'a.txt': '' });
  const head = push('change', { 'a.json': listing(['readers', 'Reader']) });
  await run();
  expect(github.state.comments[0].body).toContain(`${head}/a.json#L`);
});

it('does not say that an operation grants itself', async () => {
  const ASSIGN = 'Microsoft.Authorization/roleAssignments/write';
  const { push, run, github } = await project({ 'a.txt': '' });
  push('change', { 'a.json': role([ASSIGN]) });
  await run();
  expect(github.threads()[0].body.split(ASSIGN)).toHaveLength(2);
});

it('counts the roles with errors, names an operation once, and folds a long table', async () => {
  const KEYS = 'Microsoft.Storage/storageAccounts/listKeys/action';
  const { push, run } = await project({ 'a.txt': '' });
  const roles = Array.from({ length: 20 }, (_, i) => [
    `${i}.json`,
    role(i < 2 ? [WIDE] : [KEYS], { Name: `R${i}` }),
  ]);
  push('change', Object.fromEntries(roles));
  const { summary } = await run({ inputs: QUIET });
  expect(summary).toContain('failed: 2 errors in 2 roles (20 roles checked)');
  expect(summary.match(/🔑/g)).toHaveLength(1);
  expect(summary).toContain('<summary>10 more roles</summary>');
});
