import { type Catalog, type Ids, PLANES } from '../catalog/catalog.js';
import type { Plane } from '../catalog/entry.js';
import { globOf, matches } from '../pattern/glob.js';
import { faultsOf } from '../pattern/preprocess.js';
import type { Block, ListName, Pattern, Role } from '../roles/role.js';
import { LIMITS } from '../values/limits.js';
import { UserError } from '../wording/user-error.js';
import { numeral } from '../wording/words.js';
import {
  type BlockPlane,
  EXCLUSION_LIST,
  type ExpandedRole,
  GRANT_LIST,
  type Grant,
  isBinding,
  type PlacedPattern,
} from './effective.js';
import { difference, union } from './sets.js';

export const TOO_WIDE = `its wildcards take the run past the limit of ${numeral(LIMITS.expandedOperations)} expanded operations`;

type Expansion = Pick<PlacedPattern, 'glob' | 'faults'> & Partial<Record<Plane, Ids>>;

/** What the roles of a run share. They repeat the same few patterns, so each is expanded once. */
interface Expander {
  catalog: Catalog;
  expansions: Map<string, Expansion>;
  /** How much of `LIMITS.expandedOperations` is left. */
  room: number;
}

/** The roles that fit in the limit, and those that do not. */
export function expandWithinLimit(
  catalog: Catalog,
  roles: readonly Role[],
): { expanded: ExpandedRole[]; tooWide: Role[] } {
  const expander: Expander = { catalog, expansions: new Map(), room: LIMITS.expandedOperations };
  const expanded: ExpandedRole[] = [];
  const tooWide: Role[] = [];
  for (const role of roles) {
    const { room } = expander;
    const result = expandRole(role, expander);
    if (expander.room >= 0) expanded.push(result);
    else {
      // Give back what this role used, so that the roles after it are still checked.
      tooWide.push(role);
      expander.expansions.clear();
      expander.room = room;
    }
  }
  return { expanded, tooWide };
}

export function expandRoles(catalog: Catalog, roles: readonly Role[]): ExpandedRole[] {
  const { expanded, tooWide } = expandWithinLimit(catalog, roles);
  if (tooWide.length === 0) return expanded;
  throw new UserError(`${tooWide[0].span.source.path}: ${TOO_WIDE}`);
}

function expandRole(role: Role, expander: Expander): ExpandedRole {
  const blockPlanes: BlockPlane[] = [];
  for (const block of role.blocks) {
    for (const plane of PLANES) {
      if (block[GRANT_LIST[plane]].length + block[EXCLUSION_LIST[plane]].length === 0) continue;
      blockPlanes.push(expandBlockPlane(role, block, plane, expander));
    }
  }
  // Reports join the grants of all blocks into one more set, which counts too.
  if (role.blocks.length > 1)
    reserve(
      blockPlanes.flatMap(({ grants }) => grants),
      expander,
    );
  return { role, blockPlanes };
}

function expandBlockPlane(role: Role, block: Block, plane: Plane, expander: Expander): BlockPlane {
  const blockPlane: BlockPlane = { role, block, plane, grants: [], exclusions: [], excluded: [] };
  const placedPatterns = (list: ListName): Grant[] =>
    block[list].map((pattern) => expandPattern(pattern, list, blockPlane, expander));
  blockPlane.grants = placedPatterns(GRANT_LIST[plane]);
  blockPlane.exclusions = placedPatterns(EXCLUSION_LIST[plane]);
  reserve(blockPlane.grants, expander);
  reserve(blockPlane.exclusions, expander);
  if (blockPlane.exclusions.length === 0 || expander.room < 0) return blockPlane;
  blockPlane.excluded = union(
    blockPlane.exclusions.filter(isBinding).map(({ matched }) => matched),
  );
  for (const grant of blockPlane.excluded.length > 0 ? blockPlane.grants : []) {
    if (expander.room < 0) break;
    grant.effective = difference(grant.matched, blockPlane.excluded);
    expander.room -= grant.matched.length;
  }
  return blockPlane;
}

function expandPattern(
  pattern: Pattern,
  list: ListName,
  blockPlane: BlockPlane,
  expander: Expander,
): Grant {
  let known = expander.expansions.get(pattern.text);
  if (!known) {
    known = { glob: globOf(pattern.text), faults: faultsOf(pattern.text) };
    expander.expansions.set(pattern.text, known);
  }
  const { glob, faults } = known;
  let matched = known[blockPlane.plane];
  if (!matched) {
    matched = expander.room < 0 ? [] : expander.catalog.match(glob, blockPlane.plane);
    known[blockPlane.plane] = matched;
    // With a second wildcard, matching searches within each name, however few it finds.
    expander.room -= glob.middle.length > 0 ? expander.catalog.size : matched.length;
  }
  return { pattern, glob, faults, list, blockPlane, matched, effective: matched };
}

/** Counts the union of some patterns against the limit, though few runs ever ask for it. */
function reserve(placedPatterns: PlacedPattern[], expander: Expander): void {
  if (placedPatterns.length < 2) return;
  const most = placedPatterns.reduce((sum, { matched }) => sum + matched.length, 0);
  expander.room -= Math.min(most, expander.catalog.size);
}

/** Goes by the patterns, and so also holds for a name that a partial catalog lacks. `key` is in lower case. */
export function grantsName(blockPlanes: readonly BlockPlane[], key: string): boolean {
  return blockPlanes.some(
    ({ grants, exclusions }) =>
      grants.some(({ glob }) => matches(glob, key)) &&
      !exclusions.some((exclusion) => isBinding(exclusion) && matches(exclusion.glob, key)),
  );
}
