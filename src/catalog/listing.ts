import type { Note } from '../wording/note.js';
import { UserError } from '../wording/user-error.js';
import { counted, inProse, printable } from '../wording/words.js';
import { providerOf } from './catalog.js';
import { type Entry, NAME } from './entry.js';
import { type JsonListing, parseJsonListing } from './listing-json.js';
import { parseTableListing } from './listing-table.js';

export interface Export {
  file: string;
  text: string;
}

/** Far more than the providers have of their own, apart from their resource types. */
const FEWEST_IN_WHOLE = 10_000;
const WHOLE_NAME = new RegExp(`^${NAME.source}$`);

/** The operations in exports from Azure, which may be the pages of one listing. */
export async function parseListings(exports: readonly Export[], note: Note): Promise<Entry[]> {
  const listings: (JsonListing & { file: string })[] = [];
  for (const { file, text } of exports) {
    const listing = /^\s*[[{]/.test(text)
      ? parseJsonListing(text, file)
      : { entries: await parseTableListing(text, file) };
    listings.push({ ...listing, file, entries: screened(listing.entries, file, note) });
  }
  // Files of pages may come in any order, but one must be the last.
  const unfinished = listings.findLast(({ lastPage }) => lastPage === 'continues');
  if (unfinished && !listings.some(({ lastPage }) => lastPage === 'ends')) {
    throw new UserError(
      `${unfinished.file}: the listing is cut short: its last page has a nextLink; add the pages that follow`,
    );
  }
  const paged = listings.some(({ lastPage, entries }) => lastPage && entries.length > 0);
  const empty = listings.find(({ lastPage, entries }) => !entries.length && !(lastPage && paged));
  if (empty) throw new UserError(`${empty.file}: the listing holds no operations`);
  // Without them the REST API lists little more than `register/action`, and says nothing of it.
  const typeless = listings.find(({ hasTypes }) => hasTypes === false);
  if (typeless && !listings.some(({ hasTypes }) => hasTypes) && !isWholeAnyway(typeless)) {
    throw new UserError(
      `${typeless.file}: the listing has no resource types, and so lacks most operations; ` +
        'ask the REST API for $expand=resourceTypes, or use `az provider operation list`',
    );
  }
  return listings.flatMap(({ entries }) => entries);
}

/** A mirror may have moved the operations up to their providers, and a small provider has no types. */
function isWholeAnyway({ entries, lastPage }: JsonListing): boolean {
  if (entries.length >= FEWEST_IN_WHOLE) return true;
  const providers = new Set(entries.map(({ name }) => providerOf(name.toLowerCase())));
  return !lastPage && providers.size === 1 && entries.some(({ name }) => !/\/action$/i.test(name));
}

function screened(entries: Entry[], file: string, note: Note): Entry[] {
  const skipped = new Set<string>();
  const safe: Entry[] = [];
  for (const { name: written, plane } of entries) {
    const name = written.trim();
    if (WHOLE_NAME.test(name)) safe.push({ name, plane });
    else skipped.add(`"${printable(name.slice(0, 100))}"`);
  }
  if (skipped.size > 0) {
    const count = counted(entries.length - safe.length, 'name');
    note(`${file}: skipped ${count} that no operation can have: ${inProse([...skipped])}`);
  }
  return safe;
}
