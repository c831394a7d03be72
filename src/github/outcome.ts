import { type Compared, newIn } from '../lint/base/only-new.js';
import type { LintResult } from '../lint/lint.js';
import { fails, summaryOf } from '../lint/verdict.js';
import type { Page } from '../report/markdown.js';
import { NO_ROLES, tally } from '../report/wording.js';
import type { Finding } from '../rules/finding.js';
import { counted } from '../wording/words.js';
import type { Change } from './change.js';
import type { Inputs } from './inputs.js';
import { linkedPlace } from './places.js';

export interface Outcome {
  /** With every finding. */
  all: LintResult;
  /** With the findings that count: under `only-new`, the new ones. */
  rated: Compared;
  failed: boolean;
  page: Page;
}

export function outcomeOf(result: LintResult, change: Change, inputs: Inputs): Outcome {
  const { comparison, policy } = change;
  const all = { ...result, findings: result.findings.map((finding) => eased(finding, change)) };
  const onlyNew = inputs.onlyNew && comparison !== undefined;
  const rated = { ...(onlyNew ? newIn(all, comparison) : all), diff: comparison?.diff, policy };
  const failed = fails(rated.findings, inputs.failOn);

  const isNew = (finding: Finding): boolean => comparison?.isNew(finding) ?? true;
  const open = new Set(rated.findings.filter((f) => isNew(f) || fails([f], inputs.failOn)));
  const inherited = failed && !fails(rated.findings.filter(isNew), inputs.failOn);
  const page: Page = {
    result: { ...rated, findings: [...open] },
    title: titleOf(rated, failed, onlyNew),
    notes: inherited
      ? ['This change did not bring the findings that fail. With `only-new: true` it would pass.']
      : [],
    old: all.findings.filter((finding) => !open.has(finding)),
    place: linkedPlace(change),
  };
  return { all, rated, failed, page };
}

export function isDrift({ rule }: Finding): boolean {
  return rule === 'wildcard-drift';
}

/** That the catalog grew is no reason to hold up a pull request that leaves the role alone. */
function eased(finding: Finding, { pull, comparison }: Change): Finding {
  if (!pull || !comparison || !isDrift(finding) || finding.severity !== 'error') return finding;
  const touched = finding.roles.some((role) => comparison.touched.has(role));
  return touched ? finding : { ...finding, severity: 'warning' };
}

function titleOf(rated: LintResult, failed: boolean, onlyNew: boolean): string {
  if (tally(rated) === NO_ROLES) return `Overreach: ${NO_ROLES}`;
  const { errors, warnings, notices, roles, waived } = summaryOf(rated);
  const kind = onlyNew ? 'new ' : '';
  const counts = Object.entries({ error: errors, warning: warnings, notice: notices })
    .filter(([, count]) => count > 0)
    .map(([noun, count]) => counted(count, kind + noun));
  const found = `${counts.join(', ') || `no ${kind}findings`} in ${counted(roles, 'role')}`;
  const verdict = failed ? '❌ Overreach failed' : `${counts.length ? '⚠️' : '✅'} Overreach passed`;
  return `${verdict}: ${found}${waived > 0 ? `, ${waived} waived` : ''}`;
}
