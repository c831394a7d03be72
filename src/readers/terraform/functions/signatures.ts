import { expecting, raising } from '../../../evaluator/catching.js';
import { measure } from '../../../evaluator/measure.js';
import type { Builtin, Call } from '../../../evaluator/model.js';
import { derived, failure, isFailure, mapOptions } from '../../../evaluator/values.js';
import { isNull, optionsOf, type Value } from '../../../values/value.js';
import { toCollection, toPrimitive } from './types.js';

interface Parameter {
  wanted: string;
  accepts(option: Value): boolean;
  convert?(value: Value): Value;
}

const isList = (value: Value): boolean => value.kind === 'list';
const isPrimitive = (value: Value): boolean => 'value' in value && !isNull(value);

function listOf(type: 'string' | 'number' | 'bool'): Parameter {
  const convert = (value: Value): Value =>
    mapOptions(value, (v) =>
      v.kind === 'list' ? { ...v, items: v.items.map((item) => toPrimitive(item, type)) } : v,
    );
  return { wanted: 'a list', accepts: isList, convert };
}

const PARAMETERS = {
  string: { wanted: 'text', accepts: isPrimitive, convert: (v) => toPrimitive(v, 'string') },
  number: { wanted: 'a number', accepts: isPrimitive, convert: (v) => toPrimitive(v, 'number') },
  strings: listOf('string'),
  numbers: listOf('number'),
  bools: listOf('bool'),
  /** A list, a set or a tuple, whose items are converted to one type. */
  list: { wanted: 'a list', accepts: isList, convert: toCollection },
  /** The same, taken as it is. */
  items: { wanted: 'a list', accepts: isList },
  sequence: { wanted: 'a list or a tuple', accepts: (v) => v.kind === 'list' && !v.isSet },
  map: { wanted: 'a map', accepts: (v) => v.kind === 'object' },
  value: { wanted: 'set', accepts: (v) => !isNull(v) },
  any: { wanted: 'a value', accepts: () => true },
} satisfies Record<string, Parameter>;

type Type = keyof typeof PARAMETERS;

/** A parameter: `?` after it lets it be null, `=` be left out, and `*` come any number of times. */
export type Signature = `${Type}${'' | '?'}${'' | '=' | '*'}`[];

/** A function that converts its arguments, and fails on a wrong one where `try` would see that. */
export function signed(signature: Signature, builtin: Builtin): Builtin {
  const least = signature.filter((each) => !/[=*]$/.test(each)).length;
  const most = signature.at(-1)?.endsWith('*') ? Infinity : signature.length;
  const parameters = signature.map((each): Parameter => {
    const parameter: Parameter = PARAMETERS[each.replace(/\W+$/, '') as Type];
    if (!each.includes('?')) return parameter;
    return { ...parameter, accepts: (value) => isNull(value) || parameter.accepts(value) };
  });
  const parameterAt = (index: number): Parameter =>
    parameters[Math.min(index, parameters.length - 1)];

  return (call) => {
    const { args: given, span, scope } = call;
    // A list that is spread may stand for any number of arguments.
    const counted = call.expressions.every(({ kind }) => kind !== 'spread');
    if ((given.length < least || given.length > most) && (counted || !given.some(isUnknown))) {
      return blamed(failure('it has the wrong number of arguments', span), given);
    }
    const args = given.map((value, index) => parameterAt(index).convert?.(value) ?? value);
    const checked = (): Value[] =>
      args.flatMap((value, index) => {
        const { wanted, accepts, convert } = parameterAt(index);
        const items = convert
          ? optionsOf(value).flatMap((v) => (v.kind === 'list' ? v.items : []))
          : [];
        return [
          expecting(value, wanted, accepts),
          ...items
            .filter(isFailure)
            .slice(0, 1)
            .map((item) => derived(item, value.fromInput)),
        ];
      });
    const arg = (index: number): Value => args[index] ?? call.arg(index);
    const converted: Call = {
      span,
      scope,
      expressions: call.expressions,
      invoke: call.invoke,
      args,
      arg,
    };
    return raising(checked, scope, () => blamed(builtin(converted), args));
  };
}

function isUnknown(value: Value): boolean {
  return value.kind === 'unknown';
}

/** Marks a failure as coming from an input, if an argument does: another value may not fail. */
function blamed(result: Value, args: Value[]): Value {
  return isFailure(result) ? derived(result, ...args.map((v) => measure(v).fromInput)) : result;
}

/** A function whose result is a list, and so never equal to a tuple. */
export function listing(builtin: Builtin): Builtin {
  return (call) =>
    mapOptions(builtin(call), (v) => (v.kind === 'list' ? { ...v, typed: true } : v));
}
