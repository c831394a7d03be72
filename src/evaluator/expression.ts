import type { Span } from '../source/source.js';
import type { Value } from '../values/value.js';
import type { Expression } from './model.js';

export type {
  Access,
  Binary,
  Conditional,
  Expression,
  Loop,
  Operator,
  Property,
  Spread,
} from './model.js';

export function constant(value: Value): Expression {
  return { kind: 'value', value, span: value.span };
}

export function literal(value: string | number | boolean | null, span: Span): Expression {
  return constant(
    typeof value === 'string' ? { kind: 'string', value, span } : { kind: 'scalar', value, span },
  );
}
