import type { Source, Span } from '../../source/source.js';

/** Stands in decoded text for whatever is filled in at run time, such as a variable. */
export const HOLE = '\uffff';

/** Text as a program sees it, with the way back to where it is written. */
export interface Decoded {
  text: string;
  spanAt(start: number, end: number): Span;
}

/** What a stretch of the outer text decodes to: itself, an escape's character, or `HOLE`. */
export interface Part {
  text: string;
  start: number;
  end: number;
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
  /** Where the character at an offset starts and ends in the outer text. */
  const place = (offset: number): [number, number] => {
    let low = 0;
    for (let high = parts.length - 1; low < high; ) {
      const middle = (low + high + 1) >>> 1;
      if (offsets[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    const part = parts[low];
    if (!part) return [at, at];
    if (offset >= text.length) return [part.end, part.end];
    if (part.text.length !== part.end - part.start) return [part.start, part.end];
    const start = part.start + offset - offsets[low];
    return [start, start + 1];
  };
  const spanAt = (start: number, end: number): Span => {
    const [from] = place(start);
    return outer.spanAt(from, end > start ? place(end - 1)[1] : from);
  };
  return { text, spanAt };
}

/** The text with each match of a global pattern replaced. */
export function replaced(
  outer: Decoded,
  pattern: RegExp,
  replace: (match: RegExpExecArray) => string,
): Decoded {
  const parts: Part[] = [];
  let at = 0;
  for (const match of outer.text.matchAll(pattern)) {
    const text = replace(match);
    if (text === match[0]) continue;
    parts.push(verbatim(outer, at, match.index));
    at = match.index + match[0].length;
    parts.push({ text, start: match.index, end: at });
  }
  return parts.length === 0
    ? outer
    : decode(outer, [...parts, verbatim(outer, at, outer.text.length)]);
}
