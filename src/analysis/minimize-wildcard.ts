import type { Catalog } from '../catalog/catalog.js';
import { counted, inProse } from '../wording/words.js';
import { effectiveSet } from './effective.js';
import { type Bounds, type Goal, minimize, spelledOut } from './minimize.js';
import { providersOf } from './providers.js';
import { difference } from './sets.js';

/** Up to this many operations are written by name. */
const MOST_NAMES = 20;
/** Nobody reviews a longer list. */
const MOST_PATTERNS = 80;

/** The patterns, or why there are none, as a clause. */
export type Replacement = { patterns: string[] } | { obstacle: string };

/** What to write in place of the wildcard `goal.within`. */
export function replacementFor(catalog: Catalog, goal: Goal, bounds: Bounds): Replacement {
  const providers = providersOf(catalog, goal.needed).length;
  if (providers > MOST_PATTERNS) return tooLong(`at least ${counted(providers, 'pattern')}`);

  const attempts = [
    () => spelledOut(catalog, goal.needed, goal.named),
    () => minimize(catalog, goal, { ...bounds, readsDiameter: bounds.diameter, sensitive: false }),
    // A secret in a wildcard, or reading across a provider, is a notice: better than no fix.
    () => minimize(catalog, goal, { ...bounds, readsDiameter: bounds.diameter }),
    () => minimize(catalog, goal, bounds),
  ].slice(goal.needed.length > MOST_NAMES ? 1 : 0);
  let cover = attempts[0]();
  for (const attempt of attempts.slice(1)) {
    if (cover.unsure.length > 0 || cover.patterns.length > MOST_PATTERNS) cover = attempt();
  }

  const { patterns, unsure } = cover;
  if (patterns.length > MOST_PATTERNS) return tooLong(counted(patterns.length, 'pattern'));
  if (unsure.length > 0) {
    return {
      obstacle: `the catalog does not know the plane of ${inProse(unsure, 1)}, and Azure refuses a name in the wrong list`,
    };
  }
  return meets(catalog, patterns, goal)
    ? { patterns }
    : { obstacle: 'no list of patterns grants just these operations' };
}

function tooLong(size: string): Replacement {
  return { obstacle: `an equivalent list has ${size}, too many to review` };
}

/** Expands the patterns afresh, so that a fault in the search cannot change a role. */
function meets(catalog: Catalog, patterns: string[], goal: Goal): boolean {
  const { plane, needed, spare = [], excluded = [] } = goal;
  const granted = difference(effectiveSet(catalog, plane, patterns), excluded);
  const extra = difference(difference(granted, needed), spare);
  return extra.length === 0 && difference(needed, granted).length === 0;
}
