import { type BlockPlane, grantedBy, isBinding } from '../analysis/effective.js';
import { difference, union } from '../analysis/sets.js';
import { type Catalog, type Ids, PLANES } from '../catalog/catalog.js';
import { matches } from '../pattern/glob.js';
import type { Need } from './need.js';

/** Goes by the patterns, so that it also holds for a name that a partial catalog lacks. */
export function lacking(blockPlanes: readonly BlockPlane[], needs: readonly Need[]): Need[] {
  return needs.filter(({ name, plane }) => {
    const key = name.toLowerCase();
    return !blockPlanes.some(
      ({ plane: own, grants, exclusions }) =>
        own === plane &&
        grants.some(({ glob }) => matches(glob, key)) &&
        !exclusions.some((exclusion) => isBinding(exclusion) && matches(exclusion.glob, key)),
    );
  });
}

/** What a role grants that is not needed. */
export function excessOver(
  catalog: Catalog,
  blockPlanes: readonly BlockPlane[],
  needs: readonly Need[],
): Ids {
  return union(
    PLANES.map((plane) => {
      const needed = needs
        .filter((need) => need.plane === plane)
        .map(({ name }) => catalog.find(name.toLowerCase()))
        .sort((a, b) => a - b);
      return difference(grantedBy(blockPlanes.filter((each) => each.plane === plane)), needed);
    }),
  );
}
