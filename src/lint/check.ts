import { type Access, accessOf } from '../analysis/access.js';
import type { Drift } from '../analysis/drift.js';
import type { ExpandedRole } from '../analysis/effective.js';
import { expandWithinLimit, TOO_WIDE } from '../analysis/expand-roles.js';
import { namesIn, provesAbsence, withNames } from '../analysis/partial-catalog.js';
import { assignmentsIn } from '../assignments/from-resources.js';
import type { BuiltInRoles } from '../built-in/built-in-roles.js';
import { CORE_ROLES } from '../built-in/core-roles.js';
import type { Catalog } from '../catalog/catalog.js';
import type { Entry } from '../catalog/entry.js';
import type { Deployment } from '../needs/need.js';
import type { Reading, Unreadable } from '../roles/role.js';
import type { Finding } from '../rules/finding.js';
import type { Rule, Run } from '../rules/rule.js';
import { RULES } from '../rules/rules.js';
import { unusedWaiver } from '../rules/unused-waiver.js';
import { compareSpans, type Source } from '../source/source.js';
import { today } from '../wording/today.js';
import { type Config, type Flags, settingsOf } from './config/config.js';
import { fold, merge, type RatedProblem } from './fold.js';
import type { Baseline } from './lock/baseline.js';
import { withWaivers } from './waivers/entries.js';
import { waiversOf } from './waivers/waivers.js';

interface CheckOptions extends Flags {
  config: Config;
  /** Whether only a part of the repository was read, so that an idle waiver proves nothing. */
  partial?: boolean;
  baseline?: Baseline;
  deployments?: Deployment[];
  builtInRoles?: BuiltInRoles;
}

export interface Checked {
  /** The catalog as it was loaded, which reports name. */
  loadedCatalog: Catalog;
  /** The one that ids refer to. */
  catalog: Catalog;
  roles: ExpandedRole[];
  access: Access;
  /** What the assignments were made from. */
  resources: Reading['resources'];
  /** In the order of their files and places. */
  findings: Finding[];
  /** What the findings were made from, with those that are folded away behind a graver one. */
  standing: RatedProblem[];
  /** What would have been reported but for a waiver. */
  waived: Finding[];
  /** The files that hold a role, a part of one, or a role that cannot be read. */
  files: string[];
  /** What could not be read, even where that rule is waived or off. */
  unreadable: Unreadable[];
  drift?: Drift;
}

/** Runs the rules over roles that have been read. Does no I/O, so it also runs in a browser. */
export function check(loadedCatalog: Catalog, reading: Reading, options: CheckOptions): Checked {
  const run = prepareRun(loadedCatalog, reading, options);
  const sources = sourcesOf(run);
  const waivers = waiversOf(
    options.config.allow,
    new Set([...sources, ...assigningSources(run), ...deployedSources(run)]),
    today(),
  );
  const rated = waivers.apply(RULES.flatMap((rule) => runRule(rule, run)));

  run.idleWaivers = waivers.idle((id, { source }, inline) => {
    const rule = RULES.find((known) => known.id === id);
    if (id !== undefined && run.settingsFor(source.path).rules[id] === 'off') return false;
    if (rule?.needsCompleteCatalog && !provesAbsence(loadedCatalog)) return false;
    return inline || !options.partial;
  });
  const all = rated.concat(waivers.apply(runRule(unusedWaiver, run)));
  const standing = all.filter(({ waived }) => !waived);

  const isWaived = ({ waived }: RatedProblem): boolean => waived;
  const inOrder = (list: RatedProblem[]): Finding[] =>
    merge(list).sort((a, b) => compareSpans(a.span, b.span));
  return {
    loadedCatalog,
    catalog: run.catalog,
    roles: run.roles,
    access: run.access,
    resources: reading.resources,
    unreadable: reading.unreadable,
    drift: run.drift,
    findings: withWaivers(inOrder(fold(standing)), standing, options.config),
    standing,
    waived: inOrder(all.some(isWaived) ? fold(all).filter(isWaived) : []),
    files: [...new Set([...sources].map(({ path }) => path))].sort(),
  };
}

function prepareRun(loadedCatalog: Catalog, reading: Reading, options: CheckOptions): Run {
  const { forbid } = options.config;
  const forbidden = forbid.map(({ pattern }): Entry => ({ name: pattern, plane: 'unknown' }));
  const catalog = provesAbsence(loadedCatalog)
    ? loadedCatalog
    : withNames(loadedCatalog, [...namesIn(reading.roles), ...forbidden]);
  const { expanded: roles, tooWide } = expandWithinLimit(catalog, reading.roles);
  const blockPlanes = roles.flatMap((role) => role.blockPlanes);
  const grants = blockPlanes.flatMap((blockPlane) => blockPlane.grants);
  return {
    loadedCatalog,
    catalog,
    roles,
    grants,
    wildcards: grants.filter(({ glob }) => glob.wild),
    placedPatterns: [...grants, ...blockPlanes.flatMap((blockPlane) => blockPlane.exclusions)],
    access: accessOf(
      loadedCatalog,
      { roles: reading.roles, assignments: assignmentsIn(reading.resources) },
      options.builtInRoles ?? CORE_ROLES,
    ),
    unreadable: [
      ...reading.unreadable,
      ...tooWide.map(({ span }) => ({ span, message: TOO_WIDE })),
    ],
    forbid,
    deployments: options.deployments ?? [],
    partial: options.partial,
    drift: options.baseline?.driftOf(catalog, roles),
    idleWaivers: [],
    settingsFor: settingsOf(options.config, options),
  };
}

function sourcesOf({ roles, placedPatterns, unreadable }: Run): Set<Source> {
  const sources = new Set<Source>();
  for (const { role } of roles) {
    sources.add(role.span.source);
    for (const { span } of role.unresolved) sources.add(span.source);
  }
  for (const { pattern } of placedPatterns) sources.add(pattern.span.source);
  for (const { span } of unreadable) sources.add(span.source);
  return sources;
}

function assigningSources({ access }: Run): Source[] {
  return access.holdings.flatMap(({ assignment: { span, role } }) => [
    span.source,
    role.span.source,
  ]);
}

function deployedSources({ deployments }: Run): Source[] {
  return deployments
    .flatMap(({ needs }) => [
      ...needs.operations.flatMap(({ because }) => because),
      ...needs.uncovered,
    ])
    .map(({ span }) => span.source);
}

function runRule(rule: Rule, run: Run): RatedProblem[] {
  const rated: RatedProblem[] = [];
  for (const problem of rule.check(run)) {
    const set = run.settingsFor(problem.span.source.path).rules[rule.id];
    if (set === 'off') continue;
    const severity = set ?? problem.severity ?? rule.severity;
    rated.push({ rule, problem, severity, waived: false });
  }
  return rated;
}
