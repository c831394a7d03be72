// The library. Whatever is exported here is kept for good.

import { spreadOf } from './analysis/diameter.js';
import { distance as distanceOf } from './analysis/distance.js';
import { expansionOf } from './analysis/expansion.js';
import type { Catalog as Index } from './catalog/catalog.js';
import { tableOf } from './catalog/entry.js';
import { loadCatalog as load } from './catalog/load.js';
import { lint as run } from './lint/lint.js';
import { requireValid } from './pattern/preprocess.js';
import { reportOf } from './report/json.js';
import type { Report } from './report/report.js';
import { catalogData } from './report/wording.js';
import { PRESETS } from './rules/rule-sets.js';
import { UserError } from './wording/user-error.js';

export type { Report, ReportedFinding, ReportedRole } from './report/report.js';

/** Azure's operations at some date. Only `loadCatalog` makes one. */
export type Catalog = Readonly<Report['catalog']>;

export interface LintOptions {
  /** Files and folders to check. By default, all of `cwd`. */
  paths?: readonly string[];
  /** Where paths start from, and where the config is looked for. */
  cwd?: string;
  /** The config's path. */
  config?: string;
  preset?: 'recommended' | 'strict' | 'relaxed';
  /** A loaded catalog, or what `loadCatalog` takes. */
  catalog?: Catalog | string;
  /** `bundled`, `pinned`, `latest` or a file. By default they follow a catalog that is named. */
  builtInRoles?: string;
  /** A wildcard is an error at or below this diameter. */
  failDiameter?: number;
}

export interface ExpandOptions {
  catalog: Catalog;
  /** Exclusions. */
  not?: readonly string[];
  /** Use the data plane. */
  data?: boolean;
}

export interface Spread {
  /** The fewest leading parts that any two operations share. Null for fewer than two. */
  diameter: number | null;
  /** Two operations that share just that many. */
  witness: [string, string] | null;
}

export interface Expansion extends Spread {
  operations: string[];
  providers: string[];
}

const indexes = new WeakMap<Catalog, Index>();

/**
 * Loads `bundled`, `pinned`, `latest` or a file. Only `pinned` and `latest` use the network.
 * By default: what `overreach catalog update` cached, or else the bundled catalog.
 */
export async function loadCatalog(source?: string): Promise<Catalog> {
  const index = await load(source, () => {});
  const catalog = Object.freeze(catalogData(index));
  indexes.set(catalog, index);
  return catalog;
}

/** Checks roles, and gives what `overreach lint --format json` prints. Rejects on a bad option. */
export async function lint(options: LintOptions = {}): Promise<Report> {
  const { paths, cwd, config, preset, catalog: given, builtInRoles, failDiameter } = options;
  if (preset !== undefined && !PRESETS.includes(preset)) {
    throw new UserError(`the preset must be one of ${PRESETS.join(', ')}`);
  }
  const catalog = typeof given === 'object' ? indexOf(given) : given;
  return reportOf(await run({ paths, cwd, config, preset, catalog, builtInRoles, failDiameter }));
}

/** The operations that patterns grant, with their spread. Throws on a pattern that Azure refuses. */
export function expand(patterns: string | readonly string[], options: ExpandOptions): Expansion {
  const { catalog, not = [], data } = options;
  const granting = typeof patterns === 'string' ? [patterns] : patterns;
  granting.forEach(requireValid);
  not.forEach(requireValid);
  return expansionOf(indexOf(catalog), data ? 'data' : 'control', granting, not);
}

/** The spread of any operations. Smaller is wider: 1 crosses resource providers. */
export function diameter(operations: readonly string[]): Spread {
  const table = tableOf(operations.map((name) => ({ name, plane: 'unknown' })));
  return spreadOf(table, [...table.names.keys()]);
}

/** The number of leading parts that two operations share, in any letter case. */
export function distance(a: string, b: string): number {
  return distanceOf(a, b);
}

function indexOf(catalog: Catalog): Index {
  const index = indexes.get(catalog);
  if (!index) throw new UserError('the catalog must come from loadCatalog()');
  return index;
}
