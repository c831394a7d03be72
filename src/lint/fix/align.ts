// `terraform fmt` lines up the `=` and the comments of neighbouring lines, so an edit that changes
// one line's length, or parts two lines, moves text on others.
import { lineAt, lineSpan } from '../../source/source.js';
import type { Edit } from './place.js';

export const HCL = /\.(tf|tfvars|tofu|hcl)$/i;
const STRING = /"(?:\\.|[^"\\])*"/g;

/** A line as the formatter sees it. `value` starts at its `=`. */
interface Cells {
  lead: string;
  value?: string;
  comment?: string;
}

/** The edit, widened to keep the lines around it formatted if they were. */
export function keepingAlignment(edit: Edit): Edit {
  const { source, start, end } = edit.span;
  if (!HCL.test(source.path)) return edit;
  const [from, to] = [lineAt(source, start), lineAt(source, end)];
  let [top, bottom] = [lineSpan(source, from).start, lineSpan(source, to).end];
  // Alignment reaches as far as the lines that have something to align.
  for (const line of source.text
    .slice(0, top)
    .split(/(?<=\n)/)
    .reverse()) {
    if (!isAligned(line)) break;
    top -= line.length;
  }
  for (const line of source.text.slice(bottom).split(/(?<!\r)(?=\r?\n)/)) {
    if (!isAligned(line)) break;
    bottom += line.length;
  }
  const before = source.text.slice(top, bottom);
  const plain = source.text.slice(top, start) + edit.text + source.text.slice(end, bottom);
  const after = aligned(plain);
  if (after === plain || aligned(before) !== before) return edit;

  let [head, tail] = [0, 0];
  while (head < start - top && before[head] === after[head]) head++;
  const most = Math.min(bottom - end, after.length - head);
  while (tail < most && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  return {
    span: { source, start: top + head, end: bottom - tail },
    text: after.slice(head, after.length - tail),
  };
}

function isAligned(line: string): boolean {
  const { value, comment } = cellsOf(line.replace(/[\r\n]/g, ''));
  return value !== undefined || comment !== undefined;
}

function aligned(text: string): string {
  const rows = text.split(/\r?\n/).map(cellsOf);
  const codes = padded(rows.map(({ lead, value }) => [lead, value]));
  const lines = padded(rows.map(({ comment }, i) => [codes[i], comment]));
  return lines.join(text.includes('\r\n') ? '\r\n' : '\n');
}

/** Each run of lines that have a second cell gets it in one column. */
function padded(rows: [string, string | undefined][]): string[] {
  const lines: string[] = [];
  while (lines.length < rows.length) {
    const rest = rows.slice(lines.length);
    const stop = rest.findIndex(([, cell]) => cell === undefined);
    const run = stop < 0 ? rest : rest.slice(0, stop);
    const width = Math.max(...run.map(([lead]) => lead.length));
    lines.push(...run.map(([lead, cell]) => `${lead.padEnd(width)} ${cell}`));
    if (stop >= 0) lines.push(rest[stop][0]);
  }
  return lines;
}

function cellsOf(line: string): Cells {
  const bare = line.replace(STRING, (string) => 'x'.repeat(string.length));
  const mark = bare.search(/#|\/\//);
  const hasComment = mark > 0 && bare.slice(0, mark).trim() !== '';
  const code = hasComment ? line.slice(0, mark).trimEnd() : line;
  const comment = hasComment ? line.slice(mark) : undefined;
  const key = /^\s*[\w-]+(?= *=(?![=>]))/.exec(bare)?.[0];
  const count = (marks: RegExp): number => bare.slice(0, code.length).match(marks)?.length ?? 0;
  // A value that goes on to the next line is not lined up.
  if (key === undefined || count(/[([{]/g) > count(/[)\]}]/g)) return { lead: code, comment };
  return { lead: code.slice(0, key.length), value: code.slice(key.length).trimStart(), comment };
}
