import { type Catalog, type Ids, PLANES } from '../catalog/catalog.js';
import type { Plane } from '../catalog/entry.js';
import { type Glob, globOf } from '../pattern/glob.js';
import { type Fault, faultsOf } from '../pattern/preprocess.js';
import type { Block, ListName, Pattern, Role } from '../roles/role.js';
import { difference, union } from './sets.js';

export const GRANT_LIST = { control: 'actions', data: 'dataActions' } as const;
export const EXCLUSION_LIST = { control: 'notActions', data: 'notDataActions' } as const;

/** A pattern in its place in a role. */
export interface Use {
  pattern: Pattern;
  glob: Glob;
  faults: readonly Fault[];
  list: ListName;
  side: Side;
  /** What the pattern matches in its plane, before any exclusion. */
  matched: Ids;
}

export interface Grant extends Use {
  /** What is left of `matched` after the block's exclusions. */
  effective: Ids;
}

/** One plane of one block: the unit within which exclusions apply. */
export interface Side {
  role: Role;
  block: Block;
  plane: Plane;
  grants: Grant[];
  exclusions: Use[];
  /** What the exclusions are sure to remove. */
  excluded: Ids;
  effective: Ids;
}

export interface ExpandedRole {
  role: Role;
  /** Those that have a pattern. */
  sides: Side[];
  effective: Record<Plane, Ids>;
}

type Expansion = Pick<Use, 'glob' | 'faults'> & Partial<Record<Plane, Ids>>;

/** Roles repeat the same few patterns, so each text is expanded once for all of them. */
export function expandRoles(catalog: Catalog, roles: readonly Role[]): ExpandedRole[] {
  const expansions = new Map<string, Expansion>();
  const use = (pattern: Pattern, list: ListName, side: Side): Grant => {
    let known = expansions.get(pattern.text);
    if (!known) {
      known = { glob: globOf(pattern.text), faults: faultsOf(pattern.text) };
      expansions.set(pattern.text, known);
    }
    const { glob, faults } = known;
    const matched = known[side.plane] ?? catalog.match(glob, side.plane);
    known[side.plane] = matched;
    return { pattern, glob, faults, list, side, matched, effective: matched };
  };

  const sideOf = (role: Role, block: Block, plane: Plane): Side => {
    const side: Side = {
      role,
      block,
      plane,
      grants: [],
      exclusions: [],
      excluded: [],
      effective: [],
    };
    const [granting, excluding] = [GRANT_LIST[plane], EXCLUSION_LIST[plane]];
    side.grants = block[granting].map((pattern) => use(pattern, granting, side));
    side.exclusions = block[excluding].map((pattern) => use(pattern, excluding, side));
    side.excluded = union(side.exclusions.filter(isBinding).map(({ matched }) => matched));
    for (const grant of side.grants) grant.effective = difference(grant.matched, side.excluded);
    side.effective = union(side.grants.map(({ effective }) => effective));
    return side;
  };

  return roles.map((role) => {
    const sides = role.blocks
      .flatMap((block) => PLANES.map((plane) => sideOf(role, block, plane)))
      .filter((side) => side.grants.length + side.exclusions.length > 0);
    const granted = (plane: Plane): Ids =>
      union(sides.filter((side) => side.plane === plane).map((side) => side.effective));
    return { role, sides, effective: { control: granted('control'), data: granted('data') } };
  });
}

export function isInvalid({ faults }: Pick<Use, 'faults'>): boolean {
  return faults.length > 0 && faults[0].invalid;
}

/** An exclusion that may be absent, or that Azure refuses, must not hide a grant. */
export function isBinding(exclusion: Use): boolean {
  return !exclusion.pattern.conditional && !isInvalid(exclusion);
}

/** What some patterns match, less what some exclusions match. */
export function effectiveSet(
  catalog: Catalog,
  plane: Plane,
  patterns: readonly string[],
  exclusions: readonly string[] = [],
): Ids {
  const matched = (texts: readonly string[]): Ids =>
    union(texts.map((text) => catalog.match(globOf(text), plane)));
  const binding = exclusions.filter((text) => !isInvalid({ faults: faultsOf(text) }));
  return difference(matched(patterns), matched(binding));
}
