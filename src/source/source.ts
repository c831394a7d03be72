import { stretchAt } from '../collections/sorted.js';
import { compareText } from '../wording/words.js';
import { type Encoding, UTF8 } from './encoding.js';

/** A decoded file. */
export interface Source {
  /** Relative to the working directory, with `/`. */
  path: string;
  text: string;
  encoding: Encoding;
}

/** A stretch of a source, as offsets into its text. `end` is exclusive. */
export interface Span {
  source: Source;
  start: number;
  end: number;
}

/** Lines and columns count from 1, in UTF-16 units. `endColumn` is exclusive. */
interface Location {
  file: string;
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

const startsBySource = new WeakMap<Source, number[]>();

function lineStarts(source: Source): number[] {
  let starts = startsBySource.get(source);
  if (!starts) {
    starts = [0];
    const lineEnd = /\r\n?|\n/g;
    while (lineEnd.test(source.text)) starts.push(lineEnd.lastIndex);
    startsBySource.set(source, starts);
  }
  return starts;
}

export function lineAt(source: Source, offset: number): number {
  return stretchAt(lineStarts(source), offset) + 1;
}

export function locate({ source, start, end }: Span): Location {
  const starts = lineStarts(source);
  const line = lineAt(source, start);
  const endLine = lineAt(source, end);
  return {
    file: source.path,
    line,
    column: start - starts[line - 1] + 1,
    endLine,
    endColumn: end - starts[endLine - 1] + 1,
  };
}

/** A whole line, without its line end. */
export function lineSpan(source: Source, line: number): Span {
  const { text } = source;
  const starts = lineStarts(source);
  const start = starts[line - 1] ?? text.length;
  let end = starts[line] ?? text.length;
  while (end > start && (text[end - 1] === '\n' || text[end - 1] === '\r')) end--;
  return { source, start, end };
}

export function fileNameOf({ path }: Source): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

/** "roles/a.json:12". */
export function fileAndLine({ source, start }: Span): string {
  return `${source.path}:${lineAt(source, start)}`;
}

/** "line 12" in the same file as `seenFrom`, and else with the file's path. */
export function lineFrom(span: Span, seenFrom: Span): string {
  const isSameFile = span.source.path === seenFrom.source.path;
  return isSameFile ? `line ${lineAt(span.source, span.start)}` : fileAndLine(span);
}

export function startOf(source: Source): Span {
  return { source, start: 0, end: 0 };
}

/** The place of a file whose text is not at hand. */
export function unreadFile(path: string): Span {
  return startOf({ path, text: '', encoding: UTF8 });
}

export function wholeOf(source: Source): Span {
  return { source, start: 0, end: source.text.length };
}

export function firstLineOf(span: Span): Span {
  return { ...span, end: span.start + textOf(span).search(/[\r\n]|$/) };
}

export function textOf({ source, start, end }: Span): string {
  return source.text.slice(start, end);
}

/** The same for two spans that cover the same stretch of the same file. */
export function spanKey({ source, start, end }: Span): string {
  return `${start}:${end}:${source.path}`;
}

export function compareSpans(a: Span, b: Span): number {
  return compareText(a.source.path, b.source.path) || a.start - b.start;
}
