import type { Drift } from '../analysis/drift.js';
import type { ExpandedRole } from '../analysis/effective.js';
import { expandWithinLimit, TOO_WIDE } from '../analysis/expand-roles.js';
import { namesIn, provesAbsence, withNames } from '../analysis/partial-catalog.js';
import type { Catalog } from '../catalog/catalog.js';
import type { Entry } from '../catalog/entry.js';
import type { Reading, Unreadable } from '../roles/role.js';
import type { Finding } from '../rules/finding.js';
import type { Rule, Run } from '../rules/rule.js';
import { RULES } from '../rules/rules.js';
import { unusedWaiver } from '../rules/unused-waiver.js';
import { compareSpans, type Source } from '../source/source.js';
import { type Config, type Flags, settingsOf } from './config/config.js';
import { fold, type Judged, merge } from './fold.js';
import type { Baseline } from './lock/baseline.js';
import { type Waivers, waiversOf } from './waivers.js';

export interface CheckOptions extends Flags {
  config: Config;
  /** Whether only a part of the repository was read, so that an idle waiver proves nothing. */
  partial?: boolean;
  baseline?: Baseline;
}

export interface Checked {
  /** The catalog as it was loaded, which reports name. */
  listed: Catalog;
  /** The one that ids refer to. */
  catalog: Catalog;
  roles: ExpandedRole[];
  /** In the order of their files and places. */
  findings: Finding[];
  /** What would have been reported but for a waiver. */
  waived: Finding[];
  /** The files that hold a role, a part of one, or a role that cannot be read. */
  files: string[];
  /** What could not be read, even where that rule is waived or off. */
  unreadable: Unreadable[];
  drift?: Drift;
}

/** Runs the rules over roles that have been read. Does no I/O, so it also runs in a browser. */
export function check(listed: Catalog, reading: Reading, options: CheckOptions): Checked {
  const run = prepareRun(listed, reading, options);
  const sources = sourcesOf(run);
  const waivers = waiversOf(options.config.allow, sources, new Date().toISOString().slice(0, 10));
  const judged = RULES.flatMap((rule) => judge(rule, run, waivers));

  run.idleWaivers = waivers.idle((id, { source }, inline) => {
    const rule = RULES.find((known) => known.id === id);
    if (id !== undefined && run.settingsFor(source.path).rules[id] === 'off') return false;
    if (rule?.needsCompleteCatalog && !provesAbsence(listed)) return false;
    return inline || !options.partial;
  });
  const all = judged.concat(judge(unusedWaiver, run, waivers));

  const isWaived = ({ waived }: Judged): boolean => waived;
  const inOrder = (list: Judged[]): Finding[] =>
    merge(list).sort((a, b) => compareSpans(a.span, b.span));
  return {
    listed,
    catalog: run.catalog,
    roles: run.roles,
    unreadable: reading.unreadable,
    drift: run.drift,
    findings: inOrder(fold(all.filter(({ waived }) => !waived))),
    waived: inOrder(all.some(isWaived) ? fold(all).filter(isWaived) : []),
    files: [...new Set([...sources].map(({ path }) => path))].sort(),
  };
}

function prepareRun(listed: Catalog, reading: Reading, options: CheckOptions): Run {
  const { forbid } = options.config;
  const forbidden = forbid.map(({ pattern }): Entry => ({ name: pattern, plane: 'unknown' }));
  const catalog = provesAbsence(listed)
    ? listed
    : withNames(listed, [...namesIn(reading.roles), ...forbidden]);
  const { expanded: roles, tooWide } = expandWithinLimit(catalog, reading.roles);
  const sides = roles.flatMap((role) => role.sides);
  const grants = sides.flatMap((side) => side.grants);
  return {
    listed,
    catalog,
    roles,
    grants,
    wildcards: grants.filter(({ glob }) => glob.wild),
    uses: [...grants, ...sides.flatMap((side) => side.exclusions)],
    unreadable: [
      ...reading.unreadable,
      ...tooWide.map(({ span }) => ({ span, message: TOO_WIDE })),
    ],
    forbid,
    drift: options.baseline?.driftOf(catalog, roles),
    idleWaivers: [],
    settingsFor: settingsOf(options.config, options),
  };
}

function sourcesOf({ roles, uses, unreadable }: Run): Set<Source> {
  const sources = new Set<Source>();
  for (const { role } of roles) {
    sources.add(role.span.source);
    for (const { span } of role.unresolved) sources.add(span.source);
  }
  for (const { pattern } of uses) sources.add(pattern.span.source);
  for (const { span } of unreadable) sources.add(span.source);
  return sources;
}

function judge(rule: Rule, run: Run, waivers: Waivers): Judged[] {
  const judged: Judged[] = [];
  for (const hit of rule.check(run)) {
    const set = run.settingsFor(hit.span.source.path).rules[rule.id];
    if (set === 'off') continue;
    const severity = set ?? hit.severity ?? rule.severity;
    judged.push({ rule, hit, severity, waived: waivers.waives(rule, hit) });
  }
  return judged;
}
