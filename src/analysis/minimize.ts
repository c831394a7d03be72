import type { Catalog, Ids } from '../catalog/catalog.js';
import type { Plane } from '../catalog/entry.js';
import { groupedBy } from '../collections/grouped.js';
import { covers, type Glob, globOf, matches } from '../pattern/glob.js';
import { compareText } from '../wording/words.js';
import { spreadOf } from './diameter.js';
import { wholeParts } from './distance.js';
import { onlyReads } from './partial-catalog.js';
import { byProvider } from './providers.js';
import { escalates, sensitiveIn } from './sensitive.js';
import { difference, has } from './sets.js';

/** What a wildcard may do. None ever brings in an operation that grants access. */
export interface Bounds {
  /** A wildcard's diameter must be above this. The next field applies if it only reads. */
  diameter: number;
  readsDiameter: number;
  /** Whether it may bring in keys, secrets, credentials or code execution. */
  sensitive: boolean;
}

export interface Goal {
  plane: Plane;
  /** What the patterns must grant. */
  needed: Ids;
  /** What they may grant as well, since the role grants it anyway. */
  spare?: Ids;
  /** What they may match as well, since exclusions remove it. */
  excluded?: Ids;
  /** No pattern may reach beyond this wildcard, in any catalog. */
  within?: Glob;
  /** What the role already names in this plane, whatever the catalog knows of that. */
  named?: Ids;
}

interface Cover {
  /** Sorted, and so groupedBy by provider. */
  patterns: string[];
  /** Those of them that name an operation whose plane is unknown, which Azure may refuse. */
  unsure: string[];
}

interface Search {
  catalog: Catalog;
  goal: Goal;
  allows(pattern: string): boolean;
  /** The whole segments that a wildcard for an operation ends in: as a rule, just its verb. */
  tailOf(id: number): string;
  solved: Map<string, Cover>;
}

/**
 * The fewest names, `PATH/*` and `PATH/*` + `/VERB` patterns that grant a set and nothing else.
 * Of equally short lists, the one with the fewest and narrowest wildcards. Needs a complete catalog.
 */
export function minimize(catalog: Catalog, goal: Goal, bounds: Bounds): Cover {
  const suffix = goal.within?.suffix ?? '';
  const verdicts = new Map<string, boolean>();
  const search: Search = {
    catalog,
    goal,
    solved: new Map(),
    allows: (pattern) => {
      const verdict = verdicts.get(pattern) ?? isAllowed(catalog, globOf(pattern), goal, bounds);
      verdicts.set(pattern, verdict);
      return verdict;
    },
    tailOf: (id) => {
      const key = catalog.keys[id];
      return key.slice(key.lastIndexOf('/', key.length - suffix.length));
    },
  };
  const { patterns, unsure } = joined(
    byProvider(catalog, goal.needed).flatMap(({ provider, ids }) => {
      // Only `PATH/*` spans tails, and it cannot lie within a wildcard that has a suffix.
      const parts = suffix ? [...groupedBy(ids, search.tailOf).values()] : [ids];
      return parts.map((part) => coverUnder(`${provider}/`, part, search));
    }),
  );
  return { patterns: sortedPatterns(patterns), unsure };
}

export function sortedPatterns(patterns: readonly string[]): string[] {
  return patterns.toSorted((a, b) => compareText(a.toLowerCase(), b.toLowerCase()));
}

/** Each operation by its name. */
export function spelledOut(catalog: Catalog, ids: Ids, named: Ids = []): Cover {
  const unsure = ids.filter((id) => catalog.markOf(id) === 'unknown' && !has(named, id));
  return {
    patterns: catalog.namesOf(ids),
    unsure: catalog.namesOf(unsure),
  };
}

/** Whether a wildcard that grants `ids` keeps to the bounds. */
export function isWithin(catalog: Catalog, glob: Glob, ids: Ids, bounds: Bounds): boolean {
  const { diameter } = spreadOf(catalog, ids);
  const limit = onlyReads(catalog, glob, ids) ? bounds.readsDiameter : bounds.diameter;
  if (diameter !== null && diameter <= limit) return false;
  return !sensitiveIn(catalog, ids).some(
    (found) => escalates(found) || (found.effect === 'sensitive' && !bounds.sensitive),
  );
}

function isAllowed(catalog: Catalog, glob: Glob, goal: Goal, bounds: Bounds): boolean {
  const { plane, needed, spare = [], excluded = [], within } = goal;
  if (within && !covers(within, glob)) return false;
  // Judged by what it could reach: a provider with one resource type today may gain another.
  const limit = glob.suffix.endsWith('/read') ? bounds.readsDiameter : bounds.diameter;
  if (wholeParts(glob.prefix) <= limit) return false;
  const matched = catalog.match(glob, plane);
  // Azure refuses a wildcard that matches nothing, so one match must surely be in this plane.
  if (matched.every((id) => catalog.markOf(id) === 'unknown')) return false;
  const granted = difference(matched, excluded);
  return (
    granted.every((id) => has(needed, id) || has(spare, id)) &&
    isWithin(catalog, glob, granted, bounds)
  );
}

/** `ids` all start with `path`, which ends in a slash. */
function coverUnder(path: string, ids: Ids, search: Search): Cover {
  const memo = `${path.length}:${ids.join()}`;
  let best = search.solved.get(memo);
  if (best) return best;
  const { keys, names } = search.catalog;
  best = coverBelow(path, ids, search);
  if (isBetter({ patterns: [`${path}*`], unsure: [] }, best) && search.allows(`${path}*`)) {
    best = { patterns: [`${path}*`], unsure: [] };
  } else if (best.patterns.length > 1 || best.unsure.length > 0) {
    const wildcards = [...groupedBy(ids, search.tailOf)]
      .map(([tail, [id]]) => `${path}*${names[id].slice(-tail.length)}`)
      .filter(search.allows);
    for (const patterns of subsets(wildcards)) {
      const globs = patterns.map(globOf);
      const rest = ids.filter((id) => !globs.some((glob) => matches(glob, keys[id])));
      const option = joined([{ patterns, unsure: [] }, coverBelow(path, rest, search)]);
      if (isBetter(option, best)) best = option;
    }
  }
  search.solved.set(memo, best);
  return best;
}

/** With no wildcard directly after `path`. */
function coverBelow(path: string, ids: Ids, search: Search): Cover {
  const { catalog, goal } = search;
  const nextSegment = (id: number): string =>
    catalog.keys[id].slice(path.length, catalog.keys[id].indexOf('/', path.length) + 1);
  return joined(
    [...groupedBy(ids, nextSegment)].map(([segment, own]) => {
      if (segment === '') return spelledOut(catalog, own, goal.named);
      const spelling = catalog.names[own[0]].slice(path.length, path.length + segment.length);
      return coverUnder(path + spelling, own, search);
    }),
  );
}

function isBetter(a: Cover, b: Cover): boolean {
  const wildcards = ({ patterns }: Cover): number => patterns.filter((p) => p.includes('*')).length;
  const order =
    a.unsure.length - b.unsure.length ||
    a.patterns.length - b.patterns.length ||
    wildcards(a) - wildcards(b);
  return order < 0;
}

function joined(parts: Cover[]): Cover {
  return {
    patterns: parts.flatMap(({ patterns }) => patterns),
    unsure: parts.flatMap(({ unsure }) => unsure),
  };
}

/** Azure has four verbs. A catalog with many more must not make the search explode. */
const MOST_VERBS = 6;

/** Each one that is not empty. */
function subsets(all: string[]): string[][] {
  const items = all.slice(0, MOST_VERBS);
  return Array.from({ length: 2 ** items.length - 1 }, (_, n) =>
    items.filter((_item, bit) => (n + 1) & (1 << bit)),
  );
}
