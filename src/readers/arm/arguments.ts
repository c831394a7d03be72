import { entriesOf } from '../../evaluator/collections.js';
import { evaluate } from '../../evaluator/evaluate.js';
import { literal } from '../../evaluator/expression.js';
import type { Expression, Property, Scope } from '../../evaluator/model.js';
import type { Value } from '../../values/value.js';
import { literalText } from './expression.js';
import type { Module } from './template.js';
import { unwrapped } from './values.js';

type Wanted = (parameter: string) => boolean;

/** An object with a key for each parameter that is wanted. The others may be left unevaluated. */
export function valuesPassedTo(module: Module, scope: Scope, wanted: Wanted): Value {
  const passed = evaluate(narrowed(module.values(), wanted), scope);
  return module.wrapped ? unwrapped(passed) : passed;
}

export function only(name: string): Wanted {
  const sought = name.toLowerCase();
  return (parameter) => parameter.toLowerCase() === sought;
}

/** What is written for one of a module's parameters, or else all that may give it. */
export function passing({ values }: Module, name: string): Expression | undefined {
  const some = narrowed(values(), only(name));
  const [entry, ...others] = writtenOut(some) ?? [];
  if (others.length > 0 || !writtenOut(some)) return values();
  return entry && { ...some, span: { ...entry.key.span, end: entry.value.span.end } };
}

function narrowed(values: Expression, wanted: Wanted): Expression {
  if (values.kind !== 'object') return values;
  const entries = values.entries.filter((entry) => {
    const key = entry.kind === 'property' ? literalText(entry.key) : undefined;
    return key === undefined || wanted(key);
  });
  return { ...values, entries };
}

/** What is written at a path such as `properties.principalId`. */
export function propertyAt(object: Expression, path: string): Expression | undefined {
  let part: Expression | undefined = object;
  for (const key of path.toLowerCase().split('.')) part = part && propertyOf(part, key);
  return part;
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
