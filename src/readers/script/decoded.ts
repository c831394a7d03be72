import { stretchAt } from '../../collections/sorted.js';
import type { Source, Span } from '../../source/source.js';

/** Stands in decoded text for whatever is filled in at run time, such as a variable. */
export const HOLE = '\uffff';

/** Text as a program sees it, with the way back to where it is written. */
export interface Decoded {
  text: string;
  spanAt(start: number, end: number): Span;
  /** How many texts inside one another lie on that way. */
  depth?: number;
}

/** What a stretch of the outer text decodes to: itself, an escape's character, or `HOLE`. */
export interface Part {
  text: string;
  start: number;
  end: number;
  /** Where the text was first written, if it is a variable's value. */
  inner?: Decoded;
}

export function wholeFile(source: Source): Decoded {
  return { text: source.text, spanAt: (start, end) => ({ source, start, end }) };
}

export function verbatim(outer: Decoded, start: number, end: number): Part {
  return { text: outer.text.slice(start, end), start, end };
}

/** The parts joined. They are in the order of the outer text; `at` places an empty result. */
export function decode(outer: Decoded, all: Part[], at: number = all[0]?.start ?? 0): Decoded {
  const parts = all.filter((part) => part.text !== '');
  const offsets: number[] = [];
  let text = '';
  for (const part of parts) {
    offsets.push(text.length);
    text += part.text;
  }
  const outerOffset = (i: number, offset: number, side: 'start' | 'end'): number => {
    const { inner, text, start, end } = parts[i];
    return inner || text.length !== end - start ? parts[i][side] : start + offset - offsets[i];
  };
  const spanAt = (start: number, end: number): Span => {
    if (parts.length === 0) return outer.spanAt(at, at);
    const [first, last] = [stretchAt(offsets, start), stretchAt(offsets, Math.max(start, end - 1))];
    const inner = first === last && parts[first].inner;
    if (inner) return inner.spanAt(start - offsets[first], end - offsets[first]);
    const from = outerOffset(first, start, 'start');
    return outer.spanAt(from, end > start ? outerOffset(last, end, 'end') : from);
  };
  const depth = parts.reduce(
    (most, { inner }) => Math.max(most, inner?.depth ?? 0),
    outer.depth ?? 0,
  );
  return { text, spanAt, depth: depth + 1 };
}

export function sliced(outer: Decoded, start: number, end: number = outer.text.length): Decoded {
  return decode(outer, [verbatim(outer, start, end)]);
}

/** The text with each match of a global pattern replaced. */
export function replaced(
  outer: Decoded,
  pattern: RegExp,
  replace: (match: RegExpExecArray) => string | Decoded,
): Decoded {
  const parts: Part[] = [];
  let at = 0;
  for (const match of outer.text.matchAll(pattern)) {
    const text = replace(match);
    if (text === match[0]) continue;
    parts.push(verbatim(outer, at, match.index));
    at = match.index + match[0].length;
    const filling = typeof text === 'string' ? { text } : { text: text.text, inner: text };
    parts.push({ ...filling, start: match.index, end: at });
  }
  return parts.length === 0
    ? outer
    : decode(outer, [...parts, verbatim(outer, at, outer.text.length)]);
}
