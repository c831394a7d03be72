import { evaluate } from '../../evaluator/evaluate.js';
import type { Expression } from '../../evaluator/expression.js';
import type { Scope } from '../../evaluator/scope.js';
import type { Value } from '../../values/value.js';
import { literalText } from './expression.js';
import type { Module } from './template.js';
import { unwrapped } from './values.js';

/** An object with a key for each parameter. With a `name`, the others may be left unevaluated. */
export function valuesPassedTo({ values, wrapped }: Module, scope: Scope, name?: string): Value {
  const passed = evaluate(
    name === undefined ? values : narrowed(values, name.toLowerCase()),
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
