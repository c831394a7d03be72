import type { Span } from '../source/source.js';
import type { Value } from '../values/value.js';
import type { Scope } from './scope.js';

/** What Terraform, Bicep and ARM expressions are lowered to. */
export type Expression = { span: Span } & (
  | { kind: 'value'; value: Value }
  | { kind: 'name'; name: string }
  /** The span is the text without its quotes. */
  | { kind: 'template'; parts: Expression[] }
  | { kind: 'list'; items: (Expression | Spread)[] }
  | { kind: 'object'; entries: (Property | Spread)[] }
  | Access
  | { kind: 'unary'; operator: '!' | '-'; operand: Expression }
  | Binary
  | Conditional
  | Loop
  /** Only an argument of a call. */
  | { kind: 'lambda'; parameters: string[]; body: Expression }
  | { kind: 'call'; name: string; args: (Expression | Spread)[] }
  /** What only one language has. */
  | { kind: 'native'; evaluate(scope: Scope): Value }
);

export interface Spread {
  kind: 'spread';
  value: Expression;
}

export interface Property {
  kind: 'property';
  key: Expression;
  value: Expression;
  /** The value cannot fail and may be costly, so it waits until something reads it. */
  deferred?: boolean;
}

/** `a.b` and `a[b]`. */
export interface Access {
  kind: 'access';
  target: Expression;
  key: Expression;
  /** Gives null for what is missing, as does the rest of its chain. */
  safe?: boolean;
  /** Counts from the end, where 1 is the last item. */
  fromEnd?: boolean;
  span: Span;
}

export type Operator =
  | ('&&' | '||' | '??')
  | ('==' | '!=' | '=~' | '!~')
  | ('<' | '<=' | '>' | '>=')
  | ('+' | '-' | '*' | '/' | '%');

export interface Binary {
  kind: 'binary';
  operator: Operator;
  left: Expression;
  right: Expression;
  span: Span;
}

export interface Conditional {
  kind: 'conditional';
  condition: Expression;
  whenTrue: Expression;
  whenFalse: Expression;
  span: Span;
}

/** Yields a list, or an object if it has a `key`. */
export interface Loop {
  kind: 'for';
  collection: Expression;
  itemName: string;
  /** Bound to a list's index or an object's key. */
  indexName?: string;
  filter?: Expression;
  key?: Expression;
  body: Expression;
  /** Gathers the values of each key in a list. */
  grouped?: boolean;
  /** `a[*].b`, which is a list if `a` is. */
  splat?: boolean;
  span: Span;
}

export function constant(value: Value): Expression {
  return { kind: 'value', value, span: value.span };
}

export function literal(value: string | number | boolean | null, span: Span): Expression {
  return constant(
    typeof value === 'string' ? { kind: 'string', value, span } : { kind: 'scalar', value, span },
  );
}
