import type { Span } from '../source/source.js';
import type { Workspace } from '../source/workspace.js';
import { LIMITS } from '../values/limits.js';
import type { Entry, UnknownValue, Value } from '../values/value.js';
import { numeral } from '../wording/words.js';
import type { Builtin } from './call.js';
import type { Data } from './data.js';
import type { Expression } from './expression.js';
import { measure } from './measure.js';
import { unknown } from './values.js';

export interface Language {
  /** Undefined for a function whose result cannot be known before deployment. */
  functionNamed(name: string): Builtin | undefined;
  /** Whether `a.Key` finds `key`. */
  ignoresCase?: boolean;
  /** Whether `7 / 2` is 3. */
  wholeNumbers?: boolean;
  /** The numbers that arithmetic or `<` works on. Undefined is an error. */
  operands(left: Data, right: Data): [number, number] | undefined;
  /** Whether two values with equal contents are equal. Undefined where we cannot tell. */
  sameType?(left: Value, right: Value): boolean | undefined;
  /** The branches of a condition, converted to the type that they have in common. */
  unified?(branches: Value[], scope: Scope): Value[];
  /** What a value comes to inside a string, where that is not its JSON. */
  inText?(value: Value): Value;
}

/** Members that are worked out only when asked for, such as a module's outputs. */
export interface Namespace {
  kind: 'namespace';
  /** `span` is the reference. */
  member(name: string, span: Span): Binding | undefined;
  /** Its value where it is used whole, or with a key that is not one known string. */
  whole?(span: Span): Value;
}

export type Binding = Value | Namespace;

/** Shared by every scope of one reading of a template, with the modules that it calls. */
export interface Budget {
  steps: number;
  depth: number;
}

export interface Scope {
  language: Language;
  workspace: Workspace;
  budget: Budget;
  /** Inside `try`, where it matters that a value may fail. */
  catching?: boolean;
  /** Inputs keep the values that they have, so a condition on one takes a single branch. */
  settled?: boolean;
  /** A key finds only its own member, and an unknown key an unknown, rather than any member. */
  exactKeys?: boolean;
  /** Which of its `count` possible values an expression has in this case. Unset in inner scopes. */
  assume?(subject: Expression, count: number): number | undefined;
  /** `span` is the reference. */
  lookup(name: string, span: Span): Binding | undefined;
  /** Functions that this file defines, or that need to know it. Tried before the language's. */
  functionNamed?(name: string): Builtin | undefined;
}

export function newBudget(): Budget {
  return { steps: 0, depth: 0 };
}

/** Charges for work. Once the budget is spent, gives the value that stands for what is left. */
export function spend(budget: Budget, steps: number, span: Span): UnknownValue | undefined {
  budget.steps += steps;
  if (budget.steps <= LIMITS.evaluationSteps) return undefined;
  return unknown(`it takes more than the limit of ${numeral(LIMITS.evaluationSteps)} steps`, span);
}

/** Small values pass even when the budget is spent, so that what is written out is still checked. */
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
      value ??= compute();
      const { size, defers } = measure(value);
      const stop = spend(budget, 1 + size / 50, keySpan);
      return stop && (defers || size > 1000) ? stop : value;
    },
  };
}
