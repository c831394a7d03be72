import { lineAt, lineSpan, type Source, type Span } from '../../source/source.js';
import { codeLineFrom, extentAround, extentFrom, isCommentLine, type Lines } from './extent.js';

const MARKER = 'overreach-ignore';
/** Each may take a pass over the file. The rest waive nothing, and are reported as unused. */
const MOST_IN_A_FILE = 2000;

export interface InlineWaiver {
  span: Span;
  /** What it may be about, narrowest first. It waives the first of them that has a finding. */
  reaches: Lines[];
  rules: string[];
  reason: string;
}

/** Each `overreach-ignore: RULE -- reason` in a comment, in any of the formats' comment styles. */
export function inlineWaivers(source: Source): InlineWaiver[] {
  const waivers: InlineWaiver[] = [];
  const { text } = source;
  for (let start = text.indexOf(MARKER); start >= 0; ) {
    const line = lineAt(source, start);
    const whole = lineSpan(source, line);
    const before = text.slice(whole.start, start);
    if (isInComment(before)) {
      const written = text
        .slice(start, whole.end)
        .split(/\*\/|#>/)[0]
        .trimEnd();
      const [rules, ...reason] = written.slice(MARKER.length).replace(/^\s*:/, '').split(/\s--/);
      const alone = isCommentLine(before) && !/\*\/\s*\S/.test(text.slice(start, whole.end));
      waivers.push({
        span: { source, start, end: start + written.length },
        reaches: waivers.length < MOST_IN_A_FILE ? reachesOf(source, line, alone) : [],
        rules: rules.split(/[\s,]+/).filter(Boolean),
        reason: reason.join(' --').trim(),
      });
    }
    start = text.indexOf(MARKER, whole.end);
  }
  return waivers;
}

/** A waiver inside a string, such as a role's description, is no waiver. */
function isInComment(before: string): boolean {
  let quote = '';
  for (let at = 0; at < before.length; at++) {
    const character = before[at];
    if (quote) {
      if (character === '\\') at++;
      else if (character === quote) quote = '';
    } else if (character === '"' || character === "'") quote = character;
    else if (character === '#' || before.startsWith('//', at)) return true;
    // `/*` is also how patterns end, so it opens a comment only after a space or punctuation.
    else if (before.startsWith('/*', at) && !/\w/.test(before[at - 1] ?? '')) return true;
  }
  return false;
}

function reachesOf(source: Source, line: number, alone: boolean): Lines[] {
  if (!alone) return [extentFrom(source, line)];
  const next = codeLineFrom(source, line, 1);
  const below = next === undefined ? undefined : extentFrom(source, next);
  const around = extentAround(source, line);
  // With a blank line after it, a comment at the top of something is about all of that.
  const { start, end } = lineSpan(source, line + 1);
  const standsApart = source.text.slice(start, end).trim() === '';
  return (standsApart && around ? [around] : [below, around]).filter(
    (lines) => lines !== undefined,
  );
}
