import type { Holding } from '../../analysis/access.js';
import { type AccessDiff, isWidened } from '../../analysis/diff-assignments.js';
import type { Finding } from '../../rules/finding.js';

/** Whether a change brought a flagged assignment, widened it, or made its role a flagged one. */
export function holdingNewness(
  earlier: Finding[],
  { assignments }: AccessDiff,
): (holding: Holding) => boolean {
  const flagged = new Set(
    earlier.flatMap(({ holdings = [] }) => holdings.map(({ assignment }) => assignment)),
  );
  const fresh = assignments.filter(
    (diff) => isWidened(diff) || (diff.before && !flagged.has(diff.before.assignment)),
  );
  const brought = new Set(fresh.map(({ after }) => after?.assignment));
  return ({ assignment }) => brought.has(assignment);
}
