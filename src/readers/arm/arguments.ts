import { entriesOf } from '../../evaluator/collections.js';
import { evaluate } from '../../evaluator/evaluate.js';
import { type Expression, literal, type Property } from '../../evaluator/expression.js';
import type { Scope } from '../../evaluator/scope.js';
import type { Value } from '../../values/value.js';
import { literalText } from './expression.js';
import type { Module } from './template.js';
import { unwrapped } from './values.js';

/** An object with a key for each parameter. With a `name`, the others may be left unevaluated. */
export function valuesPassedTo({ values, wrapped }: Module, scope: Scope, name?: string): Value {
  const passed = evaluate(
    name === undefined ? values() : narrowed(values(), name.toLowerCase()),
    scope,
  );
  return wrapped ? unwrapped(passed) : passed;
}

function narrowed(values: Expression, name: string): Expression {
  if (values.kind !== 'object') return values;
  const entries = values.entries.filter(
    (entry) => entry.kind === 'spread' || (literalText(entry.key)?.toLowerCase() ?? name) === name,
  );
  return { ...values, entries };
}

/** One property of an object, without the work of evaluating the others. */
export function propertyOf(object: Expression, lowerCaseKey: string): Expression | undefined {
  const { span } = object;
  const properties = writtenOut(object);
  if (!properties) {
    return { kind: 'access', target: object, key: literal(lowerCaseKey, span), safe: true, span };
  }
  return properties.findLast(({ key }) => literalText(key)?.toLowerCase() === lowerCaseKey)?.value;
}

/** The keys that an object is known to have. */
export function keysOf(object: Expression, scope: Scope): string[] {
  const keys =
    writtenOut(object)?.map(({ key }) => literalText(key)) ??
    entriesOf(evaluate(object, scope)).map(({ key }) => key);
  return keys.filter((key): key is string => Boolean(key));
}

function writtenOut(object: Expression): Property[] | undefined {
  if (object.kind !== 'object') return undefined;
  return object.entries.every((entry) => entry.kind === 'property') ? object.entries : undefined;
}
