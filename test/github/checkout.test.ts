import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync, mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { role, write } from '../support/folder.js';
import { commit, git, repository } from '../support/git.js';
import { ofKind, remarks, TIGHT, useProjects, WIDE } from './suite.js';

const project = useProjects();
const QUIET = { 'review-comments': 'false', 'summary-comment': 'false' };
const erring = (run) => ofKind(run, 'error').map(({ file }) => file);

describe.concurrent('a checkout of the wrong code', () => {
  /** A second push widens the role. The merge is still that of the first. */
  async function stale() {
    const made = await project({ 'a.json': role([TIGHT]) });
    made.push('change', { 'README.md': 'Hello\n' });
    const on = made.pullEvent();
    on.payload.pull_request.head.sha = made.push('change', { 'a.json': role([TIGHT, WIDE]) });
    return { ...made, on };
  }

  it('gives way to the head if the merge is stale, and is left as it was', async () => {
    const { run, on, github } = await stale();
    const result = await run({ on });
    expect([result.status, erring(result)]).toEqual([1, ['a.json']]);
    expect(remarks(result)).toEqual([expect.stringContaining('fetched and checked')]);
    expect(github.threads()).toMatchObject([{ path: 'a.json', line: 6 }]);
    expect(github.state.comments[0].body).toMatch(/❌.*1 role gains/s);
    expect(git(result.checkout, 'rev-parse', 'HEAD')).toBe(on.sha);
    expect(git(result.checkout, 'status', '--porcelain')).toBe('');
  });

  it('is exit 2 if the head cannot be fetched, and the last pass is taken back', async () => {
    const { run, push, pullEvent, github } = await project({ 'a.json': role([]) });
    push('change', { 'a.json': role([TIGHT]) });
    const on = pullEvent();
    await run({ on });
    expect(github.state.comments[0].body).toContain('✅');
    on.payload.pull_request.head.sha = push('change', { 'a.json': role([WIDE]) });
    github.settings.gitDown = true;
    const result = await run({ on });
    expect([result.status, result.summary]).toEqual([2, expect.not.stringContaining('passed')]);
    expect(github.state.comments).toMatchObject([{ body: expect.stringMatching(/❌.*fetched/s) }]);
  });

  it('is the base under pull_request_target, and the merge is read as data', async () => {
    const { run, push, pullEvent, github, scratch } = await project({ 'a.txt': '' });
    push('change', { 'roles/a.json': role([TIGHT]), '.gitattributes': '* filter=x\n' });
    const base = push('main', { '.overreach.yml': `forbid: [${TIGHT}]\n` });
    const config = join(scratch, 'gitconfig');
    write(scratch, { gitconfig: `[filter "x"]\nsmudge = touch ${scratch}/ran\n` });
    const on = { ...pullEvent(), name: 'pull_request_target', sha: base };
    const result = await run({
      on,
      inputs: { paths: 'roles' },
      env: { GIT_CONFIG_GLOBAL: config },
    });
    expect([result.status, remarks(result)]).toEqual([1, []]);
    expect(ofKind(result, 'error')).toMatchObject([{ title: 'forbidden-operation' }]);
    expect(github.threads()).toMatchObject([{ path: 'roles/a.json' }]);
    expect(existsSync(join(scratch, 'ran'))).toBe(false);
  });

  it.each(['push', 'merge_group'])('gives way to the commit of a %s', async (name) => {
    const { run, push, event, origin } = await project({ 'a.json': role([TIGHT]) });
    const ref = git(origin, 'rev-parse', 'main');
    push('main', { 'a.json': role([WIDE]) });
    expect((await run({ on: event(name), ref })).status).toBe(1);
  });
});

describe.concurrent('a sparse checkout', () => {
  async function sparse() {
    const made = await project({ 'in/a.json': role([]), '.overreach.yml': `forbid: [${TIGHT}]\n` });
    made.push('change', { 'in/a.json': role([TIGHT]), 'out/b.json': role([WIDE], { Name: 'B' }) });
    return made;
  }
  const thin = (checkout) => git(checkout, 'sparse-checkout', 'set', '--no-cone', '/in/');
  /** As actions/checkout makes a sparse one: with the files left out of the objects too. */
  const partial = (checkout, origin) => {
    rmSync(checkout, { recursive: true });
    mkdirSync(checkout);
    git(origin, 'config', 'uploadpack.allowFilter', 'true');
    git(origin, 'config', 'uploadpack.allowAnySHA1InWant', 'true');
    git(checkout, 'init', '--quiet');
    git(checkout, 'remote', 'add', 'origin', `file://${origin}`);
    git(
      checkout,
      'fetch',
      '--quiet',
      '--depth=1',
      '--filter=blob:none',
      'origin',
      'refs/pull/1/merge',
    );
    thin(checkout);
    git(checkout, 'checkout', '--quiet', '--detach', 'FETCH_HEAD');
  };

  it.each([thin, partial])('is completed from the commit (%#)', async (leaveOut) => {
    const { run, origin } = await sparse();
    const prepare = (checkout) => {
      leaveOut(checkout, origin);
      write(checkout, { 'in/built.json': role([WIDE], { Name: 'Built' }) });
    };
    const result = await run({ prepare, inputs: QUIET });
    expect(erring(result).sort()).toEqual(['in/a.json', 'in/built.json', 'out/b.json']);
    expect(result.summary).not.toContain('.overreach.yml');
    expect(existsSync(join(result.checkout, 'out'))).toBe(false);
  });

  it('is exit 2 if the rest cannot be fetched', async () => {
    const { run, github, origin } = await sparse();
    github.settings.gitDown = true;
    const result = await run({ prepare: (checkout) => partial(checkout, origin), inputs: QUIET });
    expect([result.status, ...remarks(result)]).toEqual([2, expect.stringContaining('sparse')]);
  });
});

describe.concurrent('the base', () => {
  const inputs = { 'only-new': 'true', ...QUIET };

  it('is found in a SHA-256 repository', async () => {
    const { push, run } = await project({ 'old.json': role(['*']) }, 'sha256');
    push('change', { 'README.md': 'Hello\n' });
    const result = await run({ inputs });
    expect([result.status, result.commands]).toEqual([0, []]);
  });

  /** A pull request that leaves alone a submodule with an old finding. */
  async function withSubmodule() {
    const made = await project({ 'old.json': role(['*']) });
    const module = repository(join(made.scratch, 'module'), { 'a.json': role([WIDE]) });
    const allowed = ['-c', 'protocol.file.allow=always', 'submodule', '--quiet'];
    git(made.origin, ...allowed, 'add', module, 'roles');
    made.push('main', {});
    git(made.origin, 'branch', '--force', 'change');
    made.push('change', { 'README.md': 'Hello\n' });
    return { ...made, prepare: (checkout) => git(checkout, ...allowed, 'update', '--init') };
  }

  it("is found in another user's checkout, by a git that ignores -c safe.directory", async () => {
    const { run, scratch, prepare } = await withSubmodule();
    const real = execFileSync('sh', ['-c', 'command -v git']).toString().trim();
    const older = `#!/bin/sh
for word; do shift; case $word in safe.directory=*) word=a.b=c;; esac; set -- "$@" "$word"; done
exec ${real} "$@"\n`;
    write(scratch, { 'bin/git': older });
    chmodSync(join(scratch, 'bin/git'), 0o755);
    const PATH = `${join(scratch, 'bin')}:${process.env.PATH}`;
    const result = await run({
      inputs,
      prepare,
      env: { PATH, GIT_TEST_ASSUME_DIFFERENT_OWNER: 1 },
    });
    expect([result.status, result.commands, result.outputs.roles]).toEqual([0, [], '2']);
  });

  it('has its submodules in a copy too, and tells of one that is not checked out', async () => {
    const { run, push, prepare, pullEvent, origin } = await withSubmodule();
    const ref = git(origin, 'rev-parse', 'main');
    const on = { ...pullEvent(), name: 'pull_request_target' };
    const copied = await run({ on, ref, inputs, prepare });
    expect([copied.status, copied.outputs.roles]).toEqual([0, '2']);
    commit(join(origin, 'roles'), { 'a.json': role(['*']) });
    push('change', {});
    expect((await run({ inputs })).summary).toContain('submodule roles changes, but is not');
  });
});
