import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { marked } from 'marked';
import { describe, expect, it } from 'vitest';
import { CLI } from '../support/cli.js';
import { role, write } from '../support/folder.js';
import { git } from '../support/git.js';
import { BOT } from '../support/github.js';
import { NODE_24 } from '../support/runner.js';
import { ofKind, remarks, TIGHT, useProjects, WIDE } from './suite.js';

const project = useProjects();
const writes = (github) => github.calls.filter((id) => /create|update/.test(id));
const KEYS = 'Microsoft.Storage/storageAccounts/listKeys/action';

/** A pull request that adds a wide wildcard on line 6. */
async function opened(settings = {}) {
  const made = await project({ 'a.json': role([TIGHT]) });
  made.push('change', { 'a.json': role([TIGHT, WIDE]) });
  Object.assign(made.github.settings, settings);
  return made;
}

/** As GitHub's button does it: the comment's lines give way to the block's. */
function accept({ origin, push }, { path, line, start_line, body }, which) {
  const blocks = marked.lexer(body).filter(({ lang }) => lang === 'suggestion');
  const lines = git(origin, 'show', `change:${path}`).split('\n');
  const first = start_line ?? line;
  lines.splice(first - 1, line - first + 1, blocks.at(which).text);
  push('change', { [path]: `${lines.join('\n')}\n` });
}

describe('a pull request', { concurrent: true }, () => {
  it('is followed through its life: opened, re-run, pushed to, fixed, broken again', async () => {
    const made = await opened();
    const { github, push } = made;
    const run = () => made.run({ node: NODE_24 });

    const first = await run();
    expect([first.status, remarks(first)]).toEqual([1, []]);
    expect(github.threads()).toMatchObject([{ path: 'a.json', line: 6 }]);
    expect(github.threads()[0].body).toMatch(/from `Microsoft.NetApp.*<details>.*```suggestion/s);
    expect(github.state.comments[0].body).toMatch(/failed.*1 role gains.*adds `Microsoft.Net/s);
    expect(git(first.checkout, 'status', '--porcelain')).toBe('');
    expect(git(first.checkout, 'rev-list', '--all', '--count')).toBe('1');

    await run();
    expect(writes(github)).toEqual(['pulls/create-review', 'issues/create-comment']);

    push('change', { 'a.json': role([KEYS, TIGHT, WIDE]), 'b.json': role(['*'], { Name: 'B' }) });
    await run();
    expect(github.threads()).toMatchObject([{ line: 7 }, { path: 'b.json', line: 5 }]);
    expect(github.state.reviews).toHaveLength(2);
    expect(github.state.comments[0].body).toContain(`🔑 \`Example\` and \`B\` gain \`${KEYS}\``);

    const before = (await made.run({ inputs: { 'github-token': '' } })).report.roles[0].effective;
    accept(made, github.threads()[0], -1);
    push('change', { 'b.json': null });
    const fixed = await run();
    expect([fixed.status, fixed.report.roles[0].effective]).toEqual([0, before]);
    for (const { body } of github.threads()) {
      expect(body).toContain('No longer found');
      expect(body).not.toContain('suggestion');
    }
    expect(github.state.comments[0].body).toContain('passed');

    push('change', { 'a.json': role([TIGHT, WIDE]) });
    await run();
    expect(github.threads()[0].body).toContain('❌');
    const { reviews, threads, comments } = github.state;
    expect([reviews.length, threads.length, comments.length]).toEqual([2, 2, 1]);
  });

  it("is commented on the head's lines when the base has moved", async () => {
    const yaml = (top, extra) =>
      `${top}Name: A\nDescription: A.\nAssignableScopes: [/subscriptions/1]\nActions:\n  - ${TIGHT}\n${extra}`;
    const made = await project({ 'a.yml': yaml('', '') });
    made.push('change', { 'a.yml': yaml('', `  - ${WIDE}\n`) });
    made.push('main', { 'a.yml': yaml('# one\n# two\n', ''), 'other.json': role([KEYS]) });
    const run = await made.run({ path: 'infra' });
    expect(run.report.findings[0].line).toBe(8);
    expect(ofKind(run, 'error')).toMatchObject([{ file: 'a.yml', line: '6' }]);
    expect(made.github.threads()).toMatchObject([{ path: 'a.yml', line: 6 }]);
    const [{ body }] = made.github.state.comments;
    expect(body).toContain(`${git(made.origin, 'rev-parse', 'change')}/a.yml#L6`);
    expect(body).not.toContain(KEYS);

    accept(made, made.github.threads()[0], 0);
    const narrowed = await made.run({ inputs: { 'review-comments': 'false' } });
    expect(narrowed.status).toBe(0);
    expect(narrowed.summary).toContain('Microsoft.Network/');
    expect(narrowed.summary).not.toContain('NetApp');
  });

  it('shows what a deleted exclusion and a local in another file grant', async () => {
    const main = `resource "azurerm_role_definition" "a" {\n  name = "Terraform"\n  scope = "/subscriptions/1"\n  permissions {\n    actions = local.actions\n  }\n}\n`;
    const locals = (...list) => `locals {\n  actions = ${JSON.stringify(list)}\n}\n`;
    const assignments = ['Microsoft.Authorization/roleAssignments/*'];
    const { push, run, github } = await project({
      'main.tf': main,
      'locals.tf': locals(TIGHT),
      'a.json': role(assignments, { NotActions: ['Microsoft.Authorization/*/write'] }),
    });
    push('change', { 'locals.tf': locals(TIGHT, KEYS), 'a.json': role(assignments) });
    expect((await run({ inputs: { 'only-new': 'true' } })).status).toBe(1);
    const [{ body }] = github.state.comments;
    expect(body).toContain('2 roles gain 2 operations (2 sensitive)');
    expect(body).toContain('drops the exclusion `Microsoft.Authorization/*/write`');
    expect(body).toContain(`\`Terraform\` gains \`${KEYS}\``);
  });

  it('gets no comment if it touches no role, and passes with only-new', async () => {
    const { push, run, github } = await project({ 'old.json': role(['*']) });
    push('change', { 'README.md': 'Hello\n' });
    const all = await run();
    expect([all.status, all.summary]).toEqual([1, expect.stringContaining('it would pass')]);
    const fresh = await run({ inputs: { 'only-new': 'true' } });
    expect([fresh.status, fresh.commands, fresh.outputs.errors]).toEqual([0, [], '0']);
    expect(writes(github)).toEqual([]);
  });

  it('shows the waivers and the config that it adds', async () => {
    const made = await opened();
    await made.run({ inputs: { 'summary-comment': 'false' } });
    const waiver = '// overreach-ignore: wildcard-overreach -- agreed with the network team';
    const text = JSON.stringify(role([TIGHT, WIDE]), null, 2).replace(`${WIDE}"`, `$& ${waiver}`);
    const config = 'rules:\n  partial-wildcard: "off"\n';
    made.push('change', { 'a.json': text, '.overreach.yml': config });
    expect((await made.run()).status).toBe(0);
    const [{ body }] = made.github.state.comments;
    expect(body).toContain('now waives `wildcard-overreach`: agreed with the network team');
    expect(body).toContain('turns `partial-wildcard` off');
    expect(made.github.threads()[0].body).toContain('Waived');
  });

  it('keeps a thread through a rename, and while its file does not parse', async () => {
    const { push, run, github } = await opened();
    const inputs = { 'summary-comment': 'false' };
    await run({ inputs });
    push('change', { 'a.json': JSON.stringify(role([WIDE])).slice(0, -9) });
    const broken = await run({ inputs });
    expect(broken.summary).toContain('1 file could not be fully compared');
    push('change', { 'a.json': null, 'roles/b.json': role([TIGHT, WIDE]) });
    await run({ inputs });
    const wide = github.threads().filter(({ body }) => body.includes(WIDE));
    expect(wide).toMatchObject([{ body: expect.stringContaining('❌') }]);
  });

  it.each([BOT, 'platform-app[bot]', 'release-account'])(
    "written to as %s never has others' comments edited",
    async (login) => {
      const { run, push, github } = await opened({ login });
      await run();
      const { threads, comments } = github.state;
      const copies = [threads, comments].map((list, id) => {
        list.unshift({ ...list[0], id, user: { login: 'someone-else' } });
        return list[0].body;
      });
      push('change', { 'a.json': role([TIGHT]) });
      await run();
      expect([threads[0].body, comments[0].body]).toEqual(copies);
      expect(threads[1].body).toContain('No longer found');
      expect(comments[1].body).toContain('No role gains or loses');
    },
  );

  it('recognises the markers of the first release', async () => {
    const { run, github, origin } = await opened();
    const markers = JSON.parse(readFileSync(join(import.meta.dirname, 'fixtures/markers-v1.json')));
    const [user, commit_id] = [{ login: BOT }, git(origin, 'rev-parse', 'change')];
    const thread = { id: 1, user, commit_id, path: 'a.json', line: 6, body: markers.thread };
    github.state.threads.push(thread);
    github.state.comments.push({ id: 2, user, body: markers.summary });
    await run();
    expect(writes(github)).toEqual(['pulls/update-review-comment', 'issues/update-comment']);
  });

  it('gets a summary from each job that checks other paths', async () => {
    const { push, run, github } = await opened();
    push('change', { 'b.json': role([KEYS]) });
    for (const paths of ['a.json', 'b.json']) await run({ inputs: { paths } });
    expect(github.state.comments).toHaveLength(2);
    expect(github.threads()[0].body).toContain('❌');
  });

  it('is handled with many files, many comments, no patch and a huge diff', async () => {
    const { push, run, github } = await project({ 'a.txt': '' });
    const many = (count, entry) => Array.from({ length: count }, (_, i) => entry(i));
    const utf16 = Buffer.from(`\ufeff${JSON.stringify(role(['*'], { Name: 'Wide' }))}`, 'utf16le');
    push('change', {
      ...Object.fromEntries(many(110, (i) => [`docs/${i}.txt`, `${i}\n`])),
      ...Object.fromEntries(many(40, (i) => [`roles/${i}.json`, role(['*'], { Name: `R${i}` })])),
      'exported.json': utf16,
    });
    const chatter = many(120, (id) => ({ id, user: { login: 'someone-else' }, body: 'Hello' }));
    github.state.comments.push(...chatter);
    for (const _ of [1, 2]) expect(remarks(await run())).toEqual([]);
    expect(writes(github)).toEqual(['pulls/create-review', 'issues/create-comment']);
    expect(github.threads()).toHaveLength(30);
    expect(github.state.comments.at(-1).body).toContain('exported.json:1');
  });

  it('cannot inject Markdown, mentions or commands', async () => {
    const { push, run, github } = await project({ 'a.txt': '' });
    const text = '`` @team #1 | <img src=x> [x](y) www.example.invalid\n::error::no ##[error]no';
    push('change', {
      '@team [a](b).json': role([WIDE, `${text}*`], { Name: text, [text]: 1, Condition: text }),
      '.overreach.yml': 'exclude: ["``` @team"]\n',
    });
    const result = await run();
    expect(result.commands.filter(({ title }) => !title)).toEqual([]);
    const { threads, comments } = github.state;
    expect(threads.length).toBeGreaterThan(1);
    for (const body of [result.summary, ...[...threads, ...comments].map((c) => c.body)]) {
      const outside = marked(body)
        .replace(/<code[^>]*>[^<]*<\/code>/g, '')
        .replaceAll(new RegExp(`<a href="${github.url}/[^"@]*">`, 'g'), '');
      expect(outside).not.toMatch(/@|#1\b|<img|<a |www\./);
    }
  });

  it('has drift as a warning, unless it touches that role', async () => {
    const table = (...names) => `operation\tplane\n${names.map((n) => `${n}\tcontrol\n`).join('')}`;
    const [read, write_, remove] = ['read', 'write', 'delete'].map((v) => `A.B/things/${v}`);
    const made = await project({
      'a.json': role(['A.B/things/*']),
      'then.tsv': table(read, write_),
      'now.tsv': table(read, write_, remove),
    });
    execFileSync(process.execPath, [CLI, 'lock', '--catalog', 'then.tsv'], {
      cwd: made.origin,
      stdio: 'pipe',
    });
    made.push('main', {});
    made.push('change', { 'README.md': 'Hello\n' });
    const drift = async (more) => {
      const quiet = { 'review-comments': 'false', 'summary-comment': 'false' };
      const run = await made.run({ inputs: { catalog: 'now.tsv', ...quiet, ...more } });
      const found = run.commands.filter(({ title }) => title === 'wildcard-drift');
      return [run.status, ...found.map(({ command }) => command)];
    };
    expect(await drift()).toEqual([0, 'warning']);
    made.push('change', { 'a.json': role(['A.B/things/*'], { Description: 'Reworded.' }) });
    expect(await drift()).toEqual([1, 'error']);
    expect(await drift({ 'only-new': 'true', 'fail-on': 'warning' })).toEqual([0, 'warning']);
  });
});

describe('the checkout', { concurrent: true }, () => {
  const inputs = { 'only-new': 'true', 'review-comments': 'false', 'summary-comment': 'false' };

  it('may be the head, which is compared with where it left the base', async () => {
    const { push, run } = await project({ 'old.json': role(['*']) });
    const ref = push('change', { 'README.md': 'Hello\n' });
    push('main', { 'old.json': role([TIGHT]) });
    const result = await run({ ref, inputs });
    expect([result.status, result.commands]).toEqual([0, []]);
  });

  it('may be sparse, without the rest reading as removed', async () => {
    const { push, run } = await project({ 'in/a.json': role([TIGHT]), 'out/b.json': role([KEYS]) });
    push('change', { 'README.md': 'Hello\n' });
    const prepare = (checkout) => git(checkout, 'sparse-checkout', 'set', 'in');
    expect((await run({ inputs, prepare })).summary).toContain('No role gains or loses');
  });

  it('may have no git repository, and is still commented on', async () => {
    const { run, github } = await opened();
    await run({ prepare: (checkout) => rmSync(join(checkout, '.git'), { recursive: true }) });
    expect(github.threads()).toMatchObject([{ line: 6 }]);
    expect(github.state.comments[0].body).toContain('Access changes are not shown');
  });

  it('has none of its hooks, filters or monitors run', async () => {
    const { run } = await opened();
    const prepare = (checkout) => {
      const touch = `touch ${join(checkout, 'ran')}`;
      write(checkout, { '.git/info/attributes': '* filter=x diff=x\n' });
      for (const key of [
        'core.fsmonitor',
        'filter.x.smudge',
        'filter.x.clean',
        'diff.x.textconv',
      ]) {
        git(checkout, 'config', key, touch);
      }
    };
    const { checkout, summary } = await run({ inputs, prepare });
    expect(summary).toContain('1 role gains');
    expect(existsSync(join(checkout, 'ran'))).toBe(false);
  });
});

describe('trouble at GitHub', { concurrent: true }, () => {
  const down = { status: 502, message: 'Bad Gateway' };
  const throttled = (seconds) => ({
    status: 403,
    message: 'You have exceeded a secondary rate limit.',
    headers: { 'retry-after': seconds },
  });
  const refused = { status: 422, message: 'Line could not be resolved' };
  const review = (...queue) => ({ failures: { 'pulls/create-review': queue } });

  it.each([
    ['a read-only token', { readOnly: true }, 0, 0, 'grant `pull-requests: write`'],
    ['an outage', { failures: { 'pulls/get': [down, down, down] } }, 0, 0, 'answered 502'],
    ['a long rate limit', review(throttled('600')), 0, 0, 'rate limit'],
    ['a refused review', review(refused), 0, 1, 'answered 422'],
    ['a short rate limit', review(throttled('1')), 1, 1, undefined],
    ['a 502 before the review is made', review(down), 1, 1, undefined],
    ['a 502 after the review is made', review({ ...down, afterActing: true }), 1, 1, undefined],
    ['Enterprise Server', { apiPath: '/api/v3', login: 'app[bot]' }, 1, 1, undefined],
  ])('with %s leaves the verdict as it is', async (_, settings, threads, comments, remark) => {
    const { run, github } = await opened(settings);
    const result = await run();
    expect([result.status, ofKind(result, 'error').length]).toEqual([1, 1]);
    expect(result.summary).toContain('1 role gains');
    expect(remarks(result)).toEqual(remark ? [expect.stringContaining(remark)] : []);
    expect(github.state.threads).toHaveLength(threads);
    expect(github.state.comments).toHaveLength(comments);
  });

  it('does not fail a clean pull request', async () => {
    const { run, push } = await opened({ readOnly: true });
    push('change', { 'a.json': role([TIGHT, KEYS]) });
    const result = await run();
    expect([result.status, ...remarks(result)]).toEqual([0, expect.stringContaining('grant')]);
  });

  it('does not ask for access on a pull request that touches no role', async () => {
    const { push, run, github } = await project({ 'a.json': role([TIGHT]) });
    push('change', { 'README.md': 'Hello\n' });
    github.settings.failures['pulls/get'] = [{ status: 403, message: 'Resource not accessible' }];
    expect([(await run()).commands, github.calls]).toEqual([[], ['pulls/get']]);
  });

  it('makes only-new check everything if the base cannot be fetched', async () => {
    const { push, run, github } = await project({ 'old.json': role(['*']) });
    push('change', { 'README.md': 'Hello\n' });
    github.settings.gitDown = true;
    const result = await run({ inputs: { 'only-new': 'true' } });
    expect([result.status, ...remarks(result)]).toEqual([1, expect.stringContaining('503')]);
    expect(writes(github)).toEqual([]);
  });

  it('writes nothing from the run of an older commit', async () => {
    const { run, push, pullEvent, github } = await opened();
    const on = pullEvent();
    push('change', { 'a.json': role([TIGHT]) });
    expect((await run({ on })).status).toBe(1);
    expect(writes(github)).toEqual([]);
  });
});
