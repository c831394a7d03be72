import type { Ids } from '../catalog/catalog.js';
import type { Table } from '../catalog/entry.js';
import { forkOf, keyDistance } from './distance.js';

export interface Spread {
  /** The smallest distance in the set, so smaller is wider. Fewer than two operations have none. */
  diameter: number | null;
  /** Two operations at that distance. */
  witness: [string, string] | null;
}

/**
 * Distance is an ultrametric, so any one operation is as far from some other as any two are.
 * In a sorted set that other is the last, unless the first and last part ways at a separator.
 */
export function spreadOf({ keys, names }: Table, ids: Ids): Spread {
  if (ids.length < 2) return { diameter: null, witness: null };
  const first = keys[ids[0]];
  let other = ids[ids.length - 1];
  const fork = forkOf(first, keys[other]);
  let diameter = fork.distance;
  if (fork.atSeparator) {
    for (let i = 1; i < ids.length - 1; i++) {
      const distance = keyDistance(first, keys[ids[i]]);
      if (distance < diameter) [diameter, other] = [distance, ids[i]];
    }
  }
  return { diameter, witness: [names[ids[0]], names[other]] };
}
