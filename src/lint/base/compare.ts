import { type Diff, diffOf, type RoleDiff, statusOf } from '../../analysis/diff.js';
import { assignmentsIn } from '../../assignments/from-resources.js';
import { patternsOf, type Reading, type Role } from '../../roles/role.js';
import { compareSeverity, type Finding } from '../../rules/finding.js';
import { spanKey } from '../../source/source.js';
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
import { sparseOmissions } from './git.js';
import { newnessOf, wordsOf } from './newness.js';
import { type Revision, readRevision } from './revision.js';
import { withUnchecked } from './unchecked.js';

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
  const reading = await readRoles(job.cwd, found, { builtInRoles: job.builtInRoles });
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
