import type { Span } from '../source/source.js';
import type { Value } from '../values/value.js';
import { compute, type Data } from './data.js';
import type { Expression, Spread } from './expression.js';
import type { Scope } from './scope.js';

export interface Call {
  span: Span;
  scope: Scope;
  expressions: (Expression | Spread)[];
  /** Every argument, evaluated on first use. */
  readonly args: Value[];
  /** One argument, leaving the others unevaluated. A missing one is a failure. */
  arg(index: number): Value;
  /** Calls the lambda that is given as an argument. */
  invoke(index: number, ...values: Value[]): Value;
}

export type Builtin = (call: Call) => Value;

/**
 * A function of plain data, tried on each alternative. Undefined is an error in the language.
 * The result is placed at its first string argument, so use it only where no literal passes through.
 */
export function pure(apply: (...data: Data[]) => Data | undefined): Builtin {
  return ({ args, span }) =>
    compute(args, args.find((v) => v.kind === 'string')?.span ?? span, apply);
}

/** As `pure`, for a function of strings. Numbers and booleans are read as text. */
export function ofStrings(apply: (...strings: string[]) => Data | undefined): Builtin {
  return pure((...data) =>
    data.length < apply.length || data.some((each) => typeof each === 'object')
      ? undefined
      : apply(...data.map(String)),
  );
}
