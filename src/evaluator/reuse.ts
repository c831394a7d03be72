// Works something out once for all the occasions on which what it reads is the same.
import type { Span } from '../source/source.js';
import type { Entry, Value } from '../values/value.js';
import { measure } from './measure.js';

/** With more, looking for a match would cost about as much as the work that it saves. */
const KEPT = 4;

/** Gives the value of a name, as read at `span`. */
export type Read = (name: string, span: Span) => Value;

interface Outcome {
  reads: { name: string; span: Span; value: Value }[];
  result: Value;
}

/** The latest outcomes of one computation. */
export type History = Outcome[];

/**
 * An earlier result, if each name that it read still has the same value. Otherwise `compute`'s,
 * which is `reusable` if it depends on nothing but what it read through its argument.
 */
export function reused(
  history: History,
  read: Read,
  compute: (read: Read) => { result: Value; reusable: boolean },
): Value {
  // Names are tried in the order in which they were read, so none is evaluated that is not needed.
  const earlier = history.find(({ reads }) =>
    reads.every(({ name, span, value }) => isSame(read(name, span), value)),
  );
  if (earlier) return earlier.result;
  const reads = new Map<string, Outcome['reads'][number]>();
  const { result, reusable } = compute((name, span) => {
    const value = read(name, span);
    if (!reads.has(name)) reads.set(name, { name, span, value });
    return value;
  });
  // A deferred entry may read more later.
  if (reusable && !measure(result).defers) {
    history.unshift({ reads: [...reads.values()], result });
    history.splice(KEPT);
  }
  return result;
}

/** Whether two values are alike in every way, down to where each part was written. */
function isSame(a: Value | undefined, b: Value | undefined): boolean {
  if (a === b) return true;
  if (!a || !b || a.fromInput !== b.fromInput || !isSameSpan(a.span, b.span)) return false;
  if (a.kind === 'scalar') return b.kind === a.kind && a.value === b.value && a.absent === b.absent;
  if (a.kind === 'choice') return b.kind === a.kind && areSame(a.options, b.options, isSame);
  if (a.kind === 'object')
    return b.kind === a.kind && a.typed === b.typed && areSame(a.entries, b.entries, isSameEntry);
  if (a.kind === 'list') {
    const alike = b.kind === a.kind && a.typed === b.typed && a.isSet === b.isSet;
    return alike && areSame(a.items, b.items, isSame);
  }
  const alike =
    a.kind === 'string'
      ? b.kind === a.kind && a.value === b.value
      : b.kind === a.kind &&
        (
          [
            'reason',
            'input',
            'inputName',
            'isPrimitive',
            'failed',
            'identity',
            'refersTo',
            'madeFrom',
          ] as const
        ).every((key) => a[key] === b[key]);
  const { pieces = [], encoded } = b as typeof a;
  return alike && areSame(a.pieces ?? [], pieces, isSame) && isSame(a.encoded, encoded);
}

function isSameEntry(a: Entry, b: Entry): boolean {
  if (a === b) return true;
  if (a.deferred || b.deferred || a.key !== b.key || !isSameSpan(a.keySpan, b.keySpan))
    return false;
  return (['unknownKey', 'replaceableBy', 'value'] as const).every((key) => isSame(a[key], b[key]));
}

function isSameSpan(a: Span, b: Span): boolean {
  return a.source === b.source && a.start === b.start && a.end === b.end;
}

function areSame<T>(a: T[], b: T[], same: (a: T, b: T) => boolean): boolean {
  return a === b || (a.length === b.length && a.every((each, i) => same(each, b[i])));
}
