import { keepable, type Neighbourhood } from './neighbours.js';
import { lastSegment, type Stretch } from './stretch.js';

/**
 * The stretch with the smallest diameter; of those the furthest right, then the shortest.
 * Widening a stretch only adds matches, so the furthest neighbours set the smallest diameter.
 * What is left is to find the shortest stretch that matches one of them.
 */
export function exactSearch(around: Neighbourhood): Stretch | undefined {
  const { rings, below, keys, lastSlash, length } = around;
  const [outermost] = rings;
  if (below && (!outermost || below.distance <= outermost[0].distance)) return lastSegment(around);
  if (!outermost) return undefined;

  const ending = length - lastSlash;
  let start = 0;
  for (const { id, head } of outermost) {
    // The wildcard may stand just after the other's last slash, for no segment at all.
    start = Math.max(start, Math.min(head, lastSlash - 1, keys[id].length - ending + 1));
  }
  let kept = ending;
  for (const other of outermost) {
    if (other.head >= start) kept = Math.max(kept, keepable(around, other, start));
  }
  return { start, end: Math.max(start + 1, length - kept) };
}
