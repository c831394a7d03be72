import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Catalog } from '../../src/catalog/catalog.js';
import { entriesOf, MARKS, tableOf } from '../../src/catalog/entry.js';
import { PAGE } from '../../src/catalog/rows.js';
import { openCatalog, storedCatalog } from '../../src/catalog/stored.js';
import { globOf } from '../../src/pattern/glob.js';
import { decode } from '../../src/source/encoding.js';

const info = { source: 'test', date: '2026-01-01', complete: true };
const open = (content) => {
  const bytes = Buffer.from(content);
  return openCatalog({ bytes, text: decode(bytes).text }, 'catalog.txt');
};
const numbered = (count) =>
  tableOf(Array.from({ length: count }, (_, i) => ({ name: `A.B/t${i}/read`, plane: 'control' })));
const withNewChecksum = (text) =>
  text.replace(/checksum \d+/, `checksum ${crc32(text.slice(text.indexOf('\n\n')))}`);

describe('a stored catalog', () => {
  const part = fc.constantFrom('a', 'Ab', 'B', 'b-c', 'c.d');
  const name = fc.array(part, { minLength: 2, maxLength: 4 }).map((parts) => parts.join('/'));
  const entries = fc.array(fc.record({ name, plane: fc.constantFrom(...MARKS) }), {
    minLength: 1,
    maxLength: 8 * PAGE,
    size: 'max',
  });

  it('answers as a parsed one does, whichever pages it has read', () => {
    const ask = (catalog, [text, from, to, plane]) => {
      const ids = catalog.match(globOf(`${text.slice(0, from)}*${text.slice(from + to)}`), plane);
      const named = catalog.find(text.toLowerCase());
      return [named, ids.map((id) => [catalog.nameAt(id), catalog.providerAt(id)])];
    };
    const question = fc.tuple(name, fc.nat(8), fc.nat(8), fc.constantFrom('control', 'data'));
    const property = fc.property(entries, fc.array(question), (listed, questions) => {
      const parsed = new Catalog(tableOf(listed), info);
      const paged = open(storedCatalog(parsed, info));
      for (const each of questions) expect(ask(paged, each)).toEqual(ask(parsed, each));
      expect(entriesOf(paged)).toEqual(entriesOf(parsed));
    });
    fc.assert(property, { seed: 7, numRuns: 150 });
  });

  it.each([1, PAGE - 1, PAGE, PAGE + 1, 2 * PAGE])('finds each of %i operations', (count) => {
    const table = numbered(count);
    const text = storedCatalog(table, info);
    expect(table.keys.map((key) => open(text).find(key))).toEqual([...table.keys.keys()]);
    expect([open(text).find('a'), open(text).find('z')]).toEqual([-1, -1]);
  });

  const table = numbered(10 * PAGE);
  const text = storedCatalog(table, info);

  it('reads only the pages that it is asked about', () => {
    const catalog = open(text);
    catalog.find(table.keys[PAGE + 3]);
    expect(Object.keys(catalog.within(0, 0).keys)).toHaveLength(PAGE);
  });

  it.each([
    ['a name changed for one as long', text.replace('A.B/t10/', 'Z.Z/t10/')],
    ['a line added at the end', `${text.replace('ions 320', 'ions 321')}c A.A/t10/read\n`],
    ['other line ends', text.replaceAll('\n', '\r\n')],
    ['a byte-order mark', `\ufeff${text}`],
    ['UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['no last line end', text.trimEnd()],
  ])('opens whole with %s', (_, edited) => {
    const catalog = open(edited);
    const names = decode(Buffer.from(edited)).text.match(/(?<=^c )\S+/gm);
    expect(names.filter((each) => catalog.find(each.toLowerCase()) < 0)).toEqual([]);
    expect(catalog.size).toBe(names.length);
  });

  it.each([
    [text.replace('t10/read', 't10/\x1b[2J'), /catalog.txt:10: .* is not the name of an operation/],
    [text.replace('t10/', `${'t'.repeat(20_000)}/`), 'is not the name of an operation'],
    [text.replace(/c .*\n$/, ''), 'cut short'],
  ])('is refused when damaged, even with a right checksum (%#)', (edited, cause) => {
    expect(() => open(withNewChecksum(edited))).toThrow(cause);
  });

  it('is still read and written as in the frozen sample', () => {
    const frozen = (file) => readFileSync(join(import.meta.dirname, 'fixtures', file), 'utf8');
    const plain = open(frozen('format-1.txt'));
    expect(entriesOf(open(frozen('format-1-checksum.txt')))).toEqual(entriesOf(plain));
    expect(storedCatalog(plain, plain.info)).toBe(frozen('format-1-checksum.txt'));
  });
});
