// Which roles let their holder hand out any role. It needs no catalog.
import { idOfRole } from '../assignments/role-reference.js';
import type { BuiltInRoles } from '../built-in/built-in-roles.js';
import { once } from '../caching/cached.js';
import { groupedBy } from '../collections/grouped.js';
import { ASSIGN_ROLE } from '../conditions/evaluate.js';
import { type FreeAssigner, holdOn } from '../conditions/hold.js';
import { globOf, matches } from '../pattern/glob.js';
import { roleOfBuiltIn } from '../roles/of-built-in.js';
import type { Block, Pattern, Role } from '../roles/role.js';

/** Roles whose conditions allow roles with conditions, and so on. Past this, we assume the worst. */
const LONGEST_CHAIN = 16;

/** Knows built-in roles, and those of `roles` that state their id. Any other is taken as harmless. */
export function freeAssignersIn(roles: readonly Role[], builtIns: BuiltInRoles): FreeAssigner {
  const custom = once(() => groupedBy(roles, idOfRole));
  const definitionsOf = (id: string): Role[] => {
    const builtIn = builtIns.find(id);
    return builtIn ? [roleOfBuiltIn(builtIn)] : (custom().get(id) ?? []);
  };
  const search = (id: string, seen: Set<string>, depth: number): string | undefined => {
    // Roles that may only assign each other lead nowhere.
    if (seen.has(id)) return undefined;
    seen.add(id);
    const onward = (next: string): string | undefined => search(next, seen, depth + 1);
    const isFree = ({ condition }: Block): boolean =>
      !condition || depth > LONGEST_CHAIN || !holdOn(condition, ASSIGN_ROLE, onward).held;
    return definitionsOf(id).find(({ blocks }) => blocks.filter(assigns).some(isFree))?.name;
  };
  return (id) => search(id, new Set(), 0);
}

function assigns({ actions, notActions }: Block): boolean {
  const fits = ({ text }: Pattern): boolean => matches(globOf(text), ASSIGN_ROLE);
  return actions.some(fits) && !notActions.some((pattern) => !pattern.conditional && fits(pattern));
}
