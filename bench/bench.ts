import type { Catalog } from '../src/catalog/catalog.js';

export interface Bench {
  /** The built entry points. */
  cli: string;
  library: string;
  catalog: Catalog;
  /** The same catalog, in our own format. */
  catalogFile: string;
  /** May not exist. */
  builtInRoles: string;
  scratch: string;
}

export interface Row {
  work: string;
  value: number;
  unit: string;
  /** The target. */
  most?: number;
  least?: number;
  detail?: string;
}
