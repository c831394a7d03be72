// Whether an assignment hands out too much, judged by what its role grants and never by its name.
import { cached } from '../caching/cached.js';
import type { Catalog, Ids } from '../catalog/catalog.js';
import { ASSIGN_ROLE } from '../conditions/evaluate.js';
import { holdOn } from '../conditions/hold.js';
import { LEVELS } from '../resources/resource.js';
import type { Block } from '../roles/role.js';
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
  const { catalog, freeAssigner } = access;
  const holds = cached(
    (condition: string | undefined) =>
      condition !== undefined && holdOn(condition, ASSIGN_ROLE, freeAssigner).held,
  );
  const crosses = cached((role: AssignedRole) => writesAcrossProviders(catalog, role));
  const assigns = cached((role: AssignedRole) =>
    assigningBlocks(catalog, role).some(({ condition }) => !holds(condition)),
  );
  return ({ assignment, role }) => {
    const { level } = assignment.scope;
    const isHigh = level !== null && LEVELS.indexOf(level) <= LEVELS.indexOf('subscription');
    const writesWidely = isHigh && crosses(role);
    const assignsRoles = assigns(role) && !holds(assignment.condition);
    return assignsRoles || writesWidely ? { assignsRoles, writesWidely } : undefined;
  };
}

function assigningBlocks(catalog: Catalog, { blockPlanes }: AssignedRole): Block[] {
  const assign = catalog.find(ASSIGN_ROLE);
  return blockPlanes
    .filter(
      ({ plane, grants }) =>
        plane === 'control' && grants.some(({ effective }) => has(effective, assign)),
    )
    .map(({ block }) => block);
}

function writesAcrossProviders(catalog: Catalog, { blockPlanes }: AssignedRole): boolean {
  const control = blockPlanes.filter(({ plane }) => plane === 'control');
  const writes = (ids: Ids): Ids => ids.filter((id) => /\/(write|delete)$/.test(catalog.keys[id]));
  const byOneWildcard = control.some((blockPlane) =>
    blockPlane.grants.some(({ glob, effective }) => {
      const ids = glob.wild ? writes(effective) : [];
      return ids.length > 0 && (judgedSpread(catalog, glob, ids, blockPlane).diameter ?? 2) <= 1;
    }),
  );
  if (byOneWildcard) return true;
  return providersOf(catalog, writes(grantedBy(control))).length > MOST_PROVIDERS_FOR_ONE_JOB;
}
