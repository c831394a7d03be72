import type { Span } from '../source/source.js';
import { isNull, optionsOf, type Value } from '../values/value.js';
import { raising } from './catching.js';
import { booleanOf, compute, distribute, fingerprintOf, undecided } from './data.js';
import { measure } from './measure.js';
import type { Language, Operator, Scope } from './model.js';
import {
  choice,
  derived,
  isFailure,
  mapOptions,
  maybe,
  presentTruthOf,
  scalar,
  truthOf,
  unknown,
} from './values.js';

const ARITHMETIC: Partial<Record<Operator, (a: number, b: number) => number | boolean>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => (b === 0 ? a : a % b),
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
};

/** `right` is asked for only if it matters. */
export function operate(
  operator: Operator,
  left: Value,
  right: () => Value,
  span: Span,
  scope: Scope,
): Value {
  if (operator === '??') return firstPresent(left, right, isNull, span);
  if (operator === '&&' || operator === '||') {
    // Releases of Terraform differ on whether the side that does not matter may fail.
    const sides = (): Value[] => [left, right()].map(maybe);
    return raising(sides, scope, () => logical(operator === '||', left, right, span));
  }
  if (operator === '==' || operator === '!=') {
    const same = equals(left, right(), span, scope.language);
    return operator === '==' ? same : negate(same, span);
  }
  return calculate(operator, left, right(), span, scope.language);
}

function calculate(
  operator: Operator,
  left: Value,
  right: Value,
  span: Span,
  language: Language,
): Value {
  const results = compute([left, right], span, (a, b) => {
    if (operator === '=~' || operator === '!~') {
      return (`${a}`.toLowerCase() === `${b}`.toLowerCase()) === (operator === '=~');
    }
    const numbers = language.operands(a, b);
    const result = numbers && ARITHMETIC[operator]?.(...numbers);
    return language.wholeNumbers && typeof result === 'number' ? Math.trunc(result) : result;
  });
  return mapOptions(results, (result) => {
    if (result.kind !== 'scalar' || typeof result.value !== 'number') return result;
    // The languages keep more digits than we do. A quotient is left for `ceil` or `floor`.
    const whole = operator === '/' ? Math.trunc(result.value) : result.value * 1024;
    return Number.isSafeInteger(whole) ? result : unknown('it is not worked out exactly', span);
  });
}

export function negate(value: Value, span: Span): Value {
  return compute([value], span, (data) => {
    const truth = booleanOf(data);
    return truth === undefined ? undefined : !truth;
  });
}

function equals(left: Value, right: Value, span: Span, { sameType }: Language): Value {
  return distribute([left, right], span, ([a, b]) => {
    if (a.kind !== b.kind) return derived(scalar(false, span), a.fromInput, b.fromInput);
    const prints = [a, b].map(fingerprintOf);
    if (prints.includes(undefined)) return undecided([a, b], span);
    const same = prints[0] === prints[1] && (sameType ? sameType(a, b) : true);
    if (same === undefined) return unknown('it depends on the types of its values', span);
    return derived(scalar(same, span), measure(a).fromInput, measure(b).fromInput);
  });
}

/** `decisive` is the truth of one side that settles the matter. */
function logical(decisive: boolean, left: Value, right: () => Value, span: Span): Value {
  if (truthOf(left) === decisive) return scalar(decisive, span);
  const other = right();
  if (truthOf(other) === decisive) return scalar(decisive, span);
  const truths = [left, other].map(presentTruthOf);
  const settled = truths.includes(decisive);
  // In `x != null && x.y`, the right side fails only where the left keeps it from being used.
  const sides = truths[0] === undefined && isFailure(other) ? [left] : [left, other];
  if (!settled && truths.includes(undefined)) return undecided(sides, span);
  return derived(
    scalar(settled === decisive, span),
    measure(left).fromInput,
    measure(other).fromInput,
  );
}

/** `first`, with `next` wherever that is or may be lacking. */
export function firstPresent(
  first: Value,
  next: () => Value,
  lacks: (option: Value) => boolean,
  span: Span,
): Value {
  const options = optionsOf(first);
  const kept = options.filter((option) => !lacks(option));
  if (kept.length === options.length && kept.every(({ kind }) => kind !== 'unknown')) return first;
  return choice([...kept, derived(next(), first.fromInput)], span);
}
