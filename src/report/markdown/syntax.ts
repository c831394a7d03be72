// Untrusted text reaches Markdown only through these. GitHub finds mentions, links, references and
// emoji in plain text whatever is escaped, but never in code, so all that is not a word is code.
import { counted, printable, shortened } from '../../wording/words.js';

const LONGEST_SENTENCE = 700;
const ROWS_IN_THE_OPEN = 10;
const PLAIN_WORD = /^(?!.*GH-\d)[A-Za-z\d][A-Za-z\d,'-]*$/i;

export function code(text: string): string {
  const shown = printable(shortened(text)) || ' ';
  const ticks = '`'.repeat(longestTicks(shown) + 1);
  const space = /^`|`$/.test(shown) ? ' ' : '';
  return `${ticks}${space}${shown}${space}${ticks}`;
}

/** A sentence, with its names, patterns and commands as code. */
export function prose(text: string): string {
  const line = printable(shortened(text, LONGEST_SENTENCE));
  return line.replace(/`([^`]+)`([),.;:?]*)(?= |$)|\S+/g, (word, quoted?: string, tail = '') => {
    if (quoted) return code(quoted) + tail;
    const [, before, core, after] = /^([("]*)(.*?)([)",.;:?…]*)$/.exec(word) ?? ['', '', word, ''];
    if (core === '') return code(word);
    return PLAIN_WORD.test(core) ? word : before + code(core) + after;
  });
}

/** The lines stay as they are, inside a fence that none of them can close. */
export function fenced(language: string, lines: readonly string[]): string {
  const body = lines.map((line) => `${line}\n`).join('');
  const fence = '`'.repeat(Math.max(3, longestTicks(body) + 1));
  return `${fence}${language}\n${body}${fence}`;
}

/** Markdown is not read in `summary`, so it must hold only our own words. */
export function folded(summary: string, body: string): string {
  return `<details><summary>${summary}</summary>\n\n${body}\n\n</details>`;
}

/** A long table or list shows its first rows, and folds the rest away. */
export function foldedAfter<Row>(
  rows: Row[],
  noun: string,
  render: (rows: Row[]) => string,
): string {
  // A fold takes the room of a row or two.
  if (rows.length <= ROWS_IN_THE_OPEN + 2) return rows.length > 0 ? render(rows) : '';
  const rest = rows.slice(ROWS_IN_THE_OPEN);
  return paragraphs(
    render(rows.slice(0, ROWS_IN_THE_OPEN)),
    folded(counted(rest.length, `more ${noun}`), render(rest)),
  );
}

export function table(head: readonly string[], rows: readonly (readonly string[])[]): string {
  // A bar ends a cell even in code, and parsers differ on one that follows a backslash.
  const row = (cells: readonly string[]): string =>
    `| ${cells.map((cell) => cell.replaceAll('|', '<U+007C>')).join(' | ')} |`;
  return [head, head.map(() => '---'), ...rows].map(row).join('\n');
}

export function paragraphs(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join('\n\n');
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

function longestTicks(text: string): number {
  return (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
}
