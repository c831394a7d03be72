import { UserError } from '../wording/user-error.js';
import { numeral } from '../wording/words.js';
import { Catalog } from './catalog.js';
import { type CatalogInfo, entriesOf, NAME, type Table, tableOf } from './entry.js';

const MAGIC = 'overreach-catalog';
const VERSION = 1;
/** The first letter of each mark, in the order of `MARKS`. */
const LETTERS = 'ucdb';
const LINE = new RegExp(`[${LETTERS}] ${NAME.source}(?=\\n|$)`, 'y');

/** Our own format: a header, a blank line, then a plane's letter and a name on each line. */
export function formatCatalog({ names, marks }: Table, info: CatalogInfo): string {
  const header = [
    `${MAGIC} ${VERSION}`,
    `source ${info.source.replace(/\s+/g, ' ')}`,
    `date ${info.date}`,
    `complete ${info.complete}`,
    `operations ${names.length}`,
  ];
  const lines = names.map((name, id) => `${LETTERS[marks[id]]} ${name}\n`);
  return `${header.join('\n')}\n\n${lines.join('')}`;
}

export function isOwnFormat(text: string): boolean {
  return text.startsWith(`${MAGIC} `);
}

interface Header {
  info: CatalogInfo;
  get(key: string): string;
  /** The offset and the number of the first operation's line. */
  bodyStart: number;
  firstLine: number;
}

function headerOf(text: string, file: string): Header {
  const end = text.indexOf('\n\n');
  const lines = text.slice(0, end < 0 ? 200 : end).split('\n');
  const get = (key: string): string =>
    lines
      .find((line) => line.startsWith(`${key} `))
      ?.slice(key.length)
      .trim() ?? '';
  if (get(MAGIC) !== String(VERSION)) {
    throw new UserError(
      `${file}:1: catalog format ${get(MAGIC)} is not one that this release reads; update Overreach`,
    );
  }
  const info = { source: get('source'), date: get('date'), complete: get('complete') === 'true' };
  return { info, get, bodyStart: end < 0 ? text.length : end + 2, firstLine: lines.length + 2 };
}

export function parseCatalog(written: string, file: string): Catalog {
  const text = written.includes('\r') ? written.replace(/\r\n?/g, '\n') : written;
  const { info, get, bodyStart, firstLine } = headerOf(text, file);
  const table = parseLines(text.slice(bodyStart).trimEnd(), file, firstLine);
  const promised = Number(get('operations'));
  if (table.names.length !== promised || promised === 0) {
    throw new UserError(
      `${file}: the catalog is cut short or was edited: it holds ` +
        `${numeral(table.names.length)} operations, and its header says ${numeral(promised || 0)}`,
    );
  }
  return new Catalog(table, info);
}

function parseLines(body: string, file: string, firstLine: number): Table {
  const names: string[] = [];
  const keys: string[] = [];
  const marks = new Uint8Array(body.length >>> 2);
  const lowerCase = body.toLowerCase();
  let sorted = true;
  let previous = '';
  for (let at = 0; at < body.length; at = LINE.lastIndex + 1) {
    LINE.lastIndex = at;
    if (!LINE.test(body))
      throw new UserError(`${file}:${firstLine + keys.length}: ${faultAt(body, at)}`);
    const name = body.slice(at + 2, LINE.lastIndex);
    const key = lowerCase.slice(at + 2, LINE.lastIndex);
    if (key <= previous) sorted = false;
    previous = key;
    marks[keys.length] = LETTERS.indexOf(body[at]);
    keys.push(key);
    names.push(name);
  }
  const table = { names, keys, marks: marks.slice(0, keys.length) };
  return sorted ? table : tableOf(entriesOf(table));
}

function faultAt(body: string, at: number): string {
  const [line] = body.slice(at, at + 100).split('\n');
  return /^[ucdb] /.test(line)
    ? `"${line.slice(2)}" is not the name of an operation`
    : 'expected c, d, b or u, a space, and an operation';
}
