import type { Catalog, Ids } from '../../catalog/catalog.js';
import type { Plane } from '../../catalog/entry.js';
import { exactSearch } from './exact.js';
import { type Genetics, geneticSearch } from './genetic.js';
import { furthest, neighbourhoods } from './neighbours.js';
import { wildcardOf } from './stretch.js';

/** The widest non-obvious wildcard found for an operation. All null if none matches a second. */
export interface Discovery {
  operation: string;
  wildcard: string | null;
  diameter: number | null;
  /** The operation itself, and the furthest other that the wildcard matches. */
  witness: [string, string] | null;
}

/** One result for each of `ids`, which are in `plane`. Exact, unless `genetics` are given. */
export function* discover(
  catalog: Catalog,
  plane: Plane,
  ids: Ids,
  genetics?: Genetics,
): Generator<Discovery> {
  const neighbourhoodOf = neighbourhoods(catalog, plane);
  for (const id of ids) {
    const operation = catalog.names[id];
    const around = neighbourhoodOf(id);
    const stretch = genetics
      ? geneticSearch(around.key, (tried) => furthest(around, tried)?.distance, genetics)
      : exactSearch(around);
    const other = stretch && furthest(around, stretch);
    yield other
      ? {
          operation,
          wildcard: wildcardOf(operation, stretch),
          diameter: other.distance,
          witness: [operation, catalog.names[other.id]],
        }
      : { operation, wildcard: null, diameter: null, witness: null };
  }
}
