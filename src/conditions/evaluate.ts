import { matches } from '../pattern/glob.js';
import {
  type AttributeTest,
  type Expression,
  type Join,
  type RoleComparison,
  testsIn,
} from './expression.js';

/** As numbers, so that AND is the least, OR the greatest, and NOT what is left of one. */
export type Truth = number;
export const NO = 0;
const MAYBE = 0.5;
export const YES = 1;

export const ASSIGN_ROLE = 'microsoft.authorization/roleassignments/write';
/** Stands for every role that a condition does not mention. */
export const OTHER_ROLE = 'other';

/** What the holder tries to do. */
export interface Attempt {
  /** In lower case. */
  operation: string;
  /** The id of the role that is being assigned. */
  role?: string;
  /** Answers a test that the above do not settle. */
  assume?(test: AttributeTest): Truth;
}

/** Whether a condition lets an attempt through. */
export function evaluate(expression: Expression, attempt: Attempt): Truth {
  switch (expression.kind) {
    case 'not':
      return YES - evaluate(expression.term, attempt);
    case 'action':
      return expression.globs.some((glob) => matches(glob, attempt.operation)) ? YES : NO;
    case 'attribute': {
      const { roles } = expression;
      const truth = roles && attempt.role ? compare(attempt.role, roles) : MAYBE;
      return truth === MAYBE ? (attempt.assume?.(expression) ?? MAYBE) : truth;
    }
    case 'chain': {
      const truths = expression.terms.map((term) => evaluate(term, attempt));
      const andFirst = truthOfChain(truths, expression.joins, 'and');
      return andFirst === truthOfChain(truths, expression.joins, 'or') ? andFirst : MAYBE;
    }
  }
}

/** The ids of the roles that a condition compares with the one being assigned. */
export function rolesIn(expression: Expression): string[] {
  const ids = testsIn(expression).flatMap((test) =>
    test.kind === 'attribute' ? [...(test.roles?.ids ?? [])] : [],
  );
  return [...new Set(ids)];
}

function compare(role: string, { ids, open, negated, each, textual }: RoleComparison): Truth {
  // One answer of each kind is enough, however many ids give it.
  const equal: Truth[] = [];
  if (ids.has(role)) equal.push(textual ? MAYBE : YES);
  if (ids.size > equal.length) equal.push(NO);
  if (open) equal.push(MAYBE);
  const truths = negated ? equal.map((truth) => YES - truth) : equal;
  return each ? Math.min(...truths) : Math.max(...truths);
}

/** A chain's value if one of the two joins binds tighter. */
function truthOfChain(truths: Truth[], joins: Join[], tighter: Join): Truth {
  const [inner, outer] = tighter === 'and' ? [Math.min, Math.max] : [Math.max, Math.min];
  const groups = [truths[0]];
  for (const [i, join] of joins.entries()) {
    groups.push(join === tighter ? inner(groups.pop() as Truth, truths[i + 1]) : truths[i + 1]);
  }
  return outer(...groups);
}
