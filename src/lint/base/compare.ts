import { type Diff, diffOf, type RoleDiff, statusOf } from '../../analysis/diff.js';
import { assignmentsIn } from '../../assignments/from-resources.js';
import { covers } from '../../pattern/glob.js';
import { patternsOf, type Reading, type Role } from '../../roles/role.js';
import { compareSeverity, type Finding } from '../../rules/finding.js';
import { RULES } from '../../rules/rules.js';
import { type Span, spanKey, textOf } from '../../source/source.js';
import { check } from '../check.js';
import type { Config } from '../config/config.js';
import { repositoryOf } from '../files/paths.js';
import { readRoles } from '../files/read-roles.js';
import { findFiles } from '../files/walk.js';
import type { LintResult } from '../lint.js';
import {
  type ConfigEdit,
  choosesOtherFiles,
  configEditOf,
  earlierConfig,
  widest,
} from './earlier-config.js';
import type { Sides } from './edit.js';
import { holdingNewness } from './new-assignments.js';
import { type Revision, readRevision } from './revision.js';
import { sparseOmissions } from './snapshot.js';
import { withUnchecked } from './unchecked.js';

const ALONE = new Set(RULES.filter(({ standsAlone }) => standsAlone).map(({ id }) => id));

export interface Comparison {
  base: Reading;
  diff: Diff;
  /** The roles whose text, place or reach the change alters. */
  touched: Set<Role>;
  /** Whether the change introduces or widens what a finding is about. */
  isNew(finding: Finding): boolean;
  waivedAtBase: Finding[];
  /** Absent if the change leaves the config alone. */
  config?: ConfigEdit;
  /** The roles that only the base's config takes in. */
  excluded: Role[];
  /** The findings that only the base's config reports, or reports as graver. */
  silenced: Finding[];
}

export async function sidesOf(cwd: string, base: Revision, checkout = base.git): Promise<Sides> {
  return { cwd, base, checkout, omitted: await sparseOmissions(checkout, repositoryOf(cwd)) };
}

/** Both sides are judged by today's config and catalog, so that only the roles differ. */
export async function compareWith(result: LintResult, sides: Sides): Promise<Comparison> {
  const { job } = result;
  const head = readingOf(result);
  const config = await configEditOf(job, sides);
  const other = config && choosesOtherFiles(config) ? earlierConfig(config) : undefined;
  // What the base's config took in is read too, or a role could leave unseen.
  const wide = { ...job, config: other ? widest(job.config, other) : job.config };
  const base = await readRevision(sides.base, wide, sides.omitted);
  const { excluded, assigning } = await onlyUnder(other, result);
  const read = { config: job.config, files: job.found.files, excluded, assigning };
  const whole = diffOf(job.loadedCatalog, base, head, job.builtInRoles);
  const diff = await withUnchecked(whole, read, sides);
  const earlier = check(job.loadedCatalog, base, {
    ...job,
    baseline: undefined,
    deployments: base.deployments,
  });
  return {
    base,
    diff,
    touched: new Set(diff.roles.filter(isTouched).map(({ role }) => role)),
    isNew: newnessOf([...earlier.findings, ...earlier.waived], diff),
    waivedAtBase: earlier.waived,
    config,
    excluded,
    silenced: config ? findingsOnlyUnder(earlierConfig(config), result) : [],
  };
}

function readingOf({ roles, resources, unreadable }: LintResult): Reading {
  return { roles: roles.map(({ role }) => role), resources, unreadable };
}

/** The roles, and the files with assignments, that another config takes in and today's does not. */
async function onlyUnder(
  config: Config | undefined,
  { job, roles: own, resources }: LintResult,
): Promise<{ excluded: Role[]; assigning: string[] }> {
  const found = config && findFiles(job.cwd, job.paths, config);
  const files = new Set(job.found.files);
  if (!found || found.files.every((path) => files.has(path)))
    return { excluded: [], assigning: [] };
  const key = ({ span, name, variant }: Role): string => [spanKey(span), name, variant].join();
  const checked = new Set(own.map(({ role }) => key(role)));
  const seen = new Set(assignmentsIn(resources).map(({ span }) => spanKey(span)));
  const reading = await readRoles(job.cwd, found, undefined, 'access', job.builtInRoles);
  const unseen = assignmentsIn(reading.resources).filter(({ span }) => !seen.has(spanKey(span)));
  return {
    excluded: reading.roles.filter((role) => !checked.has(key(role))),
    assigning: unseen.map(({ span }) => span.source.path),
  };
}

function findingsOnlyUnder(config: Config, result: LintResult): Finding[] {
  const { job, findings } = result;
  const key = ({ rule, span }: Finding): string => `${rule} ${spanKey(span)}`;
  const now = new Map(findings.map((finding) => [key(finding), finding.severity]));
  return check(job.loadedCatalog, readingOf(result), { ...job, config }).findings.filter(
    (finding) => {
      const severity = now.get(key(finding));
      const isLighter = !severity || compareSeverity(finding.severity, severity) < 0;
      return isLighter && finding.rule !== 'unused-waiver';
    },
  );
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
  const isNewHolding = holdingNewness(earlier, diff.access);
  return (finding) => {
    if (finding.holdings) return finding.holdings.some(isNewHolding);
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
