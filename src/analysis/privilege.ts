// Whether an assignment hands out too much, judged by what its role grants and never by its name.
import { cached } from '../caching/cached.js';
import type { Catalog, Ids } from '../catalog/catalog.js';
import { ASSIGN_ROLE } from '../conditions/evaluate.js';
import { holdOn } from '../conditions/hold.js';
import { LEVELS } from '../resources/resource.js';
import type { Access, AssignedRole, Holding } from './access.js';
import { grantedBy } from './effective.js';
import { judgedSpread } from './partial-catalog.js';
import { providersOf } from './providers.js';
import { has } from './sets.js';

export interface Privilege {
  /** No condition keeps the holder from assigning any role. */
  assignsRoles: boolean;
  /** It writes across resource providers, on a subscription or above. */
  writesWidely: boolean;
}

/**
 * Most roles for one job also write deployments, alerts and support tickets, so naming a few
 * providers is no sign. None that is built in names as many as this.
 */
export const MOST_PROVIDERS_FOR_ONE_JOB = 20;

/** Gives undefined for an ordinary assignment. */
export function privilegesIn(access: Access): (holding: Holding) => Privilege | undefined {
  const { catalog } = access;
  const crosses = cached((role: AssignedRole) => writesAcrossProviders(catalog, role));
  return (holding) => {
    const { level } = holding.assignment.scope;
    const isHigh = level !== null && LEVELS.indexOf(level) <= LEVELS.indexOf('subscription');
    const writesWidely = isHigh && crosses(holding.role);
    const assignsRoles = assignsFreely(access, holding);
    return assignsRoles || writesWidely ? { assignsRoles, writesWidely } : undefined;
  };
}

function assignsFreely({ catalog, freeAssigner }: Access, { assignment, role }: Holding): boolean {
  const assign = catalog.find(ASSIGN_ROLE);
  const holds = (condition?: string): boolean =>
    condition !== undefined && holdOn(condition, ASSIGN_ROLE, freeAssigner).held;
  const freeInRole = role.blockPlanes.some(
    ({ plane, block, grants }) =>
      plane === 'control' &&
      grants.some(({ effective }) => has(effective, assign)) &&
      !holds(block.condition),
  );
  return freeInRole && !holds(assignment.condition);
}

function writesAcrossProviders(catalog: Catalog, { blockPlanes }: AssignedRole): boolean {
  const control = blockPlanes.filter(({ plane }) => plane === 'control');
  const writes = (ids: Ids): Ids => ids.filter((id) => /\/(write|delete)$/.test(catalog.keyAt(id)));
  const byOneWildcard = control.some((blockPlane) =>
    blockPlane.grants.some(({ glob, effective }) => {
      const ids = glob.wild ? writes(effective) : [];
      return ids.length > 0 && (judgedSpread(catalog, glob, ids, blockPlane).diameter ?? 2) <= 1;
    }),
  );
  if (byOneWildcard) return true;
  return providersOf(catalog, writes(grantedBy(control))).length > MOST_PROVIDERS_FOR_ONE_JOB;
}
