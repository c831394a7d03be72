import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { entriesOf } from '../../src/catalog/entry.js';
import { formatCatalog } from '../../src/catalog/format.js';
import { loadCatalog } from '../../src/catalog/load.js';
import { overreach } from '../support/cli.js';
import { folder } from '../support/folder.js';
import { COMPLETE_CATALOG, hasListing, listedOperations } from '../support/shared.js';
import { csvOf, pagesOf, providersOf, rowsOf, utf16 } from './shapes.js';

const ENTRIES = [
  { name: 'Contoso.Mail/boxes/letters/parts/read', plane: 'data' },
  { name: 'Contoso.Mail/boxes/read', plane: 'both' },
  { name: 'Contoso.Mail/register/action', plane: 'control' },
  { name: 'Contoso.Shop/carts/text:check/action', plane: 'unknown' },
];

const json = (value) => JSON.stringify(value, null, 2);
const SHAPES = {
  'az provider operation list': (all) => json(providersOf(all)),
  'az provider operation show, for each provider': (all) => providersOf(all).map(json).join('\n'),
  'REST pages in a row': (all) => pagesOf(all).join(''),
  'REST pages in a list': (all) => `[${pagesOf(all)}]`,
  'PowerShell JSON in UTF-16': (all) => utf16(json(rowsOf(all))),
  "PowerShell 5's wrapped JSON": (all) => json({ value: rowsOf(all), Count: all.length }),
  'PowerShell CSV': (all) => csvOf(all),
  'PowerShell 5 CSV in UTF-16': (all) => utf16(`#TYPE Some.Class\r\n${csvOf(all, ';')}`),
  'a table of planes': (all) =>
    `operation\tplane\n${all.map(({ name, plane }) => `${name}\t${plane}\n`).join('')}`,
};

async function load(content, notes = []) {
  return loadCatalog('listing', (note) => notes.push(note), folder({ listing: content }));
}

describe('a listing', () => {
  it.each(Object.entries(SHAPES))('is read from %s', async (_, write) => {
    expect(entriesOf(await load(write(ENTRIES)))).toEqual(ENTRIES);
  });

  it.skipIf(!hasListing).each(Object.entries(SHAPES))(
    'of all Azure comes back the same from %s',
    async (_, write) => {
      const rows = listedOperations();
      const imported = await load(write(rows.map((row) => ({ ...row, name: row.operation }))));
      const original = await loadCatalog(COMPLETE_CATALOG, () => {});
      expect(imported.names).toHaveLength(rows.length);
      const { info } = original;
      expect(formatCatalog(imported, info) === formatCatalog(original, info)).toBe(true);
    },
  );

  it('counts a name once, whatever its letter case or the space around it', async () => {
    const names = ['Contoso.Shop/carts/read', ' CONTOSO.SHOP/CARTS/READ '];
    const catalog = await load(names.map((Operation) => ({ Operation, IsDataAction: false })));
    expect(entriesOf(catalog)).toEqual([{ name: names[0], plane: 'control' }]);
  });

  it('says so when it gives no planes', async () => {
    const notes = [];
    await load({ Operation: 'Contoso.Shop/carts/read' }, notes);
    expect(notes[0]).toContain('each counts in both planes');
  });

  it('loses the names that are not safe to store or print, and says which', async () => {
    const bad = ['A.B/x\nc A.B/forged/read', 'A.B/\x1b[2J/read', 'A.B/a b/read', 'A.B/*', ''];
    const notes = [];
    const operations = [...bad, 'A.B/c/read'].map((name) => ({ name, isDataAction: false }));
    expect((await load({ name: 'A.B', operations }, notes)).names).toEqual(['A.B/c/read']);
    expect(notes[0]).toContain('skipped 5 names that no operation can have: "A.B/x<U+000A>c A.B');
  });

  it.each([
    ['nothing', '', 'holds no operations'],
    ['an empty list', '[]', 'holds no operations'],
    ['an empty page', '{"value":[]}', 'holds no operations'],
    ['a header alone', 'Operation,IsDataAction\n', 'holds no operations'],
    ['cut JSON', json(providersOf(ENTRIES)).slice(0, -1), 'cut short'],
    ['a cut second page', pagesOf(ENTRIES).join('\n').slice(0, -20), 'cut short'],
    ['a last page that names a next', pagesOf(ENTRIES)[0], 'its last page has a nextLink'],
    ['a row cut in its quotes', csvOf(ENTRIES).slice(0, -15), 'cut short'],
    ['a row cut after a comma', csvOf(ENTRIES).slice(0, -4), 'cut short'],
    ['a row cut in its name', 'operation\tplane\nA.B/c/read\tdata\nA.B/d', 'listing:3: the row'],
    ['a row cut in its plane', 'Operation,IsDataAction\nA.B/c/read,Fal', '"Fal" names no plane'],
    ['an error', `${pagesOf(ENTRIES)[1]}{"error":{"code":"Throttled"}}`, 'error, "Throttled"'],
    ['flattened JSON', '{"operations":["@{name=A.B/c/read}"]}', 'flattened'],
    ['a role', '{"Name":"R","Actions":["*"]}', 'not a listing'],
    ['a web page', '<html>Sign in</html>', 'not a catalog'],
    ['endless nesting', '['.repeat(100_000), 'nested too deeply'],
  ])('is refused if it is %s', async (_, content, cause) => {
    await expect(load(content)).rejects.toMatchObject({
      name: 'UserError',
      message: expect.stringContaining(cause),
    });
  });
});

describe('catalog format 1', () => {
  const sample = readFileSync(join(import.meta.dirname, 'fixtures/format-1.txt'), 'utf8');

  it('is still read and written', async () => {
    const catalog = await load(sample);
    expect(catalog.info).toEqual({ source: 'sample', date: '2026-01-15', complete: true });
    expect(entriesOf(catalog)).toEqual([
      { name: 'Contoso.Shop/carts/items/read', plane: 'data' },
      { name: 'Contoso.Shop/carts/read', plane: 'control' },
      { name: 'Contoso.Shop/orders/read', plane: 'both' },
      { name: 'Contoso.Shop/orders/write', plane: 'unknown' },
    ]);
    expect(formatCatalog(catalog, catalog.info)).toBe(sample);
  });

  it.each([
    [sample.replace('catalog 1', 'catalog 2'), 'update Overreach'],
    [sample.replace(/u .*\n/, ''), 'cut short'],
    [sample.replace('orders/write', 'orders/\x1b[2J'), 'is not the name of an operation'],
    [sample.replace('orders/write', 'o'.repeat(801)), 'is not the name of an operation'],
  ])('is refused when newer or damaged (%#)', async (content, cause) => {
    await expect(load(content)).rejects.toThrow(cause);
  });
});

describe('catalog import', () => {
  const header = (text) => text.slice(0, text.indexOf('\n\n'));

  it('joins pages from files and standard input, in any order', async () => {
    const [first, last] = pagesOf(ENTRIES);
    const cwd = folder({ 'last-2026-03-04.json': last });
    const args = ['catalog', 'import', 'last-2026-03-04.json', '-', '--output', 'out.txt'];
    expect(overreach(args, { cwd, input: utf16(first) }).status).toBe(0);
    const catalog = await loadCatalog('out.txt', () => {}, cwd);
    expect(entriesOf(catalog)).toEqual(ENTRIES);
    expect(catalog.info).toEqual({ source: 'imported', date: '2026-03-04', complete: true });
  });

  it('merges a provider onto a base, whose date it keeps', () => {
    const base = join(import.meta.dirname, 'fixtures/format-1.txt');
    const input = json(
      providersOf([
        { name: 'Contoso.Shop/carts/delete', plane: 'control' },
        { name: 'Contoso.Shop/carts/read', plane: 'unknown' },
        { name: 'Contoso.Shop/orders/write', plane: 'data' },
      ])[0],
    );
    const { stdout } = overreach(['catalog', 'import', '-', '--catalog', base], { input });
    expect(header(stdout)).toContain('date 2026-01-15\ncomplete true\noperations 5');
    expect(stdout).toContain('c Contoso.Shop/carts/delete\n');
    expect(stdout).toContain('c Contoso.Shop/carts/read\n');
    expect(stdout).toContain('d Contoso.Shop/orders/write\n');
    expect(overreach(['catalog', 'import', base, '-'], { input }).stdout).toBe(stdout);
  });

  it('leaves a partial base partial', () => {
    const input = csvOf(ENTRIES);
    const { stdout } = overreach(['catalog', 'import', '-', '--catalog', 'bundled'], { input });
    expect(header(stdout)).toContain('complete false');
    expect(stdout).toContain('c Contoso.Mail/register/action\n');
    expect(overreach(['catalog', 'import', '-'], { input: stdout }).stdout).toBe(stdout);
  });

  it('writes nothing if one export is cut short', () => {
    const cwd = folder({ 'a.csv': csvOf(ENTRIES), 'b.json': '[{"name":' });
    const run = overreach(['catalog', 'import', 'a.csv', 'b.json', '-o', 'out.txt'], { cwd });
    expect(run).toMatchObject({ status: 2, stderr: 'error: b.json:1: the JSON is cut short\n' });
    expect(existsSync(join(cwd, 'out.txt'))).toBe(false);
  });
});
