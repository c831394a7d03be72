import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { withScratch } from '../../disk/scratch.js';
import { gitIn } from './git.js';

/** A line that a unified diff shows of the later text. */
export interface ShownLine {
  text: string;
  added: boolean;
  /** Counts the hunks. */
  hunk: number;
}

const HUNK = /^@@ -(\d+)(?:,(\d+))? \+(\d+)(?:,(\d+))? @@/;

/** By line number in the later text. */
export function shownLines(patch: string): Map<number, ShownLine> {
  const shown = new Map<number, ShownLine>();
  let hunk = 0;
  let line = 0;
  for (const row of patch.split('\n')) {
    const header = HUNK.exec(row);
    if (header) [hunk, line] = [hunk + 1, Number(header[3])];
    else if (hunk > 0 && /^[ +]/.test(row)) {
      shown.set(line++, { text: row.slice(1).replace(/\r$/, ''), added: row[0] === '+', hunk });
    }
  }
  return shown;
}

/** The hunks of a unified diff of two texts, whatever their line ends. */
export async function patchOf(before: string, after: string, context: number): Promise<string> {
  const [a, b] = [before, after].map((text) => text.replaceAll('\r\n', '\n'));
  if (a === b) return '';
  return withScratch(async (folder) => {
    writeFileSync(join(folder, 'a'), a);
    writeFileSync(join(folder, 'b'), b);
    const plain = ['--no-index', '--text', '--no-color', '--no-ext-diff', '--no-textconv'];
    const args = ['diff', ...plain, `-U${context}`, '--inter-hunk-context=0', 'a', 'b'];
    const patch = (await gitIn(folder)(args, { accept: [1] })).toString();
    return patch.slice(patch.indexOf('\n@@') + 1);
  });
}

/** Where each line of one text stands in another. Nowhere, if the other lacks it. */
export async function lineMapOf(
  from: string,
  to: string,
): Promise<(line: number) => number | undefined> {
  const hunks = (await patchOf(from, to, 0)).split('\n').flatMap((row) => {
    const [header, start, removed = '1', , added = '1'] = HUNK.exec(row) ?? [];
    // An empty range is named by the line before it.
    const first = Number(start) + (removed === '0' ? 1 : 0);
    return header ? { first, removed: Number(removed), added: Number(added) } : [];
  });
  return (line) => {
    let shift = 0;
    for (const { first, removed, added } of hunks) {
      if (line < first) break;
      if (line < first + removed) return undefined;
      shift += added - removed;
    }
    return line + shift;
  };
}
