import type { Span } from '../source/source.js';
import type { Value } from '../values/value.js';
import type { Expression } from './model.js';
import { scalar, text } from './values.js';

export function constant(value: Value): Expression {
  return { kind: 'value', value, span: value.span };
}

export function literal(value: string | number | boolean | null, span: Span): Expression {
  return constant(typeof value === 'string' ? text(value, span) : scalar(value, span));
}
