import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { APP, ENTRIES, resource, WIDE, WORK } from '../lint/fix/world.js';
import { overreach } from '../support/cli.js';
import { folder, role } from '../support/folder.js';

const TSV = `operation\tplane\n${ENTRIES.map(({ name, plane }) => `${name}\t${plane}\n`).join('')}`;
const POOLS = ['read', 'write', 'delete'].map((verb) => `Microsoft.NetApp/pools/${verb}`);

function run(args, files, input = '') {
  const cwd = folder({ ...files, 'all.tsv': TSV });
  return { cwd, ...overreach([...args, '--catalog', 'all.tsv'], { cwd, input }) };
}

const minimal = (files) => JSON.parse(run(['minimize', '.', '-f', 'json'], files).stdout).roles;

describe('minimize', () => {
  it('prints each role at its shortest, and what it was checked against', () => {
    const actions = [...POOLS, WIDE, 'Microsoft.Nope/a/read', POOLS[0]];
    const { status, stdout } = run(['minimize', 'a.json'], { 'a.json': role(actions) });
    expect(status).toBe(0);
    expect(stdout).toBe(`a.json:1 "Example"
  4 patterns (was 6) for the same 5 operations
  actions:
    ${APP}
    Microsoft.NetApp/pools/*  # new: also grants what Azure adds here
    ${WORK}
    Microsoft.Nope/a/read  # kept: it matches nothing in this plane of the catalog

Checked against the catalog all.tsv; operations that Azure does not list may be lost.
`);
  });

  it('keeps the exclusions that bite or match nothing, and a wildcard too wide to replace', () => {
    const bites = 'Microsoft.Network/vnets/*/delete';
    const covered = 'Microsoft.Network/vnets/peers/delete';
    const NotActions = [bites, covered, APP, 'Microsoft.Netwrk/vnets/delete'];
    const [a, b] = minimal({
      'a.json': role(['Microsoft.Network/vnets/*', 'Microsoft.Network/vnets/read'], { NotActions }),
      'b.json': role(['Microsoft.Huge/ty*/read', 'Microsoft.Huge/type1/read']),
    });
    expect(a.permissions[0].actions).toEqual(['Microsoft.Network/vnets/*']);
    expect(a.permissions[0].notActions).toEqual([bites, 'Microsoft.Netwrk/vnets/delete']);
    expect(b.permissions[0].actions).toEqual(['Microsoft.Huge/ty*/read']);
    expect(b.kept[0].reason).toMatch(/too many to review/);
  });

  it('skips a role that is not wholly known', () => {
    const [only] = minimal({ 'a.tf': resource('A', `actions = concat(["${WIDE}"], data.a.b.c)`) });
    expect(only.skipped).toMatch(/cannot be known/);
    expect(only.permissions[0].actions).toEqual([WIDE]);
  });

  it('refuses a partial catalog', () => {
    const cwd = folder({ 'a.json': role([WIDE]) });
    const { status, stderr } = overreach(['minimize', 'a.json', '--catalog', 'bundled'], { cwd });
    expect([status, stderr]).toEqual([2, expect.stringMatching(/partial catalog/)]);
  });

  it('names a file that it cannot read, and still does the others', () => {
    const files = { 'a.json': role(POOLS), 'b.json': JSON.stringify(role(POOLS)).slice(0, -9) };
    const { status, stdout, stderr } = run(['minimize', '.'], files);
    expect(status).toBe(2);
    expect(stdout).toContain('Microsoft.NetApp/pools/*');
    expect(stderr).toContain('b.json:1');
  });
});

describe('lint --fix', () => {
  it('passes once the file is fixed', () => {
    const { status, cwd } = run(['lint', '--fix'], { 'a.json': role([WIDE]) });
    expect(status).toBe(0);
    expect(JSON.parse(readFileSync(join(cwd, 'a.json'), 'utf8'))).toEqual(role([APP, WORK]));
  });

  it('still fails on standard input, which it cannot rewrite', () => {
    const input = JSON.stringify(role([WIDE]));
    const { status, stdout, stderr } = run(['lint', '--fix', '-', '.'], { 'a.json': input }, input);
    expect(status).toBe(1);
    expect(stdout).toContain('<stdin>:1');
    expect(stderr).toMatch(/fixed 1 wildcard in a.json\n.*standard input cannot be rewritten/);
  });
});
