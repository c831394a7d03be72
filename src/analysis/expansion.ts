import type { Catalog } from '../catalog/catalog.js';
import type { Plane } from '../catalog/entry.js';
import { type Spread, spreadOf } from './diameter.js';
import { effectiveSet } from './effective.js';
import { withNames } from './partial-catalog.js';
import { providersOf } from './providers.js';

export interface Expansion extends Spread {
  /** Sorted by lower-case name. */
  operations: string[];
  providers: string[];
}

/** An effective set by name, with its spread. */
export function expansionOf(
  loadedCatalog: Catalog,
  plane: Plane,
  patterns: readonly string[],
  exclusions: readonly string[],
): Expansion {
  const catalog = withNames(
    loadedCatalog,
    patterns.map((name) => ({ name, plane })),
  );
  const ids = effectiveSet(catalog, plane, patterns, exclusions);
  const { diameter, witness } = spreadOf(catalog, ids);
  const operations = catalog.namesOf(ids);
  return { operations, providers: providersOf(catalog, ids), diameter, witness };
}
