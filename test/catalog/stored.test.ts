import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { entriesOf, MARKS, tableOf } from '../../src/catalog/entry.js';
import { formatCatalog } from '../../src/catalog/format.js';
import { loadCatalog } from '../../src/catalog/load.js';
import { decode } from '../../src/source/encoding.js';
import { folder } from '../support/folder.js';

const info = { source: 'test', date: '2026-01-01', complete: true };
const open = (content) => loadCatalog('catalog.txt', () => {}, folder({ 'catalog.txt': content }));

describe('a stored catalog', () => {
  it('opens as it was written', async () => {
    const part = fc.constantFrom('a', 'Ab', 'B', 'b-c', 'c.d');
    const name = fc.array(part, { minLength: 2, maxLength: 4 }).map((parts) => parts.join('/'));
    const entries = fc.array(fc.record({ name, plane: fc.constantFrom(...MARKS) }), {
      minLength: 1,
    });
    const property = fc.asyncProperty(entries.map(tableOf), async (table) => {
      expect(entriesOf(await open(formatCatalog(table, info)))).toEqual(entriesOf(table));
    });
    await fc.assert(property, { seed: 7, numRuns: 50 });
  });

  const entries = Array.from({ length: 320 }, (_, i) => ({
    name: `A.B/t${i}/read`,
    plane: 'control',
  }));
  const text = formatCatalog(tableOf(entries), info);

  it.each([
    ['a name changed for one as long', text.replace('A.B/t10/', 'Z.Z/t10/')],
    ['a line added at the end', `${text.replace('ions 320', 'ions 321')}c A.A/t10/read\n`],
    ['other line ends', text.replaceAll('\n', '\r\n')],
    ['a byte-order mark', `\ufeff${text}`],
    ['UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['no last line end', text.trimEnd()],
  ])('opens whole with %s', async (_, edited) => {
    const catalog = await open(edited);
    const names = decode(Buffer.from(edited)).text.match(/(?<=^c )\S+/gm);
    expect(names.filter((each) => catalog.find(each.toLowerCase()) < 0)).toEqual([]);
    expect(catalog.size).toBe(names.length);
  });

  it.each([
    [text.replace('t10/read', 't10/\x1b[2J'), /catalog.txt:9: .* is not the name of an operation/],
    [text.replace('t10/', `${'t'.repeat(20_000)}/`), 'is not the name of an operation'],
    [text.replace(/c .*\n$/, ''), 'cut short'],
  ])('is refused when damaged (%#)', async (edited, cause) => {
    await expect(open(edited)).rejects.toThrow(cause);
  });

  it('is still read and written as in the frozen samples', async () => {
    const frozen = (file) => readFileSync(join(import.meta.dirname, 'fixtures', file), 'utf8');
    for (const file of ['format-1.txt', 'format-1-checksum.txt']) {
      const catalog = await open(frozen(file));
      expect(formatCatalog(catalog, catalog.info)).toBe(frozen('format-1.txt'));
    }
  });
});
