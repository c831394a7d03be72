import { codePointName } from '../../wording/words.js';

/**
 * A string with `${…}` in it is a `head`, then a `middle` between each two expressions, then a
 * `tail`. The offsets of those and of a `string` leave out the quotes and the braces.
 */
export type TokenKind =
  'name' | 'number' | 'symbol' | 'string' | 'head' | 'middle' | 'tail' | 'error' | 'end';

export interface Token {
  kind: TokenKind;
  /** For a string, its value. For an error, the cause. */
  text: string;
  start: number;
  end: number;
  /** Whether only white space and comments stand before it on its line. */
  first: boolean;
}

interface Lexer {
  text: string;
  at: number;
  first: boolean;
  tokens: Token[];
  /** The strings whose `${…}` we are in. `dollars` is undefined for a one-line string. */
  open: { dollars: number | undefined; braces: number }[];
}

const BLANK = /[^\S\r\n]+|\/\/[^\r\n]*|\/\*[\s\S]*?\*\//y;
const DIRECTIVE = /#[a-z][^\r\n]*/y;
const NAME = /[A-Za-z_]\w*/y;
const NUMBER = /\d+/y;
const SYMBOL = /\.\.\.|::|\?\?|=>|[=!][=~]|[<>]=|&&|\|\||[{}[\]().,:;?!=<>+\-*/%@|^]/y;
const MULTILINE = /\$*'''/y;
const SPECIAL = /['\\\r\n]|\$\{/g;
const ESCAPE = /\\(?:[\\'nrt$]|u\{0*(?:10|[\da-fA-F])?[\da-fA-F]{1,4}\})/y;
const ESCAPED: Record<string, string> = { n: '\n', r: '\r', t: '\t' };

/** Never fails: what is not Bicep becomes an `error` token, and the last token is `end`. */
export function tokenize(text: string): Token[] {
  const lexer: Lexer = { text, at: 0, first: true, tokens: [], open: [] };
  while (lexer.at < text.length) {
    if (match(lexer, BLANK) || (lexer.first && match(lexer, DIRECTIVE))) continue;
    const character = text[lexer.at];
    if (character !== '\n' && character !== '\r') {
      scanToken(lexer);
      continue;
    }
    lexer.at++;
    lexer.first = true;
  }
  push(lexer, 'end', '', text.length, text.length);
  return lexer.tokens;
}

function match(lexer: Lexer, pattern: RegExp): string | undefined {
  const start = lexer.at;
  pattern.lastIndex = start;
  if (!pattern.test(lexer.text)) return undefined;
  lexer.at = pattern.lastIndex;
  return lexer.text.slice(start, lexer.at);
}

function push(lexer: Lexer, kind: TokenKind, text: string, start: number, end: number): void {
  lexer.tokens.push({ kind, text, start, end, first: lexer.first });
  lexer.first = false;
}

function scanToken(lexer: Lexer): void {
  const { text, at: start } = lexer;
  const name = match(lexer, NAME);
  const quotes = name ? undefined : match(lexer, MULTILINE);
  if (name) push(lexer, 'name', name, start, lexer.at);
  else if (quotes) {
    match(lexer, /\r?\n/y);
    scanMultiline(lexer, quotes.length - 3, true);
  } else if (text[start] === "'") {
    lexer.at++;
    scanString(lexer, true);
  } else if (match(lexer, NUMBER)) {
    push(lexer, 'number', text.slice(start, lexer.at), start, lexer.at);
  } else if (text.startsWith('/*', start)) {
    lexer.at = text.length;
    push(lexer, 'error', 'this comment is never closed', start, start + 2);
  } else scanSymbol(lexer);
}

function scanSymbol(lexer: Lexer): void {
  const start = lexer.at;
  const symbol = match(lexer, SYMBOL);
  const string = lexer.open.at(-1);
  if (!symbol) {
    const stray = String.fromCodePoint(lexer.text.codePointAt(start) ?? 0);
    const shown = stray <= '~' && stray > ' ' ? stray : codePointName(stray);
    const hint = /["\u2018-\u201d]/.test(stray) ? '; strings need straight single quotes' : '';
    lexer.at += stray.length;
    push(lexer, 'error', `the character ${shown} cannot stand here${hint}`, start, lexer.at);
  } else if (symbol === '}' && string?.braces === 0) {
    lexer.open.pop();
    if (string.dollars === undefined) scanString(lexer, false);
    else scanMultiline(lexer, string.dollars, false);
  } else {
    if (string && symbol === '{') string.braces++;
    if (string && symbol === '}') string.braces--;
    push(lexer, 'symbol', symbol, start, lexer.at);
  }
}

/** Reads up to the closing quote or the next `${`. */
function scanString(lexer: Lexer, opening: boolean): void {
  const { text, at: start } = lexer;
  let value = plainText(lexer);
  while (text[lexer.at] === '\\') {
    const sequence = match(lexer, ESCAPE);
    if (sequence) value += unescaped(sequence);
    else push(lexer, 'error', 'this backslash escapes nothing', lexer.at, ++lexer.at);
    value += plainText(lexer);
  }
  const end = lexer.at;
  if (text[end] === "'") {
    lexer.at++;
    push(lexer, opening ? 'string' : 'tail', value, start, end);
  } else if (text[end] === '$') {
    lexer.at += 2;
    lexer.open.push({ dollars: undefined, braces: 0 });
    push(lexer, opening ? 'head' : 'middle', value, start, end);
  } else {
    lexer.open.length = 0;
    push(lexer, 'error', 'this string has no closing quote', start - 1, end);
  }
}

function plainText(lexer: Lexer): string {
  const { text, at: start } = lexer;
  SPECIAL.lastIndex = start;
  lexer.at = SPECIAL.exec(text)?.index ?? text.length;
  return text.slice(start, lexer.at);
}

function unescaped(sequence: string): string {
  if (sequence[1] !== 'u') return ESCAPED[sequence[1]] ?? sequence[1];
  return String.fromCodePoint(Number.parseInt(sequence.slice(3), 16));
}

/** Nothing is escaped in these. As many dollars as opened the string start an expression. */
function scanMultiline(lexer: Lexer, dollars: number, opening: boolean): void {
  const { text, at: start } = lexer;
  const stop = dollars === 0 ? /'''(?!')/g : new RegExp(`'''(?!')|\\$\{${dollars}}\\{`, 'g');
  stop.lastIndex = start;
  const found = stop.exec(text);
  if (!found) {
    lexer.at = text.length;
    push(lexer, 'error', "this string has no closing '''", start - 1, start);
    return;
  }
  lexer.at = stop.lastIndex;
  const closed = found[0] === "'''";
  if (!closed) lexer.open.push({ dollars, braces: 0 });
  const kind = closed ? (opening ? 'string' : 'tail') : opening ? 'head' : 'middle';
  push(lexer, kind, text.slice(start, found.index), start, found.index);
}
