import { provesAbsence } from '../../analysis/partial-catalog.js';
import type { Finding } from '../../rules/finding.js';
import type { LintResult } from '../lint.js';
import { type Plan, plansFor } from './plan.js';
import { proven, type Trial } from './prove.js';
import { scopeOf } from './scope.js';
import { targetsIn } from './targets.js';

export const NEEDS_CATALOG =
  'a partial catalog cannot prove two lists equal; run `overreach catalog update`, or pass --catalog';
const UNPROVEN = 'with the edit in place, the roles could not be shown to grant the same';

/**
 * The same result with `fix` and `narrower` where they can be offered, and otherwise the reason
 * in `help`. Each fix is right alone, and together with any of the others.
 */
export async function withFixes(result: LintResult): Promise<LintResult> {
  const offered = new Map<Finding, Finding>();
  for (const { finding, fix, narrower, obstacle } of await offersFor(result)) {
    const advice = obstacle && `no equivalent fix: ${obstacle}`;
    const help = [finding.help, advice].filter(Boolean).join('; ');
    const already = advice && finding.help?.endsWith(advice);
    offered.set(finding, { ...finding, ...(help && !already && { help }), fix, narrower });
  }
  return { ...result, findings: result.findings.map((old) => offered.get(old) ?? old) };
}

/** A plan for each overreaching or partial wildcard, less the fixes that do not read back. */
export async function offersFor(result: LintResult): Promise<Plan[]> {
  const targets = targetsIn(result);
  if (targets.length === 0 || !provesAbsence(result.loadedCatalog)) {
    return targets.map((finding) => ({ finding, obstacle: NEEDS_CATALOG }));
  }
  const scope = await scopeOf(result);
  const plans = plansFor(targets, scope);
  const trials = (kind: 'fix' | 'narrower'): Trial[] =>
    plans.flatMap(({ finding: { span }, [kind]: fix }) => (fix ? [{ span, fix }] : []));
  const fixes = await proven(trials('fix'), scope);
  const narrowers = await proven(trials('narrower'), scope);
  return plans.map(({ finding, fix, narrower, obstacle }) => ({
    finding,
    ...(fix && fixes.has(fix) ? { fix } : { obstacle: obstacle ?? UNPROVEN }),
    ...(narrower && narrowers.has(narrower) && { narrower }),
  }));
}
