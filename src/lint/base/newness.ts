// Whether a finding is one that a change brought, or one that the base already had.

import type { Holding } from '../../analysis/access.js';
import type { Diff, RoleDiff } from '../../analysis/diff.js';
import { type AccessDiff, isWidened } from '../../analysis/diff-assignments.js';
import { addTo, groupedBy } from '../../collections/grouped.js';
import { covers } from '../../pattern/glob.js';
import { patternsOf, type Role } from '../../roles/role.js';
import { compareSeverity, type Finding } from '../../rules/finding.js';
import { STAND_ALONE } from '../../rules/rules.js';
import { type Span, textOf } from '../../source/source.js';

export function newnessOf(earlier: Finding[], diff: Diff): (finding: Finding) => boolean {
  const byRole = new Map<Role | undefined, Finding[]>();
  for (const finding of earlier) {
    for (const role of finding.roles.length > 0 ? finding.roles : [undefined])
      addTo(byRole, role, finding);
  }
  const pairs = groupedBy(diff.roles, ({ role }) => role);
  const isOldIn = (finding: Finding, { before, role, widened }: RoleDiff): boolean => {
    const wider = [...widened].some(({ text }) => text === finding.placed?.pattern.text);
    if (!before || wider) return false;
    return (byRole.get(before) ?? []).some(
      (old) =>
        compareSeverity(old.severity, finding.severity) <= 0 &&
        (isSame(old, finding) || isNarrowed(old, finding, role)),
    );
  };
  const isNewHolding = holdingNewness(earlier, diff.access);
  return (finding) => {
    if (finding.holdings) return finding.holdings.some(isNewHolding);
    // The catalog grew: no change to the repository did that.
    if (finding.rule === 'wildcard-drift') return false;
    if (finding.roles.length === 0) return !byRole.get(undefined)?.some(isSameFile(finding));
    return !finding.roles.every((role) => pairs.get(role)?.every((pair) => isOldIn(finding, pair)));
  };
}

/** Whether a change brought a flagged assignment, widened it, or made its role a flagged one. */
function holdingNewness(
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

function isSame(old: Finding, { rule, placed, message, span }: Finding): boolean {
  if (old.rule !== rule) return false;
  if (placed) return old.placed?.glob.key === placed.glob.key && old.placed.list === placed.list;
  // What is not known is told apart only by its text.
  const sameText = rule !== 'unresolved-expression' || wordsOf(old.span) === wordsOf(span);
  return sameText && withoutPositions(old.message) === withoutPositions(message);
}

/** A wildcard that gave way to narrower patterns is a step forward, even if they too are wide. */
function isNarrowed(old: Finding, { rule, placed, reach }: Finding, role: Role): boolean {
  if (!old.placed || !placed || !old.reach || old.placed.list !== placed.list) return false;
  if (old.rule !== rule && (STAND_ALONE.has(rule) || STAND_ALONE.has(old.rule))) return false;
  const { glob, pattern } = old.placed;
  // A lighter finding comes out from under one that an exclusion has mended.
  if (glob.key === placed.glob.key) return true;
  if (!reach) return false;
  return covers(glob, placed.glob) && patternsOf(role).every(({ text }) => text !== pattern.text);
}

/** Anything may be added to a file that cannot be read, so it is old only if it is untouched. */
function isSameFile(finding: Finding): (old: Finding) => boolean {
  const { source } = finding.span;
  const lines = (text: string): string => text.replaceAll('\r\n', '\n');
  const untouched = (old: Finding): boolean =>
    source.text !== '' && lines(old.span.source.text) === lines(source.text);
  return (old) =>
    isSame(old, finding) &&
    (finding.rule === 'unreadable-file' ? untouched(old) : old.span.source.path === source.path);
}

/** A checkout may have other line ends than the commit. */
export function wordsOf(span: Span): string {
  return textOf(span).replace(/\s+/g, ' ');
}

function withoutPositions(message: string): string {
  return message.replace(/\b(line|column) \d+/g, '$1');
}
