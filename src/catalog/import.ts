import { basename } from 'node:path';
import type { Note } from '../wording/note.js';
import { today } from '../wording/today.js';
import { Catalog } from './catalog.js';
import { type CatalogInfo, type Entry, entriesOf, tableOf } from './entry.js';
import { noteIfFew } from './few-providers.js';
import { isOwnFormat, parseCatalog } from './format.js';
import { type Export, parseListings } from './listing.js';

/** One export from Azure, as it stands. */
export function catalogIn(given: Export, note: Note): Promise<Catalog> {
  const source = given.file === '-' ? 'standard input' : basename(given.file);
  return catalogOfExports([given], { source, date: dateIn([given]) ?? 'unknown' }, note);
}

/**
 * Exports merged onto a base, and onto any catalog of ours among them. The result has that
 * catalog's date, and is partial if it is: one provider's listing makes nothing complete.
 */
export async function importCatalog(
  exports: readonly Export[],
  base: Catalog | undefined,
  note: Note,
): Promise<Catalog> {
  const own = exports
    .filter(({ text }) => isOwnFormat(text))
    .map(({ text, file }) => parseCatalog(text, file));
  const bases = base ? [base, ...own] : own;
  const listings = exports.filter(({ text }) => !isOwnFormat(text));
  const date = dateIn(listings) ?? today();
  const catalogs =
    listings.length > 0
      ? [await catalogOfExports(listings, { source: 'imported', date }, note)]
      : [];
  const parts = [...bases, ...catalogs];
  const { info } = bases.find((catalog) => catalog.info.complete) ?? parts[0];
  const source =
    parts.length > 1 ? `${info.source.replace(/\+imported$/, '')}+imported` : info.source;
  const catalog = new Catalog(tableOf(latestOf(parts)), { ...info, source });
  noteIfFew(catalog, 'the catalog', note);
  return catalog;
}

/** Keeps every name, since Azure's listing omits some on some days. The last known plane wins. */
function latestOf(parts: Catalog[]): Iterable<Entry> {
  const byKey = new Map<string, Entry>();
  for (const entry of parts.flatMap(entriesOf)) {
    const key = entry.name.toLowerCase();
    if (entry.plane !== 'unknown' || !byKey.has(key)) byKey.set(key, entry);
  }
  return byKey.values();
}

async function catalogOfExports(
  exports: readonly Export[],
  info: Omit<CatalogInfo, 'complete'>,
  note: Note,
): Promise<Catalog> {
  const table = tableOf(await parseListings(exports, note));
  if (table.marks.every((mark) => mark === 0)) {
    note(
      'the listing does not say which operations are data actions, so each counts in both planes',
    );
  }
  return new Catalog(table, { ...info, complete: true });
}

/** An export carries no date, unless its file's name does. Of several, the oldest. */
function dateIn(exports: readonly Export[]): string | undefined {
  return exports.flatMap(({ file }) => /\d{4}-\d\d-\d\d/.exec(basename(file)) ?? []).sort()[0];
}
