import type { Value } from '../../values/value.js';

// A plan's keys are exact, and one that is missing or of another type is read as empty.

export function valueAt(value: Value | undefined, ...keys: string[]): Value | undefined {
  return keys.reduce(
    (from, wanted) =>
      from?.kind === 'object'
        ? from.entries.findLast(({ key }) => key === wanted)?.value
        : undefined,
    value,
  );
}

export function textAt(value: Value | undefined, ...keys: string[]): string | undefined {
  const found = valueAt(value, ...keys);
  return found?.kind === 'string' ? found.value : undefined;
}

export function itemsAt(value: Value | undefined, ...keys: string[]): Value[] {
  const found = valueAt(value, ...keys);
  return found?.kind === 'list' ? found.items : [];
}

export function textsAt(value: Value | undefined, ...keys: string[]): string[] {
  return itemsAt(value, ...keys).flatMap((item) => (item.kind === 'string' ? [item.value] : []));
}
