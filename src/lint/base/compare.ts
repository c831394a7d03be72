import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { type Diff, diffOf, type RoleDiff, statusOf } from '../../analysis/diff.js';
import { covers } from '../../pattern/glob.js';
import { patternsOf, type Reading, type Role } from '../../roles/role.js';
import { compareSeverity, type Finding } from '../../rules/finding.js';
import { RULES } from '../../rules/rules.js';
import { type Span, textOf } from '../../source/source.js';
import { check } from '../check.js';
import { repositoryOf } from '../files/paths.js';
import type { LintResult } from '../lint.js';
import { gitIn } from './git.js';
import { type Revision, readRevision } from './revision.js';
import { sparseOmissions } from './snapshot.js';

const ALONE = new Set(RULES.filter(({ standsAlone }) => standsAlone).map(({ id }) => id));

export interface Comparison {
  base: Reading;
  diff: Diff;
  /** The roles whose text, place or reach the change alters. */
  touched: Set<Role>;
  /** Whether the change introduces or widens what a finding is about. */
  isNew(finding: Finding): boolean;
}

/** Both sides are judged by today's config and catalog, so that only the roles differ. */
export async function compareWith(
  result: LintResult,
  revision: Revision,
  checkout = gitIn(repositoryOf(result.job.cwd)),
): Promise<Comparison> {
  const { job } = result;
  const omitted = await sparseOmissions(checkout, repositoryOf(job.cwd));
  const base = await readRevision(revision, job, omitted);
  const head = { roles: result.roles.map(({ role }) => role), unreadable: result.unreadable };
  const diff = withHidden(
    diffOf(job.loadedCatalog, base, head),
    job.cwd,
    base.files,
    job.found.files,
  );
  const earlier = check(job.loadedCatalog, base, { ...job, baseline: undefined });
  return {
    base,
    diff,
    touched: new Set(diff.roles.filter(isTouched).map(({ role }) => role)),
    isNew: newnessOf([...earlier.findings, ...earlier.waived], diff),
  };
}

/** A role whose file is now ignored by git has left the check, not the repository. */
export function withHidden(diff: Diff, cwd: string, then: string[], now: string[]): Diff {
  const [earlier, later] = [new Set(then), new Set(now)];
  const hidden = diff.roles.filter(({ after, role }) => {
    const { path } = role.span.source;
    return !after && earlier.has(path) && !later.has(path) && existsSync(resolve(cwd, path));
  });
  const message = 'it still exists, but is now ignored or is a link that is not followed';
  const gaps = hidden.map(({ role }) => ({ span: role.span, message, at: 'head' as const }));
  return {
    ...diff,
    roles: diff.roles.filter((role) => !hidden.includes(role)),
    unreadable: [...diff.unreadable, ...gaps],
  };
}

function isTouched(diff: RoleDiff): boolean {
  const written = (role?: Role): string | undefined =>
    role &&
    JSON.stringify([
      role.span.source.path,
      wordsOf(role.definition?.object.span ?? role.span),
      patternsOf(role).map(({ text }) => text),
      role.unresolved.map(({ span }) => wordsOf(span)),
    ]);
  return statusOf(diff) !== 'unchanged' || written(diff.before) !== written(diff.after);
}

/** A checkout may have other line ends than the commit. */
function wordsOf(span: Span): string {
  return textOf(span).replace(/\s+/g, ' ');
}

function newnessOf(earlier: Finding[], diff: Diff): Comparison['isNew'] {
  const byRole = new Map<Role | undefined, Finding[]>();
  for (const finding of earlier) {
    for (const role of finding.roles.length > 0 ? finding.roles : [undefined]) {
      byRole
        .set(role, byRole.get(role) ?? [])
        .get(role)
        ?.push(finding);
    }
  }
  const pairs = new Map<Role, RoleDiff[]>();
  for (const pair of diff.roles) pairs.set(pair.role, [...(pairs.get(pair.role) ?? []), pair]);

  const isOldIn = (finding: Finding, { before, role, widened }: RoleDiff): boolean => {
    const wider = [...widened].some(({ text }) => text === finding.placed?.pattern.text);
    if (!before || wider) return false;
    return (byRole.get(before) ?? []).some(
      (old) =>
        compareSeverity(old.severity, finding.severity) <= 0 &&
        (isSame(old, finding) || isNarrowed(old, finding, role)),
    );
  };
  return (finding) => {
    // The catalog grew: no change to the repository did that.
    if (finding.rule === 'wildcard-drift') return false;
    if (finding.roles.length === 0) return !byRole.get(undefined)?.some(isSameFile(finding));
    return !finding.roles.every((role) => pairs.get(role)?.every((pair) => isOldIn(finding, pair)));
  };
}

function isSame(old: Finding, { rule, placed, message, span }: Finding): boolean {
  if (old.rule !== rule) return false;
  if (placed) return old.placed?.glob.key === placed.glob.key && old.placed.list === placed.list;
  // What is not known is told apart only by its text.
  const sameText = rule !== 'unresolved-expression' || wordsOf(old.span) === wordsOf(span);
  return sameText && unplaced(old.message) === unplaced(message);
}

/** A wildcard that gave way to narrower patterns is a step forward, even if they too are wide. */
function isNarrowed(old: Finding, { rule, placed, reach }: Finding, role: Role): boolean {
  if (!old.placed || !placed || !old.reach || old.placed.list !== placed.list) return false;
  if (old.rule !== rule && (ALONE.has(rule) || ALONE.has(old.rule))) return false;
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

function unplaced(message: string): string {
  return message.replace(/\b(line|column) \d+/g, '$1');
}
