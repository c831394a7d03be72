// What the evaluator works on. The types refer to each other, so they share a file: an expression is
// evaluated in a scope, a scope knows functions, and a function is given expressions.
import type { Span } from '../source/source.js';
import type { Workspace } from '../source/workspace.js';
import type { Value } from '../values/value.js';
import type { Data } from './data.js';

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
  /** The value may be costly, so it waits until it is read, unless `try` must see it fail. */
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

export interface Language {
  /** Undefined for a function whose result cannot be known before deployment. */
  functionNamed(name: string): Builtin | undefined;
  /** Whether `a.Key` finds `key`. */
  ignoresCase?: boolean;
  /** Whether `7 / 2` is 3. */
  wholeNumbers?: boolean;
  /** The numbers that arithmetic or `<` works on. Undefined is an error. */
  operands(left: Data, right: Data): [number, number] | undefined;
  /** Whether two values with equal contents are equal. Undefined where we cannot tell. */
  sameType?(left: Value, right: Value): boolean | undefined;
  /** The branches of a condition, converted to the type that they have in common. */
  unified?(branches: Value[], scope: Scope): Value[];
  /** What a value comes to inside a string, where that is not its JSON. */
  inText?(value: Value): Value;
}

/** Members that are worked out only when asked for, such as a module's outputs. */
export interface Namespace {
  kind: 'namespace';
  /** `span` is the reference. */
  member(name: string, span: Span): Binding | undefined;
  /** Its value where it is used whole, or with a key that is not one known string. */
  whole?(span: Span): Value;
}

export type Binding = Value | Namespace;

/** Shared by every scope of one reading of a template, with the modules that it calls. */
export interface Budget {
  steps: number;
  depth: number;
}

export interface Scope {
  language: Language;
  workspace: Workspace;
  budget: Budget;
  /** Inside `try`, where it matters that a value may fail. */
  catching?: boolean;
  /** Inputs keep the values that they have, so a condition on one takes a single branch. */
  settled?: boolean;
  /** A key finds only its own member, and an unknown key an unknown, rather than any member. */
  exactKeys?: boolean;
  /** An object's members are evaluated when they are read, so an error in another goes unseen. */
  defersMembers?: boolean;
  /** Picks one of an expression's `count` values, where a role is read case by case. Unset in inner scopes. */
  assume?(subject: Expression, count: number): number | undefined;
  /** `span` is the reference. */
  lookup(name: string, span: Span): Binding | undefined;
  /** Functions that this file defines, or that need to know it. Tried before the language's. */
  functionNamed?(name: string): Builtin | undefined;
}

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

export type Evaluate = (expression: Expression, scope: Scope) => Value;
