import type { UnknownValue, Value } from '../value.js';

/** What is true of a value with all that it contains. */
export interface Measure {
  /** Counts a shared part each time it occurs, as whoever walks the value will. */
  size: number;
  depth: number;
  fromInput?: Value['fromInput'];
  unknown?: UnknownValue;
  /** An error that no branch avoids. */
  failure?: UnknownValue;
}

const measured = new WeakMap<object, Measure>();

export function measure(value: Value): Measure {
  const { fromInput } = value;
  if (value.kind === 'scalar') return { size: 1, depth: 0, fromInput };
  if (value.kind === 'string' || value.kind === 'unknown') {
    const inner = value.pieces ?? (value.encoded && [value.encoded]);
    const parts = inner ? measureAll(inner, () => inner) : { size: 0, depth: 0 };
    const { depth } = parts;
    if (value.kind === 'string') {
      return { size: 1 + Math.max(parts.size, value.value.length / 100), depth, fromInput };
    }
    const failure = value.failed ? value : undefined;
    return { size: 1 + parts.size, depth, fromInput, unknown: value, failure };
  }
  if (value.kind === 'choice') {
    return { ...measureAll(value.options, () => value.options), failure: undefined };
  }
  const whole =
    value.kind === 'list'
      ? measureAll(value.items, () => value.items)
      : measureAll(value.entries, () =>
          value.entries.flatMap((e) => (e.unknownKey ? [e.unknownKey, e.value] : [e.value])),
        );
  return fromInput ? { ...whole, fromInput } : whole;
}

function measureAll(identity: object, parts: () => Value[]): Measure {
  let whole = measured.get(identity);
  if (whole) return whole;
  whole = { size: 1, depth: 1 };
  for (const part of parts()) {
    const { size, depth, fromInput, unknown, failure } = measure(part);
    whole.size += size;
    whole.depth = Math.max(whole.depth, depth + 1);
    whole.fromInput ??= fromInput;
    whole.unknown ??= unknown;
    whole.failure ??= failure;
  }
  measured.set(identity, whole);
  return whole;
}
