// Our format on disk. A checksum shows that the lines are still as we sorted them, so that a run
// can search them where they lie, in place of parsing every one.
import { crc32 } from 'node:zlib';
import type { Contents } from '../disk/files.js';
import { Catalog } from './catalog.js';
import { type CatalogInfo, NAME, type Table } from './entry.js';
import { formatCatalog, headerOf, LETTERS, parseCatalog } from './format.js';
import { PAGE, type Pages } from './rows.js';

/** Anyone can work out a checksum, so the names are still checked. Uncounted repeats are quicker. */
const LINES = new RegExp(
  `(?:[${LETTERS}] ${NAME.source.replace(/\{1,\d+\}/g, '+')}\\n){1,${PAGE}}`,
  'y',
);
/** Several times what real names come to. */
const LONGEST_PAGE = PAGE * 500;

export function storedCatalog(table: Table, info: CatalogInfo): string {
  const text = formatCatalog(table, info);
  const end = text.indexOf('\n\n');
  return `${text.slice(0, end)}\nchecksum ${crc32(text.slice(end))}${text.slice(end)}`;
}

/** A file that was edited, or has no checksum, is parsed whole. */
export function openCatalog({ bytes, text }: Contents, file: string): Catalog {
  const end = bytes.indexOf('\n\n');
  if (end < 0 || text.includes('\r')) return parseCatalog(text, file);
  const { info, get, bodyStart } = headerOf(text, file);
  const intact = get('checksum') === String(crc32(bytes.subarray(end)));
  const pages = intact && pagesOf(text, bodyStart);
  return pages && pages.size === Number(get('operations'))
    ? new Catalog(pages, info)
    : parseCatalog(text, file);
}

function pagesOf(text: string, bodyStart: number): Pages | undefined {
  const starts = [bodyStart];
  const heads: string[] = [];
  for (let at = bodyStart; at < text.length; at = LINES.lastIndex) {
    LINES.lastIndex = at;
    if (!LINES.test(text) || LINES.lastIndex - at > LONGEST_PAGE) return undefined;
    heads.push(text.slice(at + 2, text.indexOf('\n', at)).toLowerCase());
    starts.push(LINES.lastIndex);
  }
  if (heads.length === 0) return undefined;
  const lastPage = text.slice(starts[heads.length - 1], -1).split('\n');

  const read = (page: number, { names, keys, marks }: Table): void => {
    const end = starts[page + 1];
    for (let at = starts[page], id = page * PAGE; at < end; id++) {
      const name = text.slice(at + 2, text.indexOf('\n', at));
      names[id] = name;
      keys[id] = name.toLowerCase();
      marks[id] = LETTERS.indexOf(text[at]);
      at += name.length + 3;
    }
  };
  return { size: (heads.length - 1) * PAGE + lastPage.length, heads, read };
}
