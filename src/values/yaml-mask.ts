import type { Source, Span } from '../source/source.js';
import { type Mask, maskPlaceholders } from './placeholders.js';
import type { UnknownValue } from './value.js';

interface Masked {
  mask: Mask;
  /** Template lines such as `{{ toYaml .x | nindent 4 }}`, which stand for any YAML. Last first. */
  insertions: Span[];
}

const REST_OF_LINE = /[ \t]*(?:\r|\n|$)/y;
const BLANK = /\s*/y;
const COMMENT = /#[^\r\n]*/y;

export function maskYaml(source: Source): Masked {
  const { text } = source;
  const insertions: Span[] = [];
  const mask = maskPlaceholders(text, (length, start) => {
    let before = start;
    while (text[before - 1] === ' ') before--;
    REST_OF_LINE.lastIndex = start + length;
    const alone = (before === 0 || /[\r\n]/.test(text[before - 1])) && REST_OF_LINE.test(text);
    if (!alone) return '_'.repeat(length);
    insertions.push({ source, start, end: start + length });
    return ' '.repeat(length);
  });
  return { mask, insertions: insertions.reverse() };
}

/** Takes the insertions that come before the next thing written at or after an offset. */
export function insertionsBefore(offset: number, { mask, insertions }: Masked): UnknownValue[] {
  if (insertions.length === 0) return [];
  let next = Math.min(offset, mask.text.length);
  for (let from = -1; from !== next; ) {
    from = next;
    for (const skipped of [BLANK, COMMENT]) {
      skipped.lastIndex = next;
      if (skipped.test(mask.text)) next = skipped.lastIndex;
    }
  }
  const taken: UnknownValue[] = [];
  while (insertions.length > 0 && insertions[insertions.length - 1].start < next) {
    const span = insertions.pop() as Span;
    taken.push({ kind: 'unknown', reason: 'a template fills it in later', span });
  }
  return taken;
}
