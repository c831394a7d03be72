// Azure's language of conditions, as in `!(ActionMatches{'a/write'}) OR @Request[x] StringEquals 'y'`.
import type { Glob } from '../pattern/glob.js';

export type Expression = Chain | Negation | ActionTest | AttributeTest;

/** Terms with AND or OR between them. Azure gives neither precedence, so we do not group them. */
export interface Chain {
  kind: 'chain';
  terms: Expression[];
  /** One fewer than the terms. */
  joins: Join[];
}

export type Join = 'and' | 'or';

export interface Negation {
  kind: 'not';
  term: Expression;
}

/** `ActionMatches`: whether the operation being tried fits one of some patterns. */
export interface ActionTest {
  kind: 'action';
  globs: Glob[];
}

/** A comparison, `Exists` or `SubOperationMatches`: its answer depends on the request. */
export interface AttributeTest {
  kind: 'attribute';
  /** Equal for two tests that differ only in layout, or in the order of their values. */
  key: string;
  /** Set where it compares the role that is being assigned with some ids. */
  roles?: RoleComparison;
}

export interface RoleComparison {
  /** GUIDs in lower case, with dashes. */
  ids: Set<string>;
  /** Whether there are more, which cannot be known before deployment. */
  open: boolean;
  negated: boolean;
  /** Whether the comparison must hold for each of the ids, or for one. */
  each: boolean;
  /** Compared as text, so an id that is spelt otherwise may fail to equal itself. */
  textual: boolean;
}

export function testsIn(expression: Expression): (ActionTest | AttributeTest)[] {
  if (expression.kind === 'chain') return expression.terms.flatMap(testsIn);
  return expression.kind === 'not' ? testsIn(expression.term) : [expression];
}
