import { LIMITS, LimitError } from '../../../values/limits.js';
import { type Decoded, decode, HOLE, type Part, verbatim } from '../decoded.js';

/** An argument, an assignment or a here-document, after the shell has removed its quoting. */
export interface Word {
  value: Decoded;
  /** The command that it is given to. */
  command: string;
}

interface Scan {
  script: Decoded;
  text: string;
  at: number;
  depth: number;
  words: Word[];
  /** Where the first quote starts that runs to the end of the script. */
  unclosed?: number;
}

interface Heredoc {
  delimiter: string;
  quoted: boolean;
  indented: boolean;
  command: string;
}

const BARE = /[^\s"'`$\\;&|<>()]+/y;
const QUOTED = /[^"`$\\]+/y;
const VARIABLE = /\$(?:[A-Za-z_]\w*|[\d@*#?$!-])/y;
const REST_OF_LINE = /[^\r\n]*/y;
const LINE_END = /\r\n?|\n/y;
const BLANK = /[^\S\r\n]+|\\(?:\r\n?|\n)|#[^\r\n]*|<<</y;
const BEFORE_COMMAND = /^(?:\w+=|(?:if|then|else|elif|do|while|until|time|sudo|[!{])$)/;
const CONTROLS: Record<string, string> = { n: '\n', r: '\r', t: '\t' };

/** Every word of a shell script, those of command substitutions included. */
export function wordsOf(script: Decoded): Pick<Scan, 'words' | 'unclosed'> {
  const scan: Scan = { script, text: script.text, at: 0, depth: 0, words: [] };
  commands(scan, '');
  return scan;
}

function take(scan: Scan, pattern: RegExp): string | undefined {
  pattern.lastIndex = scan.at;
  const taken = pattern.exec(scan.text)?.[0];
  scan.at += taken?.length ?? 0;
  return taken;
}

function commands(scan: Scan, closer: string): void {
  if (++scan.depth > LIMITS.nesting) {
    throw new LimitError(`it nests deeper than the limit of ${LIMITS.nesting}`, scan.at - 1);
  }
  const heredocs: Heredoc[] = [];
  let command = '';
  let parentheses = 0;
  let cases = 0;
  while (scan.at < scan.text.length) {
    const next = scan.text[scan.at];
    if (next === closer && (next === '`' || parentheses + cases === 0)) break;
    if (take(scan, BLANK) || skipArithmetic(scan)) continue;
    if (take(scan, LINE_END)) {
      for (const heredoc of heredocs.splice(0)) readHeredoc(scan, heredoc);
      command = '';
    } else if (scan.text.startsWith('<<', scan.at)) {
      heredocs.push(openHeredoc(scan, command));
    } else if (';&|<>()'.includes(next)) {
      if (next === '(') parentheses++;
      if (next === ')' && parentheses > 0) parentheses--;
      if (next !== '<' && next !== '>') command = '';
      scan.at++;
    } else {
      const value = word(scan, closer);
      scan.words.push({ value, command });
      if (command || BEFORE_COMMAND.test(value.text)) continue;
      command = value.text;
      if (command === 'case') cases++;
      if (command === 'esac' && cases > 0) cases--;
    }
  }
  scan.at++;
  scan.depth--;
}

/** In `(( a << 2 ))` there is no here-document. */
function skipArithmetic(scan: Scan): boolean {
  return take(scan, /\(\((?:[^()\r\n"']|\([^()\r\n]{0,80}\)){0,200}\)\)/y) !== undefined;
}

function word(scan: Scan, closer: string): Decoded {
  const parts: Part[] = [];
  const { text, script } = scan;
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
  return decode(script, parts);
}

function singleQuoted(scan: Scan, parts: Part[]): void {
  const { text, at } = scan;
  const close = text.indexOf("'", at + 1);
  const end = close < 0 ? text.length : close;
  // Scripts from tutorials hold prose such as `<your team's name>`.
  const apostrophe = /[a-z]'[a-z]/i.test(text.slice(at - 1, at + 2)) && parts.length === 1;
  if (apostrophe && parts[0].text !== HOLE && /[\r\n]/.test(text.slice(at, end))) {
    parts.push(verbatim(scan.script, at, ++scan.at));
    return;
  }
  parts.push(verbatim(scan.script, at + 1, end));
  scan.at = end + 1;
}

function ansiQuoted(scan: Scan, parts: Part[]): void {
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
function interpolated(scan: Scan, parts: Part[], quote: string): void {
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

function expansion(scan: Scan): Part {
  const { text, at: start } = scan;
  if (take(scan, VARIABLE)) return { text: HOLE, start, end: scan.at };
  scan.at++;
  if (text[start] === '`') {
    commands(scan, '`');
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
    commands(scan, ')');
  }
  return { text: HOLE, start, end: Math.min(scan.at, text.length) };
}

function openHeredoc(scan: Scan, command: string): Heredoc {
  const indented = take(scan, /<<-?[ \t]*/y)?.includes('-') ?? false;
  const written = take(scan, /(?:'[^'\r\n]{0,80}'|"[^"\r\n]{0,80}"|[^\s;&|<>()"'`]){1,80}/y) ?? '';
  const delimiter = written.replace(/["'\\]/g, '');
  return { delimiter, quoted: delimiter !== written, indented, command };
}

function readHeredoc(scan: Scan, { delimiter, quoted, indented, command }: Heredoc): void {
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
  const parts = quoted ? [verbatim(scan.script, start, end)] : [];
  if (!quoted) interpolated({ ...scan, text: scan.text.slice(0, end), at: start }, parts, '');
  scan.words.push({ value: decode(scan.script, parts), command });
}
