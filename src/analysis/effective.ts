import type { Catalog, Ids } from '../catalog/catalog.js';
import type { Plane } from '../catalog/entry.js';
import { type Glob, globOf, overlaps } from '../pattern/glob.js';
import { type Fault, faultsOf } from '../pattern/preprocess.js';
import type { Block, ListName, Pattern, Role } from '../roles/role.js';
import { difference, union } from './sets.js';

export const GRANT_LIST = { control: 'actions', data: 'dataActions' } as const;
export const EXCLUSION_LIST = { control: 'notActions', data: 'notDataActions' } as const;

/** A pattern in its place in a role. */
export interface PlacedPattern {
  pattern: Pattern;
  glob: Glob;
  faults: readonly Fault[];
  list: ListName;
  blockPlane: BlockPlane;
  /** What the pattern matches in its plane, before any exclusion. */
  matched: Ids;
}

export interface Grant extends PlacedPattern {
  /** What is left of `matched` after the block's exclusions. */
  effective: Ids;
}

/** One plane of one block: the unit within which exclusions apply. */
export interface BlockPlane {
  role: Role;
  block: Block;
  plane: Plane;
  grants: Grant[];
  exclusions: PlacedPattern[];
  /** What the exclusions are sure to remove. */
  excluded: Ids;
}

export interface ExpandedRole {
  role: Role;
  /** Those that have a pattern. */
  blockPlanes: BlockPlane[];
}

/** Worked out on request, since a plain lint judges patterns and never needs it. */
export function grantedBy(blockPlanes: readonly BlockPlane[]): Ids {
  return union(blockPlanes.flatMap(({ grants }) => grants).map(({ effective }) => effective));
}

export function effectiveOf({ blockPlanes }: ExpandedRole): Record<Plane, Ids> {
  const within = (plane: Plane): Ids =>
    grantedBy(blockPlanes.filter((blockPlane) => blockPlane.plane === plane));
  return { control: within('control'), data: within('data') };
}

export function isInvalid({ faults }: Pick<PlacedPattern, 'faults'>): boolean {
  return faults.length > 0 && faults[0].invalid;
}

/** An exclusion that may be absent, or that Azure refuses, must not hide a grant. */
export function isBinding(exclusion: PlacedPattern): boolean {
  return !exclusion.pattern.conditional && !isInvalid(exclusion);
}

/** Whether exclusions that are unknown, or only in some deployments, may take from what it grants. */
export function mayBeExcluded({ blockPlane, glob }: PlacedPattern): boolean {
  const { role, plane, exclusions } = blockPlane;
  return (
    role.unresolved.some(({ list }) => list === undefined || list === EXCLUSION_LIST[plane]) ||
    exclusions.some((other) => other.pattern.conditional && overlaps(other.glob, glob))
  );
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
  if (exclusions.length === 0) return matched(patterns);
  const binding = exclusions.filter((text) => !isInvalid({ faults: faultsOf(text) }));
  return difference(matched(patterns), matched(binding));
}
