import { type Part, verbatim } from '../decoded.js';
import { CONTROLS, type Scan, take, withinNesting } from '../scan.js';

export interface Token {
  kind: 'word' | 'variable' | 'splat' | 'string' | 'operator' | 'group' | 'end';
  /** In lower case. A group's is its opening bracket, and a variable's has no `$`. */
  text: string;
  start: number;
  end: number;
  /** No white space comes before it. */
  tight: boolean;
  /** What a group holds. */
  items: Token[];
  /** What a string is made of: text, variables and subexpressions. */
  parts?: (Part | Token)[];
}

// PowerShell takes typographic quotes for plain ones.
const SINGLE = "'\u2018\u2019\u201a\u201b";
const DOUBLE = '"\u201c\u201d\u201e';
const BLANK = /[^\S\r\n]+|`(?:\r\n?|\n)|<#[\s\S]*?(?:#>|$)|#[^\r\n]*/y;
const VARIABLE = /\$(?:\{[^}\r\n]{0,200}\}|(?:\w+:(?=\w))?\w+|[?^$])/y;
const WORD = /`.|[^\s()[\]{};,|=+&$`'"\u2018-\u201e]+/y;
const CLOSERS: Record<string, string> = { '(': ')', '{': '}', '[': ']' };

export function is(token: Token | undefined, kind: Token['kind'], text: string): boolean {
  return token?.kind === kind && token.text === text;
}

export function splitAt(tokens: Token[], operator: string): Token[][] {
  const parts: Token[][] = [[]];
  for (const token of tokens) {
    if (is(token, 'operator', operator)) parts.push([]);
    else if (token.kind !== 'end') parts[parts.length - 1].push(token);
  }
  return parts.filter((part) => part.length > 0);
}

/** The tokens up to a closing bracket, nested by their brackets. Mistakes are passed over. */
export function tokensUntil(scan: Scan, closer: string): Token[] {
  withinNesting(++scan.depth, scan.at - 1);
  const items: Token[] = [];
  while (scan.at < scan.text.length && scan.text[scan.at] !== closer) {
    // A `[` in a bare argument need not be closed.
    const open = items.length === 0 || items.at(-1)?.kind === 'operator';
    if (closer === ']' && (open ? ')}' : ')}\r\n').includes(scan.text[scan.at])) break;
    if (take(scan, BLANK)) continue;
    const last = items.at(-1);
    const token = tokenAt(scan, last);
    if (!is(token, 'end', '') || last?.kind !== 'end') items.push(token);
  }
  if (scan.text[scan.at] === closer) scan.at++;
  scan.depth--;
  return items;
}

function tokenAt(scan: Scan, last: Token | undefined): Token {
  const start = scan.at;
  const tight = last?.end === start;
  const token: Token = { kind: 'word', text: '', start, end: 0, tight, items: [] };
  read(scan, token, last);
  token.end = Math.min(scan.at, scan.text.length);
  return token;
}

function read(scan: Scan, token: Token, last: Token | undefined): void {
  const found = (kind: Token['kind'], pattern: RegExp): boolean => {
    const text = take(scan, pattern);
    if (text === undefined) return false;
    token.kind = kind;
    token.text = text.trim().toLowerCase();
    return true;
  };
  const { tight } = token;
  const member = tight && (is(last, 'operator', '.') || is(last, 'operator', '::'));
  const named = last?.kind === 'word' && /^\w/.test(scan.text[last.start]);
  if (found('end', /[\r\n]+|;/y) || (member && found('word', /\w+/y))) return;
  if (tight && (named || last?.kind !== 'word') && found('operator', /\.|::/y)) return;
  if (found('group', /@[({]|\$\(|[({[]/y)) {
    token.items = tokensUntil(scan, CLOSERS[token.text.slice(-1)]);
  } else if (found('variable', VARIABLE) || found('splat', /@\w+/y)) {
    token.text = token.text.replace(/^[$@]\{?|\}$/g, '');
  } else if (!readString(scan, token, tight && named)) {
    if (!found('operator', /\+=|\|\||&&|[=+,|&]/y) && !found('word', WORD)) scan.at++;
  }
}

function readString(scan: Scan, token: Token, afterWord: boolean): boolean {
  const { text, at } = scan;
  const here = take(scan, /@['"\u2018-\u201e][ \t]*(?:\r\n?|\n)/y);
  const quotes = [SINGLE, DOUBLE].find((set) => set.includes(text[here ? at + 1 : at]));
  if (!quotes) return false;
  // Scripts from tutorials hold prose such as `<your team's name>`.
  const apostrophe = /['\u2019][a-z][^'\u2019\r\n]*(?:[\r\n]|$)/iy;
  apostrophe.lastIndex = at;
  if (afterWord && apostrophe.test(text)) return false;

  const parts: (Part | Token)[] = [];
  if (here) {
    const closer = new RegExp(`(?:\\r\\n?|\\n)[${quotes}]@`, 'g');
    closer.lastIndex = scan.at - 1;
    const close = closer.exec(text);
    const body = { ...scan, text: text.slice(0, close?.index) };
    readParts(body, parts, { closers: '', expands: quotes === DOUBLE });
    scan.at = close ? closer.lastIndex : text.length + 1;
  } else {
    scan.at++;
    readParts(scan, parts, { closers: quotes, expands: quotes === DOUBLE });
    scan.at++;
  }
  if (scan.at > text.length) scan.unclosed ??= at;
  token.kind = 'string';
  token.parts = parts;
  return true;
}

interface Quoting {
  closers: string;
  expands: boolean;
}

function readParts(scan: Scan, parts: (Part | Token)[], { closers, expands }: Quoting): void {
  const { text } = scan;
  while (scan.at < text.length) {
    const start = scan.at;
    const next = text[start];
    let decoded: string | undefined;
    if (closers.includes(next)) {
      if (!closers.includes(text[start + 1])) return;
      scan.at += 2;
      decoded = next;
    } else if (expands && next === '`') {
      scan.at += 2;
      decoded = CONTROLS[text[start + 1]] ?? text[start + 1];
    } else if (expands && next === '$' && /[\w({?^$]/.test(text[start + 1] ?? '')) {
      parts.push(tokenAt(scan, undefined));
      continue;
    } else if (!take(scan, /[^'"\u2018-\u201e`$]+/y)) {
      scan.at++;
    }
    const end = Math.min(scan.at, text.length);
    parts.push(decoded ? { text: decoded, start, end } : verbatim(scan.script, start, end));
  }
}
