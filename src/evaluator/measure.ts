import type { Entry, StringValue, UnknownValue, Value } from '../values/value.js';

/** What is true of a value with all that it contains. */
interface Measure {
  /** Counts a shared part each time it occurs, as whoever walks the value will. */
  size: number;
  depth: number;
  fromInput?: Value['fromInput'];
  unknown?: UnknownValue;
  /** An error that no branch avoids. */
  failure?: UnknownValue;
  /** Whether some branch has an error. */
  mayFail?: boolean;
  /** Whether some string in it could be a pattern. */
  grants?: boolean;
  /** Whether it has deferred entries, which are not counted and may hold anything. */
  defers?: boolean;
}

const measured = new WeakMap<object, Measure>();
/** A choice this small is quicker to measure again than to remember. */
const FEW_OPTIONS = 4;

export function measure(value: Value): Measure {
  const whole = emptyMeasure();
  add(whole, value, 0);
  return whole;
}

/** Whether a value fails with the inputs as they stand, and holds nothing that others may grant. */
export function isDoomed(value: Value): boolean {
  const { failure, grants } = measure(value);
  return failure !== undefined && !grants;
}

/** The parts of a list or object that has not been measured yet: the work of having made it. */
export function newParts(value: Value): number {
  const parts = value.kind === 'list' ? value.items : value.kind === 'object' && value.entries;
  return parts && !measured.has(parts) ? parts.length : 0;
}

/** Every field is set from the start, which keeps this hot path on one object shape. */
function emptyMeasure(): Measure {
  return {
    size: 0,
    depth: 0,
    fromInput: undefined,
    unknown: undefined,
    failure: undefined,
    mayFail: false,
    grants: false,
    defers: false,
  };
}

/** Adds a value that lies `depth` levels down. */
function add(whole: Measure, value: Value, depth: number): void {
  whole.size++;
  whole.fromInput ??= value.fromInput;
  if (value.kind === 'scalar') return;
  if (value.kind === 'list') absorb(whole, measureAll(value.items), depth + 1);
  else if (value.kind === 'object') absorb(whole, measureEntries(value.entries), depth + 1);
  else if (value.kind === 'choice') {
    const { failure } = whole;
    if (value.options.length > FEW_OPTIONS) absorb(whole, measureAll(value.options), depth);
    else for (const option of value.options) add(whole, option, depth);
    whole.failure = failure;
  } else addText(whole, value, depth);
}

function addText(whole: Measure, value: StringValue | UnknownValue, depth: number): void {
  if (value.kind === 'unknown') {
    whole.unknown ??= value;
    if (value.failed) whole.failure ??= value;
    whole.mayFail ||= value.failed;
  } else {
    const { length } = value.value;
    if (!value.pieces) whole.size += length / 100;
    whole.grants ||= length > 1000 || /[/*]/.test(value.value);
  }
  const inner = value.pieces ? measureAll(value.pieces) : value.encoded && measure(value.encoded);
  if (!inner) return;
  whole.size += inner.size;
  whole.depth = Math.max(whole.depth, inner.depth + depth + 1);
  whole.defers ||= inner.defers;
  whole.grants ||= inner.grants;
}

function absorb(whole: Measure, part: Measure, depth: number): void {
  whole.size += part.size;
  whole.depth = Math.max(whole.depth, part.depth + depth);
  whole.fromInput ??= part.fromInput;
  whole.unknown ??= part.unknown;
  whole.failure ??= part.failure;
  whole.mayFail ||= part.mayFail;
  whole.grants ||= part.grants;
  whole.defers ||= part.defers;
}

function measureAll(parts: Value[]): Measure {
  let whole = measured.get(parts);
  if (whole) return whole;
  whole = emptyMeasure();
  for (const part of parts) add(whole, part, 0);
  measured.set(parts, whole);
  return whole;
}

function measureEntries(entries: Entry[]): Measure {
  let whole = measured.get(entries);
  if (whole) return whole;
  whole = emptyMeasure();
  for (const entry of entries) {
    if (entry.unknownKey) add(whole, entry.unknownKey, 0);
    if (!entry.deferred) add(whole, entry.value, 0);
    else absorb(whole, { size: 1, depth: 0, fromInput: 'setting', grants: true, defers: true }, 0);
  }
  measured.set(entries, whole);
  return whole;
}
