import type { Span } from '../source/source.js';
import { LIMITS } from '../values/limits.js';
import { optionsOf, type Value } from '../values/value.js';
import { compareText, numeral } from '../wording/words.js';
import { measure } from './measure.js';
import {
  choice,
  derived,
  failure,
  list,
  object,
  scalar,
  text,
  unknown,
  unknownAt,
} from './values.js';

/** A value without its spans. */
export type Data = string | number | boolean | null | Data[] | { [key: string]: Data };

/** Undefined unless all of the value is known. An object's keys come sorted. */
export function toData(value: Value): Data | undefined {
  return dataAt(value, 0);
}

function dataAt(value: Value, depth: number): Data | undefined {
  if (value.kind === 'unknown' || value.kind === 'choice' || depth > LIMITS.nesting)
    return undefined;
  if (value.kind === 'list') {
    const items = value.items.map((item) => dataAt(item, depth + 1));
    return items.includes(undefined) ? undefined : (items as Data[]);
  }
  if (value.kind !== 'object') return value.value;
  const data: Record<string, Data> = Object.create(null);
  for (const entry of value.entries.toSorted((a, b) => compareText(a.key, b.key))) {
    const member = dataAt(entry.value, depth + 1);
    if (entry.unknownKey || member === undefined) return undefined;
    data[entry.key] = member;
  }
  return data;
}

function fromData(data: Data, span: Span): Value {
  if (typeof data === 'string') return text(data, span);
  if (data === null || typeof data !== 'object') return scalar(data, span);
  if (Array.isArray(data)) {
    return list(
      data.map((item) => fromData(item, span)),
      span,
    );
  }
  return object(
    Object.entries(data).map(([key, v]) => ({ key, keySpan: span, value: fromData(v, span) })),
    span,
  );
}

/** A number, or text that spells one in decimal. */
export function numberOf(data: Data): number | undefined {
  if (typeof data === 'number') return data;
  const decimal = typeof data === 'string' && /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i.test(data);
  return decimal ? Number(data) : undefined;
}

/** A boolean, or text that Terraform takes for one. */
export function booleanOf(data: Data): boolean | undefined {
  if (data === true || data === 'true' || data === '1') return true;
  return data === false || data === 'false' || data === '0' ? false : undefined;
}

/** The same for equal values. Undefined unless all of the value is known. */
export function fingerprintOf(value: Value): string | undefined {
  return JSON.stringify(toData(value));
}

/** Tries each combination of what the values may be. One with an unknown in it is unknown. */
export function distribute(values: Value[], span: Span, apply: (known: Value[]) => Value): Value {
  return combinations(values, span, (combination) => {
    const gaps = combination.filter((value) => value.kind === 'unknown');
    const gap = gaps.find(({ failed }) => failed) ?? gaps[0];
    return gap ? unknownAt(gap, span) : apply(combination);
  });
}

/** Tries each combination of what the values may be, unknowns included. */
export function combinations(values: Value[], span: Span, apply: (some: Value[]) => Value): Value {
  if (values.every((value) => value.kind !== 'choice')) return apply(values);
  const options = values.map(optionsOf);
  const count = options.reduce((product, each) => product * each.length, 1);
  if (count > LIMITS.alternatives) {
    return unknown(
      `it has more than the limit of ${numeral(LIMITS.alternatives)} alternatives`,
      span,
    );
  }
  const results = Array.from({ length: count }, (_, number) => {
    let rest = number;
    return apply(
      options.map((each) => {
        const option = each[rest % each.length];
        rest = Math.floor(rest / each.length);
        return option;
      }),
    );
  });
  return choice(results, span);
}

/** Computes from plain data, where all of it is known. Undefined from `apply` is an error. */
export function compute(
  values: Value[],
  span: Span,
  apply: (...data: Data[]) => Data | undefined,
): Value {
  return distribute(values, span, (known) => {
    const data = known.map(toData);
    if (data.includes(undefined)) return undecided(known, span);
    const result = apply(...(data as Data[]));
    const fails = result === undefined || Number.isNaN(result);
    return derived(
      fails ? failure('a value in it has the wrong type', span) : fromData(result, span),
      ...known.map((value) => measure(value).fromInput),
    );
  });
}

/** Stands for a result that needs more of these values than is known. */
export function undecided(values: Value[], span: Span): Value {
  const measures = values.map(measure);
  const certain = measures.find((each) => each.failure)?.failure;
  const gap = certain ?? measures.find((each) => each.unknown && !each.unknown.failed)?.unknown;
  return gap ? unknownAt(gap, span) : unknown('it depends on a condition or an input', span);
}
