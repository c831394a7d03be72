// Which roles let their holder hand out any role. It needs no catalog.
import { idOfRole } from '../assignments/role-reference.js';
import type { BuiltInRoles } from '../built-in/built-in-roles.js';
import { cached, once } from '../caching/cached.js';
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
  const assignersWith = cached((id: string): Assigner[] => {
    const builtIn = builtIns.find(id);
    const definitions = builtIn ? [roleOfBuiltIn(builtIn)] : (custom().get(id) ?? []);
    return definitions.flatMap(({ name, blocks }) =>
      blocks.filter(assigns).map(({ condition }) => ({ name, allowed: allowedBy(condition) })),
    );
  });
  const search = (id: string, seen: Set<string>, depth: number): string | undefined => {
    // Roles that may only assign each other lead nowhere.
    if (seen.has(id)) return undefined;
    seen.add(id);
    const leadsOn = (next: string): boolean => search(next, seen, depth + 1) !== undefined;
    const isFree = ({ allowed }: Assigner): boolean =>
      allowed === 'any' || depth > LONGEST_CHAIN || allowed.some(leadsOn);
    return assignersWith(id).find(isFree)?.name;
  };
  return cached((id: string) => search(id, new Set(), 0));
}

/** A role's block that assigns roles. */
interface Assigner {
  name: string;
  /** The ids that its condition lists. */
  allowed: string[] | 'any';
}

function allowedBy(condition: string | undefined): Assigner['allowed'] {
  const ids: string[] = [];
  const note = (id: string): undefined => void ids.push(id);
  return condition && holdOn(condition, ASSIGN_ROLE, note).held ? ids : 'any';
}

function assigns({ actions, notActions }: Block): boolean {
  const fits = ({ text }: Pattern): boolean => matches(globOf(text), ASSIGN_ROLE);
  return actions.some(fits) && !notActions.some((pattern) => !pattern.conditional && fits(pattern));
}
