import { LIMITS, LimitError, NESTS_TOO_DEEP } from '../../values/limits.js';
import { numeral } from '../../wording/words.js';

export interface Token {
  /** A `template` is a string with a part that is filled in. */
  kind: 'word' | 'string' | 'template' | 'mark' | 'group';
  /** A string's is without its quotes, and a group's is its opening bracket. */
  text: string;
  start: number;
  end: number;
  startsLine: boolean;
  /** What a group holds. Empty for the rest. */
  inner: Token[];
  /** The group that holds it, and where. */
  parent?: Token;
  index: number;
}

export type Dialect = 'python' | 'csharp' | 'other';

const COMMENT = { python: /#.*/y, other: /\/\/.*|\/\*[\s\S]*?(?:\*\/|$)/y };
const WORD = /[\w$\u0080-\uffff]+/y;
const MARK = /[=!<>]==?|[:+|]=|=>|\.\.\.?|\?\.|\S/y;
const QUOTE = /([rbfu]{0,2}|[$@]{1,4})("""|'''|["'`])/iy;
/** Where a slash starts a regular expression, in which a quote opens nothing. */
const BEFORE_REGEX = /^(?:[=,:!&|?;]|=>|return)$/;
const REGEX = /\/(?:[^\\/[\n]|\\.|\[(?:[^\\\]\n]|\\.){0,200}\]){1,500}\//y;
/** Alone, or after the command that takes it. */
const JSON_IN_STRING = /^(\s*(?:az role definition [^{]{0,200})?)(?:\[\s*)?\{{1,2}\s*\\?"/;
const CLOSING: Record<string, string> = { '(': ')', '[': ']', '{': '}' };
const NONE: Token[] = [];

/** A program as one group of tokens, nested by its brackets. Any text gives some result. */
export function tokenize(text: string, dialect: Dialect): Token {
  const root = { ...tokenAt('group', '', 0, text.length), inner: [] };
  const scan: Scan = { text, dialect, open: [root], count: 0, startsLine: true };
  scanRange(scan, 0, text.length);
  return root;
}

interface Scan {
  text: string;
  dialect: Dialect;
  open: Token[];
  count: number;
  startsLine: boolean;
  /** In JSON that a string holds, whose quotes may be escaped. */
  inString?: boolean;
}

function scanRange(scan: Scan, from: number, to: number): void {
  const { text, dialect } = scan;
  const comment = COMMENT[dialect === 'python' ? 'python' : 'other'];
  for (let at = from; at < to; ) {
    if (scan.inString && text[at] === '\\') {
      at += text[at + 1] === '"' ? 1 : 2;
      continue;
    }
    if (text[at] <= ' ') {
      scan.startsLine ||= text[at] === '\n' || text[at] === '\r';
      at++;
      continue;
    }
    const skipped = match(comment, text, at) ?? regexAt(scan, at);
    const quote = skipped ? null : match(QUOTE, text, at);
    if (skipped) at += skipped[0].length;
    else if (quote) at = scanString(scan, at, quote, to);
    else at = scanPlain(scan, at);
  }
}

function match(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

function regexAt({ text, open, dialect }: Scan, at: number): RegExpExecArray | null {
  if (text[at] !== '/' || dialect !== 'other') return null;
  const before = open[open.length - 1].inner.at(-1);
  return !before || BEFORE_REGEX.test(before.text) ? match(REGEX, text, at) : null;
}

function scanPlain(scan: Scan, at: number): number {
  const { text, open } = scan;
  const word = match(WORD, text, at);
  const written = (word ?? match(MARK, text, at))?.[0] ?? text[at];
  const end = at + written.length;
  if (!word && written in CLOSING) {
    const group = { ...tokenAt('group', written, at, text.length), inner: [] };
    add(scan, group);
    if (open.push(group) > LIMITS.nesting) throw new LimitError(NESTS_TOO_DEEP, at);
  } else if (!word && ')]}'.includes(written)) {
    const depth = open.findLastIndex((group) => CLOSING[group.text] === written);
    if (depth > 0) for (const group of open.splice(depth)) group.end = end;
    scan.startsLine = false;
  } else add(scan, tokenAt(word ? 'word' : 'mark', written, at, end));
  return end;
}

function scanString(scan: Scan, at: number, [whole, prefix, quote]: string[], to: number): number {
  const { text, dialect } = scan;
  const verbatim = prefix.includes('@');
  // In C#, `@"""` opens a string that starts with a doubled quote.
  const mark = verbatim ? quote[0] : quote;
  const start = at + whole.length - (quote.length - mark.length);
  const long = verbatim || mark.length > 1 || mark === '`';
  let end = start;
  for (; end < to; end++) {
    if (scan.inString && text.startsWith('\\"', end)) break;
    if (verbatim && text.startsWith('""', end)) end++;
    else if (text.startsWith(mark, end) || (!long && text[end] === '\n')) break;
    // A raw string of Go's may end in a backslash.
    else if (text[end] === '\\' && !verbatim && !/^`[\s,)]/.test(text.slice(end + 1, end + 3)))
      end++;
  }
  end = Math.min(end, to);
  const content = text.slice(start, end);
  const json = scan.inString ? null : JSON_IN_STRING.exec(content);
  if (json && !verbatim) {
    const opening = start + json[1].length;
    add(scan, tokenAt('template', json[1], start, opening));
    scanJson(scan, opening, end);
  } else {
    const filled = /[f$]/i.test(prefix) ? '{' : mark === '`' && dialect === 'other' ? '${' : '\\';
    const kind = content.includes(filled) || content.includes('\\') ? 'template' : 'string';
    add(scan, tokenAt(kind, content, start, end));
  }
  if (scan.inString && text.startsWith('\\"', end)) return end + 2;
  return text.startsWith(mark, end) ? end + mark.length : end;
}

/** JSON in a string is read as if it were written in the program. */
function scanJson(scan: Scan, start: number, end: number): void {
  const group = { ...tokenAt('group', '"', start, end), inner: [] };
  add(scan, group);
  const inner: Scan = { ...scan, open: [group], inString: true };
  scanRange(inner, start, end);
  scan.count = inner.count;
}

function tokenAt(kind: Token['kind'], text: string, start: number, end: number): Token {
  return { kind, text, start, end, startsLine: false, inner: NONE, parent: undefined, index: 0 };
}

function add(scan: Scan, token: Token): void {
  if (++scan.count > LIMITS.programTokens) {
    const message = `it has more than the limit of ${numeral(LIMITS.programTokens)} tokens`;
    throw new LimitError(message, token.start);
  }
  token.parent = scan.open[scan.open.length - 1];
  token.index = token.parent.inner.push(token) - 1;
  token.startsLine = scan.startsLine;
  scan.startsLine = false;
}

/** The token so many places after another in its group, or before it. */
export function beside({ parent, index }: Token, places: number): Token | undefined {
  return parent?.inner[index + places];
}

export function isMark(token: Token | undefined, ...marks: string[]): boolean {
  return token?.kind === 'mark' && marks.includes(token.text);
}

/** Every token in a group, at any depth, in the order of the text. */
export function allIn(group: Token, all: Token[] = []): Token[] {
  for (const token of group.inner) {
    all.push(token);
    allIn(token, all);
  }
  return all;
}
