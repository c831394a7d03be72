import { type BlockPlane, grantedBy } from '../analysis/effective.js';
import { grantsName } from '../analysis/expand-roles.js';
import { difference, union } from '../analysis/sets.js';
import { type Catalog, type Ids, PLANES } from '../catalog/catalog.js';
import { groupedBy } from '../collections/grouped.js';
import type { Need } from './need.js';

export function lacking(blockPlanes: readonly BlockPlane[], needs: readonly Need[]): Need[] {
  const inPlane = groupedBy(blockPlanes, ({ plane }) => plane);
  return needs.filter(
    ({ name, plane }) => !grantsName(inPlane.get(plane) ?? [], name.toLowerCase()),
  );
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
