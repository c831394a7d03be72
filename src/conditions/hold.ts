import { OWNER, RBAC_ADMINISTRATOR, USER_ACCESS_ADMINISTRATOR } from '../built-in/core-roles.js';
import { counted, inProse } from '../wording/words.js';
import { ASSIGN_ROLE, evaluate, NO, OTHER_ROLE, rolesIn, YES } from './evaluate.js';
import { type Expression, testsIn } from './expression.js';
import { parseCondition } from './parse.js';

/** What a condition does about one operation. */
export interface Hold {
  held: boolean;
  /** Follows "the condition": "allows only 2 roles", "does not guard it". */
  reason: string;
  /** It holds nothing back for us, but may for Azure: we cannot read it, or know all of it. */
  unsure?: boolean;
}

/** The name of the role with this id, if its holder can assign roles freely. */
export type FreeAssigner = (id: string) => string | undefined;

/** The built-in roles that assign roles under no condition. */
const ADMINISTRATORS = [OWNER, USER_ACCESS_ADMINISTRATOR, RBAC_ADMINISTRATOR];

/**
 * A condition holds back the operations that it guards. Role assignment takes more: the condition
 * must allow only listed roles, none of which assigns roles freely, or bar the three
 * administrators. Those three need not be known to `freeAssigner`.
 */
export function holdOn(condition: string, operation: string, freeAssigner: FreeAssigner): Hold {
  const parsed = parseCondition(condition);
  if ('fault' in parsed) {
    return { held: false, reason: `cannot be read (${parsed.fault})`, unsure: true };
  }
  const key = operation.toLowerCase();
  const passes = evaluate(parsed.expression, { operation: key });
  if (passes === YES) return { held: false, reason: 'does not guard it' };
  if (passes === NO) return { held: true, reason: 'never allows it' };
  if (key !== ASSIGN_ROLE) return { held: true, reason: 'guards it' };
  return holdOnAssigning(parsed.expression, freeAssigner);
}

function holdOnAssigning(expression: Expression, freeAssigner: FreeAssigner): Hold {
  const mayAssign = (role: string): boolean =>
    evaluate(expression, { operation: ASSIGN_ROLE, role }) !== NO;
  const unbarred = ADMINISTRATORS.filter(({ id }) => mayAssign(id)).map(({ name }) => name);
  if (mayAssign(OTHER_ROLE)) {
    if (unbarred.length > 0) return leak(expression, unbarred);
    return { held: true, reason: `bars ${inProse(ADMINISTRATORS.map(({ name }) => name))}` };
  }
  const allowed = rolesIn(expression).filter(mayAssign);
  const free = unbarred.length > 0 ? unbarred : allowed.flatMap((id) => freeAssigner(id) ?? []);
  return free.length > 0
    ? { held: false, reason: `allows ${inProse(free)}, which can assign any role` }
    : { held: true, reason: `allows only ${counted(allowed.length, 'role')}` };
}

/** Why a condition that lists no roles for sure lets an administrator be assigned. */
function leak(expression: Expression, unbarred: string[]): Hold {
  if (testsIn(expression).some((test) => test.kind === 'attribute' && test.roles?.open)) {
    const reason = 'names a role whose id is not known before deployment';
    return { held: false, reason, unsure: true };
  }
  const reason =
    unbarred.length === ADMINISTRATORS.length
      ? 'does not keep Owner from being assigned'
      : `does not bar ${inProse(unbarred)}, which can assign any role`;
  return { held: false, reason };
}
