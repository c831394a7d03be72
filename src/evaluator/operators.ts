import type { Span } from '../source/source.js';
import { isNull, optionsOf, type Value } from '../values/value.js';
import { compute, type Data, distribute, fingerprintOf, undecided } from './data.js';
import type { Operator } from './expression.js';
import { measure } from './measure.js';
import { choice, derived, presentTruthOf, scalar, truthOf } from './values.js';

type Arithmetic = (a: number, b: number) => Data;

const ARITHMETIC: Partial<Record<Operator, Arithmetic>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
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
  wholeNumbers: boolean = false,
): Value {
  if (operator === '??') return firstPresent(left, right, isNull, span);
  if (operator === '&&' || operator === '||') return logical(operator === '||', left, right, span);
  if (operator === '==' || operator === '!=') {
    const same = equals(left, right(), span);
    return operator === '==' ? same : negate(same, span);
  }
  return compute([left, right()], span, (a, b) => {
    if (typeof a === 'object' || typeof b === 'object') return undefined;
    if (operator === '=~' || operator === '!~') {
      return (`${a}`.toLowerCase() === `${b}`.toLowerCase()) === (operator === '=~');
    }
    if (/[<>]/.test(operator) && Number.isNaN(Number(a) + Number(b))) {
      return ARITHMETIC[operator]?.(`${a}` < `${b}` ? 0 : 1, `${a}` > `${b}` ? 0 : 1);
    }
    const result = ARITHMETIC[operator]?.(Number(a), Number(b));
    return wholeNumbers && typeof result === 'number' ? Math.trunc(result) : result;
  });
}

export function negate(value: Value, span: Span): Value {
  return compute([value], span, (truth) => `${truth}` !== 'true');
}

export function equals(left: Value, right: Value, span: Span): Value {
  return distribute([left, right], span, ([a, b]) => {
    if (a.kind !== b.kind) return derived(scalar(false, span), a.fromInput, b.fromInput);
    const prints = [a, b].map(fingerprintOf);
    if (prints.includes(undefined)) return undecided([a, b], span);
    const same = scalar(prints[0] === prints[1], span);
    return derived(same, measure(a).fromInput, measure(b).fromInput);
  });
}

/** `decisive` is the truth of one side that settles the matter. */
function logical(decisive: boolean, left: Value, right: () => Value, span: Span): Value {
  if (truthOf(left) === decisive) return scalar(decisive, span);
  const other = right();
  if (truthOf(other) === decisive) return scalar(decisive, span);
  const truths = [left, other].map(presentTruthOf);
  const settled = truths.includes(decisive);
  if (!settled && truths.includes(undefined)) return undecided([left, other], span);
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
