import { type Scan, take, withinNesting } from '../scan.js';
import { type Heredoc, LINE_END, openHeredoc, readHeredoc, type Word, word } from './words.js';

export interface Command {
  words: Word[];
  redirects: { operator: string; target: Word }[];
  /** What joins it to the command before: `|`, `&&`, `||` or nothing. */
  joint: string;
  start: number;
  /** Of a compound command that is closed. */
  end?: number;
  /** What opens a compound command. Its header is its first arm; a function has a `name`. */
  keyword?: string;
  arms: Command[][];
  name?: string;
  exhaustive?: boolean;
  /** It runs in the background. */
  detached?: boolean;
}

const BLANK = /[^\S\r\n]+|\\(?:\r\n?|\n)|#[^\r\n]*/y;
const REDIRECT = /[\d&]?(?:<<<|>>|[<>][&|]?)(?!\()[ \t]*/y;
const FUNCTION = /(?:function[ \t]+[\w:.-]+(?:[ \t]*\([ \t]*\))?|[\w:.-]{1,200}[ \t]*\([ \t]*\))/y;
const KEYWORD =
  /(?:if|then|elif|else|fi|for|select|while|until|do|done|case|esac|time|[{}!])(?![^\s;&|()<>])|[()]/y;
const CLOSERS: Record<string, RegExp> = {
  fi: /if/,
  done: /for|select|while|until/,
  esac: /case/,
  '}': /\{/,
  ')': /\(/,
};

interface Parser {
  scan: Scan;
  /** The compound commands that are open, inside one that stands for the whole. */
  open: Command[];
  current?: Command;
  joint: string;
  /** The function whose body comes next. */
  name?: string;
  heredocs: Heredoc[];
}

/** The commands up to a closing mark, or to the end. Mistakes in the script are passed over. */
export function commandsUntil(scan: Scan, closer: string): Command[] {
  withinNesting(++scan.depth, scan.at - 1);
  const whole: Command = { words: [], redirects: [], joint: '', start: scan.at, arms: [[]] };
  const parser: Parser = { scan, open: [whole], joint: '', heredocs: [] };
  while (scan.at < scan.text.length) {
    const inside = parser.open.some(({ keyword }) => keyword === '(' || keyword === 'case');
    if (scan.text[scan.at] === closer && (closer === '`' || !inside)) break;
    if (!take(scan, BLANK) && !separator(parser) && !structure(parser)) argument(parser, closer);
  }
  scan.at++;
  scan.depth--;
  return whole.arms[0];
}

/** In `(( a << 2 ))` there is no here-document. */
export function skipArithmetic(scan: Scan): boolean {
  return take(scan, /\(\((?:[^()\r\n"']|\([^()\r\n]{0,80}\)){0,200}\)\)/y) !== undefined;
}

function separator(parser: Parser): boolean {
  const { scan, current, open } = parser;
  const [first] = current?.words ?? [];
  const last = current?.words.at(-1);
  // Between `[[` and `]]`, operators only compare.
  const testing =
    first && last && scan.text.startsWith('[[', first.start) && !scan.text.endsWith(']]', last.end);
  if (skipArithmetic(scan) || (testing && take(scan, /[&|<>()]+/y))) return true;
  const ended = take(scan, LINE_END);
  if (ended) for (const heredoc of parser.heredocs.splice(0)) readHeredoc(scan, heredoc);
  const mark = ended ?? take(scan, /;;&?|;&?|&&|\|[|&]?|&(?!>)/y);
  if (!mark) return false;
  if (current && mark === '&') current.detached = true;
  if (current || !ended) parser.joint = /^(&&|\|)/.test(mark) ? mark.replace('|&', '|') : '';
  if (/^;./.test(mark) && open.at(-1)?.keyword === 'case') open.at(-1)?.arms.push([]);
  parser.current = undefined;
  return true;
}

function structure(parser: Parser): boolean {
  const { scan, open, current } = parser;
  const top = open[open.length - 1];
  const declared = current ? undefined : take(scan, FUNCTION);
  if (declared) parser.name = declared.replace(/^function\s+|[\s()]/g, '');
  const keyword = take(scan, current && !current.keyword ? /\)/y : KEYWORD);
  if (!keyword) return declared !== undefined;
  parser.current = undefined;
  if (CLOSERS[keyword]?.test(top.keyword ?? ''))
    parser.current = Object.assign(open.pop() as Command, { end: scan.at });
  else if (keyword === ')' && top.keyword === 'case') top.arms.splice(-1, 1, []);
  else if (/^(if|for|select|while|until|case|[{(])$/.test(keyword)) {
    withinNesting(scan.depth + open.length, scan.at - 1);
    open.push(Object.assign(begin(parser), { keyword, arms: [[]], name: parser.name }));
    parser.current = parser.name = undefined;
  } else if (top.keyword && /^(el|do$|then)/.test(keyword)) {
    if (keyword !== 'then' || top.arms.length === 1) top.arms.push([]);
    top.exhaustive = keyword === 'else';
  }
  return true;
}

function begin(parser: Parser): Command {
  const { scan, open, joint } = parser;
  parser.current = { words: [], redirects: [], joint, start: scan.at, arms: [] };
  parser.joint = '';
  open.at(-1)?.arms.at(-1)?.push(parser.current);
  return parser.current;
}

function argument(parser: Parser, closer: string): void {
  const { scan } = parser;
  const { at: start, text } = scan;
  const { words, redirects } = parser.current ?? begin(parser);
  if (/^<<[^<]/.test(text.slice(start, start + 3))) {
    const heredoc = openHeredoc(scan);
    parser.heredocs.push(heredoc);
    redirects.push({ operator: '<<<', target: heredoc.body });
    return;
  }
  const operator = take(scan, REDIRECT)?.trim();
  // An array, or the output of a command as a file.
  const inner = take(scan, /[<>]?\(/y) ? commandsUntil(scan, ')') : undefined;
  const end = Math.min(scan.at, text.length);
  const target = inner
    ? { parts: [{ commands: inner, start, end }], start, end }
    : word(scan, closer);
  if (scan.at === start) scan.at++;
  if (operator) redirects.push({ operator, target });
  else words.push(target);
}
