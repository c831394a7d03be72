export type Range = [start: number, end: number];

/**
 * What a heredoc or a template file keeps of each gap between its marks, by the gap's start. HCL
 * reads it in lines, so `~` strips no further than the nearest one. `flush` is `<<-`.
 */
export function keptLines(gaps: Range[], text: string, flush: boolean): Map<number, Range[]> {
  const all = gaps.map((gap) => strippedLines(gap, text));
  if (flush) unindent(all, text);
  return new Map(gaps.map(([start], i) => [start, all[i].filter(([from, to]) => from < to)]));
}

function strippedLines([start, end]: Range, text: string): Range[] {
  const lines = Array.from(
    text.slice(start, end).matchAll(/[^\n]*\n|[^\n]+/g),
    ({ 0: line, index }): Range => [start + index, start + index + line.length],
  );
  if (lines.length === 0) return lines;
  const [first, last] = [lines[0], lines[lines.length - 1]];
  if (text.slice(start - 2, start) === '~}') first[0] += indentOf(text.slice(...first));
  if (text.slice(end + 1, end + 3) === '{~')
    last[1] = last[0] + text.slice(...last).trimEnd().length;
  return lines;
}

/** A line whose break was stripped has become part of the one before, and keeps its indentation. */
function unindent(gaps: Range[][], text: string): void {
  const indented: Range[] = [];
  let margin = Infinity;
  let startsLine = true;
  for (const [index, lines] of gaps.entries()) {
    for (const line of lines) {
      const written = text.slice(...line);
      const isBlank = written.endsWith('\n') && written.trim() === '';
      if (startsLine && !isBlank) {
        indented.push(line);
        margin = Math.min(margin, indentOf(written));
      }
      startsLine = written.endsWith('\n');
    }
    if (startsLine && index < gaps.length - 1) margin = 0;
    startsLine = false;
  }
  for (const line of indented) line[0] += margin;
}

function indentOf(line: string): number {
  return line.length - line.trimStart().length;
}
