import type { Span } from '../source/source.js';
import {
  type Entry,
  type ListValue,
  type ObjectValue,
  optionsOf,
  type ScalarValue,
  type StringValue,
  type UnknownValue,
  type Value,
  viableOptions,
} from '../values/value.js';

export function text(value: string, span: Span): StringValue {
  return { kind: 'string', value, span };
}

export function scalar(value: number | boolean | null, span: Span): ScalarValue {
  return { kind: 'scalar', value, span };
}

export function list(items: Value[], span: Span): ListValue {
  return { kind: 'list', items, span };
}

/** Strings that are written in none of the user's files, all placed where they are asked for. */
export function textList(texts: string[], span: Span): ListValue {
  return list(
    texts.map((each) => text(each, span)),
    span,
  );
}

export function object(entries: Entry[], span: Span): ObjectValue {
  return { kind: 'object', entries, span };
}

export function record(fields: Record<string, Value | undefined>, span: Span): ObjectValue {
  const entries = Object.entries(fields).flatMap(([key, value]) =>
    value ? [{ key, keySpan: value.span, value }] : [],
  );
  return object(entries, span);
}

/** `reason` is a clause: "it comes from a data source". */
export function unknown(reason: string, span: Span): UnknownValue {
  return { kind: 'unknown', reason, span };
}

export function requiredInput(name: string, span: Span): UnknownValue {
  return {
    kind: 'unknown',
    reason: `${name} is a required input`,
    input: true,
    inputName: name,
    span,
  };
}

/** An error in the language, such as a missing key. */
export function failure(reason: string, span: Span): UnknownValue {
  return { kind: 'unknown', reason, failed: true, span };
}

export function isFailure(value: Value): boolean {
  return value.kind === 'unknown' && value.failed === true;
}

/** Unknown for the same reason as `cause`, at another place. */
export function unknownAt(cause: UnknownValue, span: Span): UnknownValue {
  const { reason, input, inputName, failed, fromInput } = cause;
  const madeFrom = cause.refersTo?.resource ?? cause.madeFrom;
  return { kind: 'unknown', reason, input, inputName, failed, fromInput, madeFrom, span };
}

export function absent(span: Span): ScalarValue {
  return { kind: 'scalar', value: null, absent: true, span };
}

export function isAbsent(value: Value): boolean {
  return value.kind === 'scalar' && value.absent === true;
}

/** One of these values. There must be at least one. */
export function choice(values: Value[], span: Span): Value {
  if (values.length === 1 && values[0].kind !== 'choice') return values[0];
  const byIdentity = new Map<unknown, Value>();
  for (const value of values) {
    for (const option of optionsOf(value)) {
      const identity = identityOf(option);
      if (!byIdentity.has(identity)) byIdentity.set(identity, option);
    }
  }
  const options = [...byIdentity.values()];
  return options.length === 1 ? options[0] : { kind: 'choice', options, span };
}

/** The same for a value and the copies that mark it as an input. */
export function identityOf(value: Value): unknown {
  if (value.kind === 'list') return value.items;
  if (value.kind === 'object') return value.entries;
  if (value.kind === 'choice') return value.options;
  if (value.kind === 'scalar') return `${value.value} ${value.absent} ${value.fromInput}`;
  if (value.kind === 'unknown' && value.identity) return value.identity;
  if (value.kind === 'unknown' && value.refersTo) return value.refersTo;
  const { source, start, end } = value.span;
  return `${source.path}:${start}:${end}:${value.kind === 'string' ? value.value : value.reason}`;
}

/** An item or an entry's value that only some deployments have. */
export function maybe(value: Value): Value {
  if (isAbsent(value) || isOptional(value)) return value;
  return { kind: 'choice', options: [...optionsOf(value), absent(value.span)], span: value.span };
}

export function isOptional(value: Value): boolean {
  return value.kind === 'choice' && value.options.some(isAbsent);
}

/** What an optional item is when it is there. */
export function present(value: Value): Value {
  if (value.kind !== 'choice' || !isOptional(value)) return value;
  const options = value.options.filter((option) => !isAbsent(option));
  return options.length === 1 ? options[0] : { ...value, options };
}

/** Applies a function to each thing that a value may be. */
export function mapOptions(value: Value, change: (option: Value) => Value): Value {
  if (value.kind !== 'choice') return change(value);
  return choice(
    value.options.map((option) => (isAbsent(option) ? option : change(option))),
    value.span,
  );
}

/** Marks a default, or a variable file's value: a condition that depends on it is unknown. */
export function asInput(value: Value, how: Value['fromInput'] = 'setting'): Value {
  if (value.fromInput === how) return value;
  if (value.kind !== 'choice') return { ...value, fromInput: how };
  return { ...value, fromInput: how, options: value.options.map((v) => asInput(v, how)) };
}

/** A value that depends on an input if any of its sources does. */
export function derived(value: Value, ...sources: Value['fromInput'][]): Value {
  const how = sources.includes('item') ? 'item' : sources.find(Boolean);
  return how && !value.fromInput ? asInput(value, how) : value;
}

/** Undefined where a deployment decides. */
export function truthOf(value: Value): boolean | undefined {
  return optionsOf(value).some((option) => option.fromInput) ? undefined : presentTruthOf(value);
}

/** What a condition comes to with the inputs as they stand. */
export function presentTruthOf(value: Value): boolean | undefined {
  const truths = optionsOf(value).map((option) => ('value' in option ? `${option.value}` : ''));
  if (truths.every((truth) => truth === 'true')) return true;
  return truths.every((truth) => truth === 'false') ? false : undefined;
}

/** Without the options that fail. Once a value is stored under a name, `try` can no longer catch them. */
export function viable(value: Value): Value {
  const fails = value.kind === 'choice' && value.options.some(isFailure);
  return fails ? choice(viableOptions(value), value.span) : value;
}
