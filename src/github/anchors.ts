import { type ShownLine, shownLines } from '../lint/base/patch.js';
import type { Suggestion } from '../report/markdown/comment.js';
import type { Finding, Fix } from '../rules/finding.js';
import { lineAt, lineSpan, type Span, textOf } from '../source/source.js';

/**
 * By file, from a line of the checkout to that line in a pull request's head. We check the merge,
 * but GitHub shows the head, and they differ once the base has moved.
 */
export type HeadLines = Map<string, (line: number) => number | undefined>;

/** A file that a pull request changes. One that is binary or very large has no patch. */
export interface ChangedFile {
  filename: string;
  previous_filename?: string;
  patch?: string;
}

/** Lines of the head that GitHub takes a comment on. */
export interface Anchor {
  path: string;
  first: number;
  last: number;
  /** Whether the pull request wrote the finding's line. If not, the diff shows it as context. */
  changed: boolean;
  /** What would replace exactly these lines. */
  suggestions: { fix?: Suggestion; narrower?: Suggestion };
}

/** Finds where to comment on a finding. One anchor off the diff would fail the whole review. */
export function anchorsIn(
  files: readonly ChangedFile[],
  headLines?: HeadLines,
): (finding: Finding) => Anchor | undefined {
  const patches = new Map(files.map(({ filename, patch }) => [filename, patch]));
  const parsed = new Map<string, Map<number, ShownLine>>();

  const linesOf = ({ source, start, end }: Span): (ShownLine & { line: number })[] | undefined => {
    const shown = parsed.get(source.path) ?? shownLines(patches.get(source.path) ?? '');
    parsed.set(source.path, shown);
    const lines: (ShownLine & { line: number })[] = [];
    for (let own = lineAt(source, start); own <= lineAt(source, end); own++) {
      const line = headLines ? headLines.get(source.path)?.(own) : own;
      const row = line === undefined ? undefined : shown.get(line);
      if (!line || row?.text.replace(/^\ufeff/, '') !== textOf(lineSpan(source, own))) return;
      const above = lines.at(-1);
      if (above && (above.line !== line - 1 || above.hunk !== row.hunk)) return;
      lines.push({ ...row, line });
    }
    return lines;
  };

  return ({ span, fix, narrower }) => {
    const own = linesOf({ ...span, end: span.start });
    if (!own) return undefined;
    // A comment has one range, so both edits are written out over the lines that either needs.
    const edits = [fix, narrower].flatMap((offer) => offer?.edit.span ?? []);
    const start = Math.min(span.start, ...edits.map((edit) => edit.start));
    const range = { ...span, start, end: Math.max(start, ...edits.map((edit) => edit.end)) };
    const lines = edits.length > 0 ? linesOf(range) : undefined;
    const suggest = (offer?: Fix): Suggestion | undefined =>
      offer && lines && { fix: offer, lines: edited(range, offer) };
    return {
      path: span.source.path,
      first: (lines ?? own)[0].line,
      last: (lines ?? own).at(-1)?.line ?? own[0].line,
      changed: own[0].added,
      suggestions: { fix: suggest(fix), narrower: suggest(narrower) },
    };
  };
}

/** The whole lines of a range, with an edit made. */
function edited({ source, start, end }: Span, { edit }: Fix): string[] {
  const head = source.text.slice(lineSpan(source, lineAt(source, start)).start, edit.span.start);
  const tail = source.text.slice(edit.span.end, lineSpan(source, lineAt(source, end)).end);
  const text = head + edit.text + tail;
  return text === '' ? [] : text.split(/\r?\n/);
}
