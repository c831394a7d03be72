import type { Catalog } from '../catalog/catalog.js';
import type { Plane } from '../catalog/entry.js';
import { type Spread, spreadOf } from './diameter.js';
import { effectiveSet } from './effective.js';
import { withNames } from './partial-catalog.js';
import { providersOf } from './providers.js';
import { union } from './sets.js';

export interface Expansion extends Spread {
  /** Sorted by lower-case name. */
  operations: string[];
  providers: string[];
}

/** One plane of a block, as text. */
interface PatternLists {
  patterns: readonly string[];
  exclusions: readonly string[];
}

/** An effective set by name, with its spread. */
export function expansionOf(
  loadedCatalog: Catalog,
  plane: Plane,
  patterns: readonly string[],
  exclusions: readonly string[],
): Expansion {
  return jointExpansionOf(loadedCatalog, plane, [{ patterns, exclusions }]);
}

/** What several blocks grant together. */
export function jointExpansionOf(
  loadedCatalog: Catalog,
  plane: Plane,
  blocks: readonly PatternLists[],
): Expansion {
  const spelledOut = blocks.flatMap(({ patterns }) => patterns.map((name) => ({ name, plane })));
  const catalog = withNames(loadedCatalog, spelledOut);
  const ids = union(
    blocks.map(({ patterns, exclusions }) => effectiveSet(catalog, plane, patterns, exclusions)),
  );
  const { diameter, witness } = spreadOf(catalog, ids);
  const operations = catalog.namesOf(ids);
  return { operations, providers: providersOf(catalog, ids), diameter, witness };
}
