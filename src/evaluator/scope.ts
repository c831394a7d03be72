import type { Span } from '../source/source.js';
import { LIMITS } from '../values/limits.js';
import type { Entry, UnknownValue, Value } from '../values/value.js';
import { numeral } from '../wording/words.js';
import { measure } from './measure.js';
import type { Binding, Budget, Namespace, Scope } from './model.js';
import { unknown } from './values.js';

export function newBudget(): Budget {
  return { steps: 0, depth: 0 };
}

/** Charges for work. Once the budget is spent, gives the value that stands for what is left. */
export function spend(budget: Budget, steps: number, span: Span): UnknownValue | undefined {
  budget.steps += steps;
  if (budget.steps <= LIMITS.evaluationSteps) return undefined;
  return unknown(`it takes more than the limit of ${numeral(LIMITS.evaluationSteps)} steps`, span);
}

/**
 * Charges for walking a value, and gives a stand-in once the budget is spent. Small values pass even
 * then, so that what is written out is still checked.
 */
export function charge(value: Value, { budget }: Scope): Value | undefined {
  const width = value.kind === 'object' ? value.entries.length : measure(value).size;
  const stop = spend(budget, width / 50, value.span);
  return width > 1000 ? stop : undefined;
}

/** A scope inside another, with more names. */
export function withNames(outer: Scope, names: Iterable<[string, Binding]>): Scope {
  const own = new Map(names);
  return {
    ...outer,
    assume: undefined,
    lookup: (name, span) => own.get(name) ?? outer.lookup(name, span),
  };
}

/** Works out each name once. One that needs itself is unknown. */
export function memoised<T extends Binding | undefined>(
  compute: (name: string, span: Span) => T,
): (name: string, span: Span) => T | UnknownValue {
  const done = new Map<string, T>();
  const underway = new Set<string>();
  return (name, span) => {
    if (done.has(name)) return done.get(name) as T;
    if (underway.has(name)) return unknown(`${name} refers to itself in a cycle`, span);
    underway.add(name);
    const binding = compute(name, span);
    underway.delete(name);
    done.set(name, binding);
    return binding;
  };
}

const DEFERRED_DEPTH = 2;

/** An entry whose value waits until it is read. Each read is charged, which ends endless walks. */
export function deferredEntry(
  key: string,
  keySpan: Span,
  budget: Budget,
  compute: () => Value,
): Entry {
  let value: Value | undefined;
  return {
    key,
    keySpan,
    deferred: true,
    get value() {
      if (!value) {
        value = unknown(`${key} refers to itself in a cycle`, keySpan);
        // Reading it takes as much of the stack as a few expressions do.
        budget.depth += DEFERRED_DEPTH;
        value = compute();
        budget.depth -= DEFERRED_DEPTH;
      }
      const { size, defers } = measure(value);
      const stop = spend(budget, 1 + size / 50, keySpan);
      return stop && (defers || size > 1000) ? stop : value;
    },
  };
}

export function namespace(member: Namespace['member'], whole?: Namespace['whole']): Namespace {
  return { kind: 'namespace', member, whole };
}
