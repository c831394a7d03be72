import { pipeline } from 'node:stream/promises';
import { type CsvDialect, csvDialect } from '../records/csv-dialect.js';
import { JsonRecords } from '../records/json-records.js';
import { causeOf, UserError } from '../wording/user-error.js';
import { fieldName, OPERATION_FIELDS } from './event.js';
import { piecesOf } from './pieces.js';

/** Far more than any event, and little enough to keep memory bounded on a file that is no log. */
const LONGEST_RECORD = 8 * 1024 * 1024;
/** REST pages, Event Hubs batches, and the Log Analytics query API. */
const ENVELOPES = ['value', 'records', 'tables', 'rows'];

/** A record is an event in any shape, or a string from a plain list. */
type Take = (record: unknown, line: number) => void;
type Pieces = AsyncIterable<string>;

/** Streams a file's records. Tells whether its last page names a next one. */
export async function readRecords(path: string, file: string, take: Take): Promise<boolean> {
  const rest = piecesOf(path, file);
  const first: string = (await rest.next()).value ?? '';
  const pieces = (async function* (): Pieces {
    yield first;
    yield* rest;
  })();
  try {
    if (/^\s*[[{]/.test(first)) return await readJson(pieces, file, take);
    const dialect = csvDialect(first);
    if (dialect.header.some((column) => OPERATION_FIELDS.includes(fieldName(column)))) {
      await readCsv(pieces, dialect, file, take);
    } else if (dialect.header.length > 1 && !/^#|\//.test(dialect.header[0])) {
      throw new UserError(
        `${file}:${dialect.headerLine}: no column names the operation; export OperationNameValue or Authorization`,
      );
    } else await readList(pieces, file, take);
    return false;
  } finally {
    await rest.return(undefined);
  }
}

async function readJson(pieces: Pieces, file: string, take: Take): Promise<boolean> {
  let continues = false;
  let table: { envelope?: string; columns: string[] } = { columns: [] };
  const reader = new JsonRecords(
    file,
    (record, line, envelope) => {
      if (Array.isArray(record)) {
        if (table.envelope !== envelope) table = { envelope, columns: columnsIn(envelope) };
        take(Object.fromEntries(table.columns.map((name, at) => [name, record[at]])), line);
      } else if (isEnvelope(record)) continues = Boolean(record.nextLink);
      else take(record, line);
    },
    { longest: LONGEST_RECORD, envelopes: ENVELOPES },
  );
  for await (const piece of pieces) reader.push(piece);
  reader.end();
  return continues;
}

function isEnvelope(record: unknown): record is { nextLink?: unknown } {
  return ENVELOPES.some((key) => Array.isArray((record as Record<string, unknown>)[key]));
}

/** Without columns a row names no operation, and is reported as such. */
function columnsIn(envelope: string | undefined): string[] {
  try {
    return JSON.parse(`${envelope}[]}`).columns.map(({ name }: { name: unknown }) => String(name));
  } catch {
    return [];
  }
}

async function readCsv(
  pieces: Pieces,
  dialect: CsvDialect,
  file: string,
  take: Take,
): Promise<void> {
  const { parse } = await import('csv-parse');
  const parser = parse({
    delimiter: dialect.delimiter,
    record_delimiter: ['\r\n', '\n', '\r'],
    from_line: dialect.headerLine,
    columns: (header: string[]) => header.map(fieldName),
    skip_empty_lines: true,
    // A line of spaces is empty too.
    trim: dialect.delimiter !== '\t',
    // What is separated by tabs is not quoted, though a cell may hold JSON.
    relax_quotes: dialect.delimiter === '\t',
    max_record_size: LONGEST_RECORD,
    on_record: (record, { lines }) => void take(record, lines),
  });
  try {
    await pipeline(pieces, parser.resume());
  } catch (error) {
    if (error instanceof UserError) throw error;
    const cause = causeOf(error).slice(0, 200);
    throw new UserError(
      `${file}:${parser.info.lines}: the CSV is cut short or malformed (${cause})`,
    );
  }
}

async function readList(pieces: Pieces, file: string, take: Take): Promise<void> {
  let held = '';
  let line = 0;
  const takeLine = (text: string): void => {
    line++;
    const name = text.replace(/(^|\s)#.*/s, '').trim();
    if (name) take(name, line);
  };
  for await (const piece of pieces) {
    const lines = (held + piece).split('\n');
    held = lines.pop() ?? '';
    lines.forEach(takeLine);
    if (held.length > LONGEST_RECORD) {
      throw new UserError(`${file}:${line + 1}: this is not a log or a list of operations`);
    }
  }
  takeLine(held);
}
