import { cached } from '../caching/cached.js';
import { ASSIGN_ROLE, type Attempt, evaluate, NO, OTHER_ROLE, rolesIn, YES } from './evaluate.js';
import { type AttributeTest, type Expression, testsIn } from './expression.js';
import { parseCondition } from './parse.js';

/** Tests evaluated to compare two conditions on one operation. Past this, we assume the worst. */
const MOST_WORK = 1_000_000;
const ALWAYS: Expression = { kind: 'not', term: { kind: 'action', globs: [] } };

/**
 * Tells, for an operation in lower case, whether `after` may let through something that `before`
 * did not. No condition is the empty text. Any change to one that cannot be read may.
 */
export function mayLoosen(before: string, after: string): (operation: string) => boolean {
  const [then, now] = [before, after].map((text) => text.replace(/\s+/g, ' ').trim());
  if (then === '' || then === now) return () => false;
  const [was, is] = [parseCondition(then), parseCondition(now)];
  if ('fault' in was) return () => true;
  const pair = [was.expression, 'fault' in is ? ALWAYS : is.expression];
  const actionTests = pair.flatMap(testsIn).filter(({ kind }) => kind === 'action');

  // Operations that every ActionMatches treats alike have one answer.
  const firstOfKind = new Map<string, string>();
  const answerFor = cached((operation: string) => letsMoreThrough(pair, operation));
  return (operation) => {
    const truths = actionTests.map((test) => evaluate(test, { operation }));
    const kind = `${operation === ASSIGN_ROLE} ${truths.join('')}`;
    if (!firstOfKind.has(kind)) firstOfKind.set(kind, operation);
    return answerFor(firstOfKind.get(kind) as string);
  };
}

/** Tries each role, and each way in which the tests that are left open can come out. */
function letsMoreThrough([before, after]: Expression[], operation: string): boolean {
  if (evaluate(before, { operation }) === YES) return false;
  const roles =
    operation === ASSIGN_ROLE ? [OTHER_ROLE, ...rolesIn(before), ...rolesIn(after)] : [undefined];
  const size = testsIn(before).length + testsIn(after).length;
  return roles.some((role) => {
    const open = openTests([before, after], { operation, role });
    if (roles.length * size * 2 ** open.length > MOST_WORK) return true;
    for (let bits = 0; bits < 2 ** open.length; bits++) {
      const assume = ({ key }: AttributeTest): number => (bits >> open.indexOf(key)) & 1;
      const attempt = { operation, role, assume };
      if (evaluate(after, attempt) !== NO && evaluate(before, attempt) !== YES) return true;
    }
    return false;
  });
}

function openTests(expressions: Expression[], attempt: Attempt): string[] {
  const keys = new Set<string>();
  const assume = ({ key }: AttributeTest): number => {
    keys.add(key);
    return NO;
  };
  for (const expression of expressions) evaluate(expression, { ...attempt, assume });
  return [...keys];
}
