import type { Catalog, Ids } from '../catalog/catalog.js';
import { coverageOf } from '../pattern/coverage.js';
import { covers, type Glob, globOf, overlaps } from '../pattern/glob.js';
import { parsePattern, sharesSegment } from '../pattern/parse.js';
import { trim } from '../pattern/preprocess.js';
import {
  type BlockPlane,
  effectiveSet,
  type Grant,
  grantedBy,
  isBinding,
  isInvalid,
  type PlacedPattern,
} from './effective.js';
import { type Bounds, isWithin, minimize, sortedPatterns } from './minimize.js';
import { replacementFor } from './minimize-wildcard.js';
import { difference, intersection, union } from './sets.js';

export interface MinimalBlockPlane {
  grants: string[];
  exclusions: string[];
  /** Grants that stay although the rules flag them, each with the reason as a clause. */
  kept: { pattern: string; reason: string }[];
  /** Wildcards that will take in future operations which the original would not. */
  newWildcards: string[];
}

/** The shortest lists that grant what one plane of a block does. Needs a complete catalog. */
export function minimizeBlockPlane(
  catalog: Catalog,
  blockPlane: BlockPlane,
  bounds: Bounds,
): MinimalBlockPlane {
  const { plane, excluded } = blockPlane;
  const effective = grantedBy([blockPlane]);
  const kept: MinimalBlockPlane['kept'] = [];
  const sound: string[] = [];
  const replaced: string[] = [];
  const named = union(
    blockPlane.grants.filter(({ glob }) => !glob.wild).map(({ matched }) => matched),
  );
  for (const grant of distinct(blockPlane.grants)) {
    const pattern = textOf(grant);
    if (grant.matched.length === 0) {
      kept.push({ pattern, reason: 'it matches nothing in this plane of the catalog' });
    } else if (!grant.glob.wild || passes(catalog, grant, bounds)) sound.push(pattern);
    else {
      const goal = { plane, needed: grant.effective, excluded, within: grant.glob, named };
      const replacement = replacementFor(catalog, goal, bounds);
      if ('obstacle' in replacement) kept.push({ pattern, reason: replacement.obstacle });
      else replaced.push(...replacement.patterns);
    }
  }

  const fixed = kept.map(({ pattern }) => pattern);
  const granted = (patterns: string[]): Ids => effectiveSet(catalog, plane, patterns);
  // A new wildcard must not bring a finding with it, not even a notice.
  const quiet = { ...bounds, readsDiameter: bounds.diameter, sensitive: false };
  const completed = (patterns: string[]): string[] | undefined => {
    const needed = difference(effective, granted([...fixed, ...patterns]));
    const rest = minimize(catalog, { plane, needed, spare: effective, excluded, named }, quiet);
    return rest.unsure.length > 0 ? undefined : [...patterns, ...rest.patterns];
  };
  const current = [...sound, ...replaced];
  // Of equally short lists, the first changes least.
  const [shortest] = [current, completed(current.filter(isWild)), completed([])]
    .filter((list) => list !== undefined)
    .map((list) => irredundant(list, granted, difference(effective, granted(fixed))))
    .sort((a, b) => a.length - b.length);

  const grants = sortedPatterns([...fixed, ...shortest]);
  const globs = grants.map(globOf);
  return {
    grants,
    exclusions: usefulExclusions(blockPlane, globs),
    kept,
    newWildcards: grants.filter(
      (_, i) => globs[i].wild && !blockPlane.grants.some(({ glob }) => covers(glob, globs[i])),
    ),
  };
}

/** A pattern that matches nothing is kept: it may be a typo, which deleting it would hide. */
function usefulExclusions({ exclusions }: BlockPlane, grants: Glob[]): string[] {
  const placedPatterns = distinct(exclusions);
  const coverer = coverageOf(placedPatterns.filter(isBinding));
  const bites = ({ glob }: PlacedPattern): boolean =>
    !coverer(glob) && grants.some((grant) => overlaps(grant, glob));
  return placedPatterns
    .filter((placed) => placed.matched.length === 0 || bites(placed))
    .map(textOf);
}

function passes(catalog: Catalog, grant: Grant, bounds: Bounds): boolean {
  const { glob, effective } = grant;
  const whole = glob.prefix.includes('/') && !parsePattern(glob.key).segments.some(sharesSegment);
  return whole && !isInvalid(grant) && isWithin(catalog, glob, effective, bounds);
}

/** Without the patterns that give nothing of `needed` that the others do not. */
function irredundant(
  patterns: string[],
  granted: (patterns: string[]) => Ids,
  needed: Ids,
): string[] {
  const items = patterns.map((text) => ({ text, ids: intersection(granted([text]), needed) }));
  const givers = new Map<number, number>();
  const count = (ids: Ids, step: number): void => {
    for (const id of ids) givers.set(id, (givers.get(id) ?? 0) + step);
  };
  for (const { ids } of items) count(ids, 1);
  // Names go before the wildcards that cover them, which may also grant what is not listed.
  items.sort((a, b) => a.ids.length - b.ids.length || +isWild(a.text) - +isWild(b.text));
  return items.flatMap(({ text, ids }) => {
    if (ids.some((id) => givers.get(id) === 1)) return [text];
    count(ids, -1);
    return [];
  });
}

function distinct<Item extends PlacedPattern>(placedPatterns: Item[]): Item[] {
  return [
    ...new Map(placedPatterns.toReversed().map((placed) => [placed.glob.key, placed])).values(),
  ].reverse();
}

function textOf({ pattern }: PlacedPattern): string {
  return trim(pattern.text);
}

function isWild(pattern: string): boolean {
  return pattern.includes('*');
}
