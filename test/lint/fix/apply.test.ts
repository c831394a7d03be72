import { chmodSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { applyFixes } from '../../../src/lint/fix/apply.js';
import { lint } from '../../../src/lint/lint.js';
import { encode } from '../../../src/source/encoding.js';
import { folder, role, write } from '../../support/folder.js';
import { APP, CATALOG, catalogOf, ENTRIES, fixed, granted, WIDE, WORK } from './world.js';

const text = (actions) => `${JSON.stringify(role(actions, { Description: 'Café' }), null, 2)}\n`;

describe('applying fixes', () => {
  it('tells what it did and the caveat, and lints again', async () => {
    const { before, after, notes, cwd } = await fixed({ 'a.json': text([WIDE]) });
    expect(after.findings).toEqual([]);
    expect(granted(after)).toEqual(granted(before));
    expect(notes).toEqual([
      'fixed 1 wildcard in a.json',
      'each role grants the same in the catalog of 2026-01-02; operations that Azure does not list may be lost',
    ]);
    expect(readdirSync(cwd)).toEqual(['a.json']);
  });

  it.each([
    ['utf-8', true],
    ['utf-16le', true],
    ['utf-16le', false],
    ['utf-16be', true],
    ['utf-32le', true],
    ['latin1', false],
  ])('keeps %s (byte-order mark: %s)', async (charset, bom) => {
    const bytes = (actions) => encode(text(actions), { charset, bom });
    const { read } = await fixed({ 'a.json': bytes([WIDE]) });
    expect(read('a.json', null)).toEqual(bytes([APP, WORK]));
  });

  it.skipIf(process.platform === 'win32')("keeps the file's mode", async () => {
    const cwd = folder({ 'a.json': text([WIDE]) });
    chmodSync(join(cwd, 'a.json'), 0o750);
    expect((await fixed({}, { cwd })).read('a.json')).toContain(APP);
    expect(statSync(join(cwd, 'a.json')).mode & 0o777).toBe(0o750);
  });

  it('changes nothing the second time, even where one fix makes another possible', async () => {
    const providers = (count, name) =>
      Array.from({ length: count }, (_, i) => ({
        name: `Microsoft.${name}${i}/a/read`,
        plane: 'control',
      }));
    const catalog = catalogOf([...providers(10, 'Ab'), ...providers(75, 'Ac')]);
    const files = { 'a.json': text(['Microsoft.A*/read', 'Microsoft.Ab*/read']) };
    const once = await fixed(files, { catalog });
    const written = once.read('a.json');
    expect(written).not.toContain('*');
    const twice = await fixed({}, { cwd: once.cwd, catalog });
    expect(twice.read('a.json')).toBe(written);
    expect(twice.notes).toEqual(['nothing to fix']);
  });

  it('never applies the narrower fix', async () => {
    const { read } = await fixed({ 'a.json': text([WIDE, 'Microsoft.Network/vnets/read']) });
    expect(read('a.json')).toContain(APP);
  });

  it('fixes only the findings that it is given', async () => {
    const cwd = folder({ 'a.json': text([WIDE]), 'b.json': text([WIDE]) });
    const result = await lint({ cwd, catalog: CATALOG });
    const after = await applyFixes({ ...result, findings: result.findings.slice(0, 1) });
    const wide = after.findings.filter(({ placed }) => placed);
    expect(wide.map(({ span }) => span.source.path)).toEqual(['b.json']);
  });
});

describe('a file is left as it is', () => {
  it('on a partial catalog', async () => {
    const catalog = catalogOf(ENTRIES, false);
    const { read, notes } = await fixed({ 'a.json': text([WIDE]) }, { catalog });
    expect(read('a.json')).toBe(text([WIDE]));
    expect(notes).toEqual([expect.stringMatching(/^nothing was fixed: a partial catalog/)]);
  });

  it('where the overreach is waived', async () => {
    const yaml = `Name: A\nActions:\n  - ${WIDE} # overreach-ignore: wildcard-overreach -- meant\n`;
    const { read, notes } = await fixed({ 'a.yml': yaml });
    expect(read('a.yml')).toBe(yaml);
    expect(notes).toEqual(['nothing to fix']);
  });

  it('where its bytes would not survive', async () => {
    const bytes = Buffer.from(`\ufeff${text([WIDE]).replace('é', '\ud800')}`, 'utf16le');
    const { read, notes } = await fixed({ 'a.json': bytes, 'b.json': text([WIDE]) });
    expect(read('a.json', null)).toEqual(bytes);
    expect(read('b.json')).toContain(APP);
    expect(notes.join()).toMatch(/not fixed: a.json:5: .* not valid utf-16le/);
  });

  it('where it has changed since it was read', async () => {
    const cwd = folder({ 'a.json': text([WIDE]) });
    const notes = [];
    const result = await lint({ cwd, catalog: CATALOG, note: (line) => notes.push(line) });
    write(cwd, { 'a.json': text([WIDE, APP]) });
    await applyFixes(result);
    expect(readFileSync(join(cwd, 'a.json'), 'utf8')).toBe(text([WIDE, APP]));
    expect(notes).toEqual(['not fixed: a.json:5: the file has changed since it was read']);
  });

  it('where a link leads out of the repository', async () => {
    const [cwd, outside] = [folder(), folder({ 'a.json': text([WIDE]) })];
    symlinkSync(join(outside, 'a.json'), join(cwd, 'link.json'));
    const { read, notes } = await fixed({}, { cwd, paths: ['link.json'] });
    expect(read('link.json')).toBe(text([WIDE]));
    expect(notes).toEqual(['not fixed: link.json:5: the file is outside the repository']);
  });
});
