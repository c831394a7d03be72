import type { Grant } from '../../analysis/effective.js';
import type { Finding, Problem } from '../../rules/finding.js';
import { partialWildcard } from '../../rules/partial-wildcard.js';
import { privilegeEscalation } from '../../rules/privilege-escalation.js';
import type { Rule, Run } from '../../rules/rule.js';
import { RULES } from '../../rules/rules.js';
import { wildcardOverreach } from '../../rules/wildcard-overreach.js';
import { spanKey } from '../../source/source.js';
import { settingsOf } from '../config/config.js';
import type { LintResult } from '../lint.js';
import { worstFirst } from '../verdict.js';
import { waiversOf } from '../waivers.js';

const ALONE = new Set(RULES.filter((rule) => rule.standsAlone).map(({ id }) => id));

/**
 * One finding for each wildcard that overreaches, is partial or is Owner in disguise. It may be
 * another rule's, into which theirs was folded.
 */
export function targetsIn(result: LintResult): Finding[] {
  const { job, loadedCatalog, catalog, roles } = result;
  const shown = worstFirst(result.findings).filter(({ rule }) => !ALONE.has(rule));
  const wildcards = shown.flatMap(({ placed }) =>
    placed?.glob.wild && placed.blockPlane.grants.includes(placed as Grant)
      ? [placed as Grant]
      : [],
  );
  const settingsFor = settingsOf(job.config, job);
  const none = { placedPatterns: [], unreadable: [], forbid: [], deployments: [], idleWaivers: [] };
  const run: Run = {
    loadedCatalog,
    catalog,
    roles,
    access: result.access,
    grants: wildcards,
    wildcards,
    settingsFor,
    ...none,
  };
  const sources = new Set(wildcards.map(({ pattern }) => pattern.span.source));
  const waivers = waiversOf(job.config.allow, sources, new Date().toISOString().slice(0, 10));

  const counts = (rule: Rule, problem: Problem): boolean => {
    const set = settingsFor(problem.span.source.path).rules[rule.id];
    // Reading across one provider is not worth dozens of lines, unless the config says so.
    const mild = problem.severity === 'notice' && set !== 'error' && set !== 'warning';
    // Names would get the same warning for escalation as their wildcard.
    const stays = rule === privilegeEscalation && problem.severity !== 'error';
    return set !== 'off' && !mild && !stays && !waivers.waives(rule, problem);
  };
  const flagged = new Set(
    [wildcardOverreach, partialWildcard, privilegeEscalation].flatMap((rule) =>
      [...rule.check(run)].filter((problem) => counts(rule, problem)).map(({ placed }) => placed),
    ),
  );
  const bySpan = new Map<string, Finding>();
  for (const finding of shown) {
    const key = spanKey(finding.span);
    if (flagged.has(finding.placed) && !bySpan.has(key)) bySpan.set(key, finding);
  }
  return [...bySpan.values()];
}
