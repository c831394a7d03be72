import { type Compared, newIn } from '../lint/base/only-new.js';
import type { LintResult } from '../lint/lint.js';
import { fails } from '../lint/verdict.js';
import { caveatsOf } from '../report/caveats.js';
import type { Page } from '../report/markdown.js';
import { NO_ROLES, tally } from '../report/wording.js';
import { type Finding, SEVERITIES } from '../rules/finding.js';
import { counted, inProse } from '../wording/words.js';
import type { Change } from './change.js';
import type { Inputs } from './inputs.js';
import { linkedPlace } from './places.js';
import type { Remarks } from './remarks.js';

const INHERITED =
  'This change did not bring the findings that fail. With `only-new: true` it would pass.';

export interface Outcome {
  /** With every finding. */
  all: LintResult;
  /** With the findings that count: under `only-new`, the new ones. */
  counting: Compared;
  failed: boolean;
  /** Whether `counting` has only the new findings. */
  onlyNew: boolean;
  /** The findings of `counting` that are new or that fail. */
  open: Finding[];
  /** Whether it fails only on what the base already had. */
  inherited: boolean;
  /** Whether the bundled catalog stood in, with which some findings cannot be made. */
  fellBack?: boolean;
}

export function outcomeOf(result: LintResult, change: Change, inputs: Inputs): Outcome {
  const { comparison, policy } = change;
  const all = {
    ...result,
    findings: result.findings.map((finding) => withDriftEased(finding, change)),
  };
  const onlyNew = inputs.onlyNew && comparison !== undefined;
  const counting = { ...(onlyNew ? newIn(all, comparison) : all), diff: comparison?.diff, policy };
  const failed = fails(counting.findings, inputs.failOn);
  const isNew = (finding: Finding): boolean => comparison?.isNew(finding) ?? true;
  const open = counting.findings.filter((f) => isNew(f) || fails([f], inputs.failOn));
  const inherited = failed && !fails(counting.findings.filter(isNew), inputs.failOn);
  return { all, counting, failed, onlyNew, open, inherited };
}

/** The job summary, and the summary comment. */
export function pageOf(outcome: Outcome, change: Change, remarks: Remarks): Page {
  const { all, counting, inherited } = outcome;
  const open = new Set(outcome.open);
  return {
    result: { ...counting, findings: outcome.open },
    title: titleOf(outcome, remarks.cautioned || caveatsOf(counting).length > 0),
    notes: [...remarks.said, ...(inherited ? [INHERITED] : [])],
    old: all.findings.filter((finding) => !open.has(finding)),
    place: linkedPlace(change),
    commit: change.pull?.head,
  };
}

/** The files that hold a role or an assignment, or a part of one. */
export function filesWithAccess({ files, access }: LintResult): Set<string> {
  const spans = access.holdings.flatMap(({ assignment }) => [
    assignment.span,
    assignment.role.span,
  ]);
  return new Set([...files, ...spans.map(({ source }) => source.path)]);
}

export function isDrift({ rule }: Finding): boolean {
  return rule === 'wildcard-drift';
}

/** That the catalog grew is no reason to hold up a pull request that leaves the role alone. */
function withDriftEased(finding: Finding, { pull, comparison }: Change): Finding {
  if (!pull || !comparison || !isDrift(finding) || finding.severity !== 'error') return finding;
  const touched = finding.roles.some((role) => comparison.touched.has(role));
  return touched ? finding : { ...finding, severity: 'warning' };
}

function titleOf({ counting, failed, onlyNew }: Outcome, narrowed: boolean): string {
  if (tally(counting) === NO_ROLES) return `${narrowed ? '⚠️ ' : ''}Overreach: ${NO_ROLES}`;
  const kind = onlyNew ? 'new ' : '';
  const { holdings } = counting.access;
  const checked = subjectsOf(counting.roles.length, holdings.length);
  const counts = SEVERITIES.flatMap((severity) => {
    const own = counting.findings.filter((finding) => finding.severity === severity);
    return own.length > 0 ? `${counted(own.length, kind + severity)} in ${subjectsWith(own)}` : [];
  });
  const found = counts.join(', ') || `no ${kind}findings in ${checked}`;
  const asides = [
    ...(found.endsWith(` in ${checked}`) || !checked ? [] : [`${checked} checked`]),
    ...(counting.waived.length > 0 ? [`${counting.waived.length} waived`] : []),
  ];
  const icon = counts.length > 0 || narrowed ? '⚠️' : '✅';
  const verdict = failed ? '❌ Overreach failed' : `${icon} Overreach passed`;
  return `${verdict}: ${found}${asides.length > 0 ? ` (${asides.join(', ')})` : ''}`;
}

/** "2 roles and 1 file": what has these findings, rather than all that was checked. */
function subjectsWith(findings: Finding[]): string {
  const ofAssignments = findings.filter(({ holdings = [] }) => holdings.length > 0);
  const others = findings.filter(({ holdings = [] }) => holdings.length === 0);
  const ofFiles = others.filter(({ roles }) => roles.length === 0);
  return subjectsOf(
    new Set(others.flatMap(({ roles }) => roles)).size,
    new Set(ofAssignments.flatMap(({ holdings = [] }) => holdings)).size,
    new Set(ofFiles.map(({ span }) => span.source.path)).size,
  );
}

function subjectsOf(role: number, assignment: number, file: number = 0): string {
  const present = Object.entries({ role, assignment, file }).filter(([, count]) => count > 0);
  return inProse(present.map(([noun, count]) => counted(count, noun)));
}
