// Cuts a wildcard that crosses providers down to those that its role has to do with.

import { type Catalog, providerOf } from '../catalog/catalog.js';
import { covers, type Glob, globOf } from '../pattern/glob.js';
import type { Role } from '../roles/role.js';
import { grantsOf } from '../roles/role.js';
import { type Bounds, type Goal, isWithin, sortedPatterns } from './minimize.js';
import { type Replacement, replacementFor } from './minimize-wildcard.js';
import { byProvider } from './providers.js';
import { difference } from './sets.js';

/** A provider's reads are written by name up to this many. */
const MOST_READS_NAMED = 2;

/** The providers that a role's grants spell out, in lower case. */
export function providersNamedBy(role: Role): Set<string> {
  const keys = grantsOf(role).map(({ text }) => globOf(text).prefix);
  return new Set(keys.filter((key) => key.includes('/')).map(providerOf));
}

/** Whether a wildcard is meant for every provider, and does not just cut one's name short. */
export function spansProviders({ wild, prefix }: Glob): boolean {
  return wild && /^[^./]*\.?$/.test(prefix);
}

/**
 * What to write for the part of `goal.within` that is needed, provider by provider. Where no list
 * keeps to `bounds`, one wildcard for the provider will do if it keeps to `tolerated`.
 */
export function providerPatterns(
  catalog: Catalog,
  goal: Goal & { within: Glob },
  bounds: Bounds,
  tolerated: Bounds,
): Replacement {
  const patterns: string[] = [];
  for (const { provider, ids } of byProvider(catalog, goal.needed)) {
    const { suffix } = goal.within;
    const ending =
      suffix.lastIndexOf('/') > 0 ? catalog.names[ids[0]].slice(-suffix.length) : suffix;
    const whole = `${provider}/*${ending}`;
    const glob = globOf(whole);
    const granted = difference(catalog.match(glob, goal.plane), goal.excluded ?? []);
    const isRight = covers(goal.within, glob) && difference(ids, granted).length === 0;
    const keepsTo = (limits: Bounds): boolean =>
      isRight && isWithin(catalog, glob, granted, limits);

    const isShort = suffix === '/read' && ids.length > MOST_READS_NAMED && keepsTo(bounds);
    const listed = isShort ? undefined : replacementFor(catalog, { ...goal, needed: ids }, bounds);
    if (listed && 'patterns' in listed) patterns.push(...listed.patterns);
    else if (!listed || keepsTo(tolerated)) patterns.push(whole);
    else return listed;
  }
  return { patterns: sortedPatterns(patterns) };
}
