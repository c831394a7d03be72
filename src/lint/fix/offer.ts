import { provesAbsence } from '../../analysis/partial-catalog.js';
import type { Finding } from '../../rules/finding.js';
import type { LintResult } from '../lint.js';
import { oneAtATime } from './clashes.js';
import { type Plan, plansFor } from './plan.js';
import { proven, type Trial } from './prove.js';
import { inWholeRepositories } from './scope.js';
import { targetsIn } from './targets.js';

export const NEEDS_CATALOG =
  'a partial catalog cannot prove two lists equal; run `overreach catalog update`, or pass --catalog';
const MOST_ROUNDS = 3;
const UNPROVEN = 'with the edit in place, the roles could not be shown to grant the same';

/**
 * The same result with `fix` and `narrower` where they can be offered, and otherwise the reason
 * in `help`. Each fix is right alone, and together with any of the others.
 */
export async function withFixes(result: LintResult): Promise<LintResult> {
  const offered = new Map<Finding, Finding>();
  for (const { finding, fix, narrower, obstacle } of await offersFor(result, 'suggest')) {
    const advice = obstacle && `no equivalent fix: ${obstacle}`;
    const help = [finding.help, advice].filter(Boolean).join('; ');
    const already = advice && finding.help?.endsWith(advice);
    offered.set(finding, { ...finding, ...(help && !already && { help }), fix, narrower });
  }
  return { ...result, findings: result.findings.map((old) => offered.get(old) ?? old) };
}

/** What the fixes are for: `--fix`, `--fix --narrow`, or a reviewer to choose from. */
type Purpose = 'keep' | 'narrow' | 'suggest';

/** A plan for each wildcard that calls for one, less the fixes that do not read back. */
export async function offersFor(result: LintResult, purpose: Purpose): Promise<Plan[]> {
  const targets = targetsIn(result);
  if (targets.length === 0 || !provesAbsence(result.loadedCatalog)) {
    return targets.map((finding) => ({ finding, obstacle: NEEDS_CATALOG }));
  }
  const scope = await inWholeRepositories(result);
  let plans = plansFor(targets, scope).map((plan) => suitedTo(purpose, plan));
  // A fix that fails its proof makes way for those that were waiting for it.
  for (let round = 1; ; round++) {
    const ready = oneAtATime(plans);
    const checked = await withoutUnproven(ready, scope);
    const someWait = ready.some((plan, i) => plan !== plans[i]);
    const someFailed = checked.some((plan, i) => plan !== ready[i]);
    if (!someWait || !someFailed || round === MOST_ROUNDS) return checked;
    plans = plans.map((plan, i) => (plan === ready[i] ? checked[i] : plan));
  }
}

function suitedTo(purpose: Purpose, plan: Plan): Plan {
  const { narrower, ...rest } = plan;
  if (!narrower || purpose === 'suggest' || (purpose === 'narrow' && !narrower.doubt)) return plan;
  const advice = narrower.doubt
    ? `it was not narrowed, since ${narrower.doubt}`
    : '`--fix --narrow` keeps what the role seems to need';
  return rest.fix ? rest : { ...rest, obstacle: `${rest.obstacle}; ${advice}` };
}

/** A plan whose fixes all read back is returned as it is. */
async function withoutUnproven(plans: Plan[], scope: LintResult): Promise<Plan[]> {
  const trials = (kind: 'fix' | 'narrower'): Trial[] =>
    plans.flatMap(({ finding: { span }, [kind]: fix }) => (fix ? [{ span, fix }] : []));
  const sound = new Set([
    ...(await proven(trials('fix'), scope)),
    ...(await proven(trials('narrower'), scope)),
  ]);
  return plans.map((plan) => {
    const [fix, narrower] = [plan.fix, plan.narrower].map((one) =>
      one && sound.has(one) ? one : undefined,
    );
    if (fix === plan.fix && narrower === plan.narrower) return plan;
    return { ...plan, fix, narrower, obstacle: fix ? undefined : (plan.obstacle ?? UNPROVEN) };
  });
}
