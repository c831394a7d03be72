import type { Discovery } from './discover.js';

/** How many operations have each diameter. Those without one are left out. */
type Distribution = Record<number, number>;

export function distributionOf(results: readonly Discovery[]): Distribution {
  const counts: Distribution = {};
  for (const { diameter } of results) {
    if (diameter !== null) counts[diameter] = (counts[diameter] ?? 0) + 1;
  }
  return counts;
}

/**
 * The paper's median: where the cumulative share, drawn as straight lines between whole
 * diameters, reaches one half. So it is below 1 once most operations have diameter 1.
 */
export function interpolatedMedian(distribution: Distribution): number | null {
  const half = Object.values(distribution).reduce((sum, count) => sum + count, 0) / 2;
  let below = 0;
  for (const [diameter, count] of Object.entries(distribution)) {
    if (below + count >= half) return Number(diameter) - 1 + (half - below) / count;
    below += count;
  }
  return null;
}
