import { csvDialect } from '../records/csv-dialect.js';
import { causeOf, UserError } from '../wording/user-error.js';
import type { Entry, Mark } from './entry.js';

/** By the column's name, then by what a cell says. */
const PLANES: Record<string, Map<string, Mark>> = {
  plane: new Map(['control', 'data', 'both', 'unknown'].map((mark) => [mark, mark as Mark])),
  isdataaction: new Map([
    ['true', 'data'],
    ['false', 'control'],
    ['', 'unknown'],
  ]),
};

interface Row {
  cells: string[];
  line: number;
}

/** `Get-AzProviderOperation` as CSV, or a table of operations and planes. */
export async function parseTableListing(text: string, file: string): Promise<Entry[]> {
  if (text.trim() === '') return [];
  const { header, delimiter, headerLine } = csvDialect(text);
  const nameAt = header.indexOf('operation');
  if (nameAt < 0 || header.length < 2) {
    throw new UserError(`${file}:1: not a catalog; docs/catalog.md names the shapes that are read`);
  }
  const planeAt = header.findIndex((column) => Object.hasOwn(PLANES, column));
  const rows = await rowsOf(text, file, delimiter, headerLine);
  // A file that is cut just after a delimiter still has the right number of cells.
  const cutAt = text.endsWith(delimiter) ? rows.at(-1) : undefined;
  return rows.map((row) => {
    const { cells, line } = row;
    if (cells.length !== header.length || row === cutAt) {
      throw new UserError(`${file}:${line}: the row is cut short, or has too many cells`);
    }
    const plane =
      planeAt < 0 ? 'unknown' : PLANES[header[planeAt]].get(cells[planeAt].trim().toLowerCase());
    if (plane) return { name: cells[nameAt], plane };
    throw new UserError(`${file}:${line}: "${cells[planeAt].slice(0, 40)}" names no plane`);
  });
}

async function rowsOf(
  text: string,
  file: string,
  delimiter: string,
  headerLine: number,
): Promise<Row[]> {
  // With nothing quoted, splitting is right and several times as fast.
  if (!text.includes('"')) {
    return text
      .split(/\r\n?|\n/)
      .map((line, index) => ({ cells: line.split(delimiter), line: index + 1 }))
      .filter(({ cells, line }) => line > headerLine && (cells.length > 1 || cells[0] !== ''));
  }
  const { parse } = await import('csv-parse/sync');
  const rows: Row[] = [];
  try {
    parse(text, {
      delimiter,
      record_delimiter: ['\r\n', '\n', '\r'],
      from_line: headerLine + 1,
      relax_column_count: true,
      skip_empty_lines: true,
      on_record: (cells: string[], { lines }) => void rows.push({ cells, line: lines }),
    });
  } catch (error) {
    throw new UserError(`${file}: the listing is cut short or is not CSV (${causeOf(error)})`);
  }
  return rows;
}
