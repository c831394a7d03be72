import type { Span } from '../source/source.js';
import { isNull, optionsOf, type Value } from './value.js';

/**
 * The value behind each JSON Pointer, and the span of its key, for placing schema errors. A
 * value is `chosen` if it is only one of several that may stand there.
 */
export type Origins = Map<string, { value: Value; keySpan?: Span; chosen?: boolean }>;

export function pointerTo(parent: string, key: string | number): string {
  return `${parent}/${String(key).replace(/~/g, '~0').replace(/\//g, '~1')}`;
}

/** A value as `JSON.parse` would give it. What is unknown is null; of a choice, one option. */
export function toPlain(
  written: Value,
  pointer: string,
  origins?: Origins,
  keySpan?: Span,
): unknown {
  const value =
    written.kind === 'choice'
      ? (optionsOf(written).findLast((option) => !isNull(option)) ?? written)
      : written;
  origins?.set(pointer, { value, keySpan, chosen: written.kind === 'choice' });
  if (value.kind === 'list') {
    return itemsOf(value.items).map((item, i) => toPlain(item, `${pointer}/${i}`, origins));
  }
  if (value.kind === 'object') {
    return Object.fromEntries(
      value.entries.map((entry) => [
        entry.key,
        toPlain(entry.value, pointerTo(pointer, entry.key), origins, entry.keySpan),
      ]),
    );
  }
  return 'value' in value ? value.value : null;
}

/** A list's items, with one option of each choice spliced in. */
function itemsOf(items: Value[]): Value[] {
  if (!items.some(({ kind }) => kind === 'choice')) return items;
  return items.flatMap((item) => {
    if (item.kind !== 'choice') return [item];
    const option = optionsOf(item).find((value) => !isNull(value));
    return option?.kind === 'list' ? itemsOf(option.items) : option ? item : [];
  });
}
