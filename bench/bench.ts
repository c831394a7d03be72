import type { Catalog } from '../src/catalog/catalog.js';

export interface Bench {
  /** The built command. */
  cli: string;
  catalog: Catalog;
  /** The same catalog, in our own format. */
  catalogFile: string;
  builtInRoles?: string;
  scratch: string;
}

export interface Row {
  work: string;
  value: number;
  unit: string;
  /** The guard: a value above it fails the run. */
  most: number;
  detail?: string;
}
