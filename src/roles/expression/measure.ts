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
  /** Whether some string in it could be a pattern. */
  grants?: boolean;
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
      const size = 1 + Math.max(parts.size, value.value.length / 100);
      return { size, depth, fromInput, grants: size > 10 || /[/*]/.test(value.value) };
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

/** Whether a value fails with the inputs as they stand, and holds nothing that others may grant. */
export function isDoomed(value: Value): boolean {
  const { failure, grants } = measure(value);
  return failure !== undefined && !grants;
}

/** The parts of a value that has not been measured yet, which is the work of having made it. */
export function newParts(value: Value): number {
  const parts = partsOf(value);
  return parts && !measured.has(parts) ? parts.length : 0;
}

function partsOf(value: Value): unknown[] | undefined {
  if (value.kind === 'list') return value.items;
  if (value.kind === 'object') return value.entries;
  return value.kind === 'choice' ? value.options : undefined;
}

function measureAll(identity: object, parts: () => Value[]): Measure {
  let whole = measured.get(identity);
  if (whole) return whole;
  whole = { size: 1, depth: 1 };
  for (const part of parts()) {
    const { size, depth, fromInput, unknown, failure, grants } = measure(part);
    whole.size += size;
    whole.depth = Math.max(whole.depth, depth + 1);
    whole.fromInput ??= fromInput;
    whole.unknown ??= unknown;
    whole.failure ??= failure;
    whole.grants ||= grants;
  }
  measured.set(identity, whole);
  return whole;
}
