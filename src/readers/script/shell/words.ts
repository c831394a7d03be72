import { type Part, verbatim } from '../decoded.js';
import { CONTROLS, type Scan, take } from '../scan.js';
import { type Command, commandsUntil, skipArithmetic } from './parse.js';

/** A variable or a command substitution. With neither, it is something that we do not follow. */
export interface Expansion {
  start: number;
  end: number;
  variable?: string;
  /** Which item of an array: a number, or `@` for all. */
  index?: string;
  /** What `${name:-word}` gives if the variable is not set. With `:=` it `assigns` that too. */
  fallback?: Word;
  assigns?: boolean;
  commands?: Command[];
}

/** An argument, an assignment or a here-document, after the shell has removed its quoting. */
export interface Word {
  parts: (Part | Expansion)[];
  start: number;
  end: number;
}

export interface Heredoc {
  delimiter: string;
  quoted: boolean;
  indented: boolean;
  /** Filled in at the end of the line. */
  body: Word;
}

type Parts = Word['parts'];

const BARE = /[^\s"'`$\\;&|<>()]+/y;
const QUOTED = /[^"`$\\]+/y;
const VARIABLE =
  /\$(?:[A-Za-z_]\w*|[\d@*#?$!-]|\{(?:\w+|@)(?:\[(?:\d+|@)\])?(?::?\?[^{}\n]{0,400})?\})/y;
const REST_OF_LINE = /[^\r\n]*/y;
export const LINE_END = /\r\n?|\n/y;

export function word(scan: Scan, closer: string): Word {
  const parts: Parts = [];
  const { text, script, at } = scan;
  while (scan.at < text.length) {
    const start = scan.at;
    const next = text[start];
    if (take(scan, BARE)) parts.push(verbatim(script, start, scan.at));
    else if (next === "'") singleQuoted(scan, parts);
    else if (next === '"' || text.startsWith('$"', start)) {
      scan.at = text.indexOf('"', start) + 1;
      interpolated(scan, parts, '"');
    } else if (text.startsWith("$'", start)) ansiQuoted(scan, parts);
    else if (next === '\\') parts.push(escaped(scan));
    else if (next === '$' || (next === '`' && closer !== '`')) parts.push(expansion(scan));
    else break;
    if (scan.at > text.length) scan.unclosed ??= start;
  }
  return { parts, start: at, end: Math.min(scan.at, text.length) };
}

function singleQuoted(scan: Scan, parts: Parts): void {
  const { text, at } = scan;
  const close = text.indexOf("'", at + 1);
  const end = close < 0 ? text.length : close;
  // Scripts from tutorials hold prose such as `<your team's name>`.
  const apostrophe = /[a-z]'[a-z]/i.test(text.slice(at - 1, at + 2)) && parts.length === 1;
  if (apostrophe && 'text' in parts[0] && /[\r\n]/.test(text.slice(at, end))) {
    parts.push(verbatim(scan.script, at, ++scan.at));
    return;
  }
  parts.push(verbatim(scan.script, at + 1, end));
  scan.at = end + 1;
}

function ansiQuoted(scan: Scan, parts: Parts): void {
  const { text } = scan;
  for (scan.at += 2; scan.at < text.length && text[scan.at] !== "'"; ) {
    const start = scan.at;
    if (take(scan, /[^'\\]+/y)) {
      parts.push(verbatim(scan.script, start, scan.at));
    } else {
      const part = escaped(scan);
      parts.push({ ...part, text: CONTROLS[part.text] ?? part.text });
    }
  }
  scan.at++;
}

function escaped(scan: Scan): Part {
  const start = scan.at++;
  const text = take(scan, LINE_END) ? '' : (scan.text[scan.at++] ?? '');
  return { text, start, end: scan.at };
}

/** Up to the closing quote or, for a here-document, which has none, the end of the text. */
function interpolated(scan: Scan, parts: Parts, quote: string): void {
  const { text, script } = scan;
  while (scan.at < text.length && text[scan.at] !== quote) {
    const start = scan.at;
    const next = text[start];
    if (take(scan, QUOTED)) parts.push(verbatim(script, start, scan.at));
    else if (next === '$' || next === '`') parts.push(expansion(scan));
    else if (next === '\\' && `$\`\\\r\n${quote}`.includes(text[start + 1]))
      parts.push(escaped(scan));
    else parts.push(verbatim(script, start, ++scan.at));
  }
  scan.at++;
}

function expansion(scan: Scan): Part | Expansion {
  const { text, at: start } = scan;
  const [, variable, index] =
    /^\$\{?(\w+|.)(?:\[(\w+|@)\])?/.exec(take(scan, VARIABLE) ?? '') ?? [];
  if (variable) return { variable, index: variable === '@' ? '@' : index, start, end: scan.at };
  const preset = take(scan, /\$\{\w+:?[-=](?=(?:[^{}\n`]|\$\{\w+\}){0,400}\})/y);
  if (preset) return withFallback(scan, preset, start);
  let commands: Command[] | undefined;
  scan.at++;
  if (text[start] === '`') {
    commands = commandsUntil(scan, '`');
  } else if (text[scan.at] === '{') {
    let braces = 0;
    do {
      if (text[scan.at] === '{' && (text[scan.at - 1] === '$' || scan.at === start + 2)) braces++;
      if (text[scan.at] === '}') braces--;
      scan.at += text[scan.at] === '\\' ? 2 : 1;
    } while (braces > 0 && scan.at < text.length);
  } else if (text[scan.at] !== '(') {
    return verbatim(scan.script, start, scan.at);
  } else if (!skipArithmetic(scan)) {
    scan.at++;
    commands = commandsUntil(scan, ')');
  }
  return { commands, start, end: Math.min(scan.at, text.length) };
}

function withFallback(scan: Scan, preset: string, start: number): Expansion {
  const from = scan.at;
  const written = take(scan, /(?:\$\{\w+\}|[^}])*/y) ?? '';
  const quoted = /^(["']).*\1$/.test(written) ? 1 : 0;
  const fallback: Word = { parts: [], start: from, end: scan.at++ };
  const inner = { ...scan, text: scan.text.slice(0, fallback.end - quoted), at: from + quoted };
  interpolated(inner, fallback.parts, '');
  const variable = preset.replace(/\W/g, '');
  return { variable, fallback, assigns: preset.endsWith('='), start, end: scan.at };
}

export function openHeredoc(scan: Scan): Heredoc {
  const indented = take(scan, /<<-?[ \t]*/y)?.includes('-') ?? false;
  const written = take(scan, /(?:'[^'\r\n]{0,80}'|"[^"\r\n]{0,80}"|[^\s;&|<>()"'`]){1,80}/y) ?? '';
  const delimiter = written.replace(/["'\\]/g, '');
  return {
    delimiter,
    quoted: delimiter !== written,
    indented,
    body: { parts: [], start: scan.at, end: scan.at },
  };
}

export function readHeredoc(scan: Scan, { delimiter, quoted, indented, body }: Heredoc): void {
  const start = scan.at;
  let end = scan.text.length;
  while (scan.at < scan.text.length) {
    const lineStart = scan.at;
    const written = take(scan, REST_OF_LINE) ?? '';
    const line = (indented ? written.trimStart() : written).trimEnd();
    if (line === delimiter || line.startsWith(`${delimiter})`)) {
      end = lineStart;
      scan.at = lineStart + written.indexOf(delimiter) + delimiter.length;
      take(scan, LINE_END);
      break;
    }
    take(scan, LINE_END);
  }
  if (quoted) body.parts.push(verbatim(scan.script, start, end));
  else interpolated({ ...scan, text: scan.text.slice(0, end), at: start }, body.parts, '');
}
