import type { Fix } from '../../rules/finding.js';
import { lineAt, lineSpan, type Source, type Span, textOf } from '../../source/source.js';

export type Edit = Fix['edit'];

/** A literal with its quotes, and what stands around it. */
export interface Place {
  source: Source;
  start: number;
  end: number;
  quote: string;
  /** The rest of its line, on each side. */
  before: string;
  after: string;
  lineEnd: string;
}

/** The quote as it is written: plain, or doubled or escaped where the list is inside a string. */
const QUOTE = /^(?:""|''|(?:\\*|`)["'])/;
/** Enough of a very long line to tell what a literal is part of. */
const CONTEXT = 400;
export const COMMENT = /(?:^|\s)(?:#|\/\/).*$|(?:^|(?<=[\s,[]))\/\*.*?\*\//g;

export function placeOf({ source, start: from, end: to }: Span): Place {
  const { text } = source;
  const closing = QUOTE.exec(text.slice(to, to + 16))?.[0] ?? '';
  const quote = [closing, closing.slice(0, 1)].find((mark) => text.endsWith(mark, from)) ?? '';
  const [start, end] = [from - quote.length, to + quote.length];
  const line = lineSpan(source, lineAt(source, start));
  const near = text.slice(line.end, line.end + 2) || text.slice(0, line.start).slice(-2);
  return {
    source,
    start,
    end,
    quote,
    before: text.slice(Math.max(line.start, start - CONTEXT), start),
    after: text.slice(end, Math.min(line.end, end + CONTEXT)),
    lineEnd: /\r\n?|\n/.exec(near)?.[0] ?? '\n',
  };
}

/** The end of the code before a literal, without comments or white space. */
export function codeBefore({ source, start, before }: Place): string {
  const code = (text: string): string =>
    text
      .replace(COMMENT, '')
      .replace(/(?:\s|\\[nrt]|`[nrt]|\\$|`$)+$/, '')
      .trimEnd();
  let found = code(before);
  for (let line = lineAt(source, start) - 1; found === '' && line > 0; line--) {
    found = code(textOf(lineSpan(source, line)).slice(-CONTEXT));
  }
  return found;
}
