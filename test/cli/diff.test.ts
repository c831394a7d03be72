import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { overreach } from '../support/cli.js';
import { folder, role, write } from '../support/folder.js';
import { commit, git, repository } from '../support/git.js';

const [READ, WRITE, DELETE] = ['read', 'write', 'delete'].map(
  (v) => `Microsoft.Compute/disks/${v}`,
);

/** `main` has gained DELETE since `change` left it; `change`, which is checked out, gained WRITE. */
function forked() {
  const cwd = repository(folder(), { 'a.json': role([READ]) });
  git(cwd, 'branch', 'change');
  commit(cwd, { 'a.json': role([READ, DELETE]) });
  git(cwd, 'switch', '--quiet', 'change');
  commit(cwd, { 'a.json': role([READ, WRITE]) });
  return cwd;
}

const rolesOf = (cwd, ...args) =>
  JSON.parse(overreach(['diff', ...args, '--format', 'json'], { cwd }).stdout).roles;

describe('overreach diff', () => {
  it('compares two refs, or a branch with where it began', () => {
    const cwd = forked();
    const both = { name: 'Example', file: 'a.json', gained: [WRITE] };
    expect(rolesOf(cwd, 'main', 'change')).toMatchObject([{ ...both, lost: [DELETE] }]);
    expect(rolesOf(cwd, 'main...change')).toMatchObject([{ ...both, lost: [] }]);
  });

  it('compares a ref with the working tree, and leaves that and the index alone', () => {
    const cwd = forked();
    write(cwd, { 'a.json': role([WRITE]) });
    const { status, stdout } = overreach(['diff', 'HEAD'], { cwd });
    expect([status, stdout]).toEqual([0, expect.stringContaining(`    - ${READ}\n`)]);
    expect(git(cwd, 'status', '--porcelain')).toBe(' M a.json');
  });

  it('does not take a role that is now ignored as removed', () => {
    const cwd = forked();
    write(cwd, { '.gitignore': 'a.json\n' });
    git(cwd, 'rm', '--quiet', '--cached', 'a.json');
    const { stdout } = overreach(['diff', 'HEAD', '--format', 'markdown'], { cwd });
    expect(stdout).toContain('1 role is no longer checked');
  });

  it('compares two files or two folders, outside any repository', () => {
    const cwd = folder({ 'old/a.json': role([READ]), 'new/b.json': role([READ, WRITE]) });
    expect(rolesOf(cwd, 'old', 'new')).toMatchObject([{ gained: [WRITE], lost: [] }]);
    expect(rolesOf(cwd, 'new/b.json', 'old/a.json')).toMatchObject([{ lost: [WRITE] }]);
  });

  it.each([
    [['nowhere'], 'names no commit'],
    [['--', '--all'], 'names no commit'],
    [['main', 'a.json'], 'not one of each'],
    [['main', 'nowhere'], 'neither a git ref nor a file'],
  ])('refuses %j in plain words', (args, words) => {
    const { status, stderr } = overreach(['diff', ...args], { cwd: forked() });
    expect([status, stderr]).toEqual([2, expect.stringContaining(words)]);
  });
});

it('lint --base names a broken file in the diff, even if that rule is off', () => {
  const config = 'rules:\n  unreadable-file: "off"\n';
  const cwd = repository(folder(), { 'a.json': role([READ]), '.overreach.yml': config });
  write(cwd, { 'a.json': JSON.stringify(role([READ])).slice(0, -9) });
  const { stdout } = overreach(['lint', '--base', 'main', '-f', 'markdown'], { cwd });
  expect(stdout).toContain('**1 file could not be fully compared.**');
});

it('lint --base fails only on what is new, and shows the diff in Markdown', () => {
  const cwd = repository(folder(), { 'old.json': role(['*']) });
  expect(overreach(['lint', '--base', 'main'], { cwd }).status).toBe(0);
  write(cwd, { 'new.json': role(['Microsoft.Net*ps/delete'], { Name: 'New' }) });
  const { status, stdout } = overreach(['lint', '--base', 'main', '-f', 'markdown'], { cwd });
  expect(status).toBe(1);
  expect(stdout).toMatch(/`New` \(new\).*\| ❌&nbsp;error \|.*`new.json:5`/s);
  expect(stdout).not.toContain('old.json');
});

it('lint --base --fix mends only what is new, and shows the diff', () => {
  const wide = role(['Microsoft.Net*ps/delete']);
  const names = ['Microsoft.Network/groups/delete', 'Microsoft.NetApp/backups/delete'];
  const catalog = `operation\tplane\n${names.map((name) => `${name}\tcontrol\n`).join('')}`;
  const cwd = repository(folder(), { 'old.json': wide, 'catalog.tsv': catalog });
  write(cwd, { 'new.json': { ...wide, Name: 'New' } });
  const args = ['lint', '--base', 'main', '--fix', '--catalog', 'catalog.tsv'];
  const { status, stdout } = overreach(args, { cwd });
  const actionsIn = (file) => JSON.parse(readFileSync(join(cwd, file), 'utf8')).Actions;
  expect(actionsIn('new.json').sort()).toEqual(names.sort());
  expect(actionsIn('old.json')).toEqual(wide.Actions);
  expect(stdout).toContain('1 role gains 2 operations');
  expect(status).toBe(0);
});

it('lint --base keeps the diff of a new Owner short, and counts what it leaves out', () => {
  const cwd = repository(folder(), { 'old.json': role([READ]) });
  write(cwd, { 'new.json': role(['*'], { Name: 'New' }) });
  const { stdout } = overreach(['lint', '--base', 'main'], { cwd });
  expect(stdout).toMatch(/^ {2}and \d+ more providers$/m);
  expect(stdout.split('\n').length).toBeLessThan(120);
});
