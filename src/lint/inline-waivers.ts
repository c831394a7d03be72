import { lineAt, lineSpan, type Source, type Span, textOf } from '../source/source.js';

const MARKER = 'overreach-ignore';
const COMMENT_LINE = /^\s*(?:#|\/\/|\/\*|<#)/;

export interface InlineWaiver {
  span: Span;
  /** The line whose findings it waives. */
  line: number;
  rules: string[];
  reason: string;
}

/** Each `overreach-ignore: RULE -- reason` in a comment, in any of the formats' comment styles. */
export function inlineWaivers(source: Source): InlineWaiver[] {
  const waivers: InlineWaiver[] = [];
  const { text } = source;
  let below = 0;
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
      const alone = COMMENT_LINE.test(before) && !/\*\/\s*\S/.test(text.slice(start, whole.end));
      if (alone && below <= line) below = nextCodeLine(source, line);
      waivers.push({
        span: { source, start, end: start + written.length },
        line: alone ? below : line,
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

function nextCodeLine(source: Source, from: number): number {
  let line = from + 1;
  while (COMMENT_LINE.test(textOf(lineSpan(source, line)))) line++;
  return line;
}
