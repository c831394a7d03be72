import type { Finding } from '../../rules/finding.js';
import { partialWildcard } from '../../rules/partial-wildcard.js';
import { privilegeEscalation } from '../../rules/privilege-escalation.js';
import { STAND_ALONE } from '../../rules/rules.js';
import { wildcardOverreach } from '../../rules/wildcard-overreach.js';
import { spanKey } from '../../source/source.js';
import type { RatedProblem } from '../fold.js';
import type { LintResult } from '../lint.js';
import { worstFirst } from '../verdict.js';

/**
 * One finding for each wildcard that overreaches, is partial or is Owner in disguise. It may be
 * another rule's, into which theirs was folded.
 */
export function targetsIn(result: LintResult): Finding[] {
  const shown = worstFirst(result.findings).filter(({ rule }) => !STAND_ALONE.has(rule));
  const flagged = new Set(
    result.standing.filter(isWorthFixing).map(({ problem }) => problem.placed),
  );
  const bySpan = new Map<string, Finding>();
  for (const finding of shown) {
    const key = spanKey(finding.span);
    if (flagged.has(finding.placed) && !bySpan.has(key)) bySpan.set(key, finding);
  }
  return [...bySpan.values()];
}

function isWorthFixing({ rule, problem, severity }: RatedProblem): boolean {
  if (!problem.placed?.glob.wild) return false;
  // Below an error there is nothing to gain: the names would draw the same warning.
  if (rule === privilegeEscalation) return problem.severity === 'error';
  // Reading across one provider is not worth dozens of lines, unless the config says so.
  const mild = problem.severity === 'notice' && severity === 'notice';
  return (rule === wildcardOverreach || rule === partialWildcard) && !mild;
}
