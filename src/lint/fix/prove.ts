import { type ExpandedRole, effectiveOf } from '../../analysis/effective.js';
import { PLANES } from '../../catalog/catalog.js';
import { LISTS, type Pattern, patternsOf, type Role } from '../../roles/role.js';
import type { Fix } from '../../rules/finding.js';
import { type Span, spanKey } from '../../source/source.js';
import { type LintResult, runJob } from '../lint.js';
import { edited } from './edit.js';
import { sourcesIn } from './scope.js';

/** A fix, with the literal that it replaces. */
export interface Trial {
  span: Span;
  fix: Fix;
}

/** Checking a set of edits takes a whole lint, so the search for the wrong ones is bounded. */
const MOST_READINGS = 32;
const BROKEN = ['unreadable-file', 'invalid-role'];

/** The fixes after which every role reads as before, but for the patterns that they replace. */
export async function proven(trials: Trial[], scope: LintResult): Promise<Set<Fix>> {
  const sources = sourcesIn(scope);
  const sound = new Set<Fix>();
  const batches = trials.length > 0 ? [trials] : [];
  for (let i = 0; i < batches.length && i < MOST_READINGS; i++) {
    const batch = batches[i];
    const overlay = new Map([...sources, ...edited(batch.map(({ fix }) => fix.edit))]);
    const groups = suspects(batch, scope, await runJob(scope.job, overlay));
    const suspected = new Set(groups.flat());
    for (const trial of batch) if (!suspected.has(trial)) sound.add(trial.fix);
    for (const group of groups) if (group.length === 1) suspected.delete(group[0]);
    const open = batch.filter((trial) => suspected.has(trial));
    const halves = [0, 1].map((half) => open.filter((_, n) => n % 2 === half));
    batches.push(...halves.filter((half) => half.length > 0));
  }
  return sound;
}

/** For each thing that went wrong, the trials that may have caused it. */
function suspects(trials: Trial[], before: LintResult, after: LintResult): Trial[][] {
  const bySpan = new Map(trials.map((trial) => [spanKey(trial.span), trial]));
  const inFiles = (paths: string[]): Trial[] => {
    const own = trials.filter(({ span }) => paths.includes(span.source.path));
    return own.length > 0 ? own : trials;
  };
  const filesOf = (role: Role): string[] => [
    ...new Set([role, ...patternsOf(role)].map(({ span }) => span.source.path)),
  ];

  const [faults, faultsNow] = [faultsByFile(before), faultsByFile(after)];
  const broken = [...faultsNow].filter(([path, count]) => count > (faults.get(path) ?? 0));
  const groups = broken.map(([path]) => inFiles([path]));
  const [old, now] = [byIdentity(before), byIdentity(after)];
  for (const [identity, { role }] of now) {
    if (!old.has(identity)) groups.push(inFiles(filesOf(role)));
  }
  for (const [identity, was] of old) {
    const is = now.get(identity);
    const own = patternsOf(was.role).flatMap(({ span }) => bySpan.get(spanKey(span)) ?? []);
    const narrowed = own.some(({ fix }) => fix.dropped.length > 0);
    const intact = is && outline(was.role, bySpan) === outline(is.role);
    if (intact && (narrowed || grantsSame(was, is))) continue;
    // A role without an edit of its own depends on one in a way that its patterns do not show.
    if (own.length === 0) groups.push(trials);
    else groups.push(is ? [...new Set(own)] : inFiles(filesOf(was.role)));
  }
  return groups;
}

/** Not from `findings`, of which a caller may have kept only some. */
function faultsByFile({ standing, waived }: LintResult): Map<string, number> {
  const all = standing.map(({ rule, problem }) => ({ ...problem, rule: rule.id }));
  const counts = new Map<string, number>();
  for (const { rule, span, role } of [...all, ...waived]) {
    const { path } = span.source;
    // An edit to one of two copies of a role shows their shared name, but breaks nothing.
    const onName = span === role?.definition?.name?.span;
    if (BROKEN.includes(rule) && !onName) counts.set(path, (counts.get(path) ?? 0) + 1);
  }
  return counts;
}

function byIdentity({ roles }: LintResult): Map<string, ExpandedRole> {
  const counts = new Map<string, number>();
  return new Map(
    roles.map((expanded) => {
      const { span, name, variant } = expanded.role;
      const key = JSON.stringify([span.source.path, name, variant]);
      counts.set(key, (counts.get(key) ?? 0) + 1);
      return [`${key}${counts.get(key)}`, expanded];
    }),
  );
}

/** All that a role says, as it should read once the trials' patterns are in place. */
function outline({ blocks, unresolved }: Role, trials?: Map<string, Trial>): string {
  const texts = (patterns: Pattern[], excluding: boolean): string[] => {
    const all = patterns.flatMap(({ text, span, conditional }) =>
      excluding
        ? [`${text} ${conditional === true}`]
        : (trials?.get(spanKey(span))?.fix.patterns ?? [text]),
    );
    return [...new Set(all.map((text) => text.toLowerCase()))].sort();
  };
  return JSON.stringify([
    unresolved.length,
    blocks.map((block) => [
      block.condition,
      LISTS.map((list) => texts(block[list], list.startsWith('not'))),
    ]),
  ]);
}

function grantsSame(one: ExpandedRole, other: ExpandedRole): boolean {
  const [a, b] = [effectiveOf(one), effectiveOf(other)];
  return PLANES.every(
    (plane) => a[plane].length === b[plane].length && a[plane].every((id, i) => id === b[plane][i]),
  );
}
