// The entries of the config's `allow`: which problems one fits, and the one that fits a problem.

import type { PlacedPattern } from '../../analysis/effective.js';
import { cached } from '../../caching/cached.js';
import { distinctBy, groupedBy } from '../../collections/grouped.js';
import { covers, globOf, overlaps } from '../../pattern/glob.js';
import { trim } from '../../pattern/preprocess.js';
import type { ListName } from '../../roles/role.js';
import type { Finding, Problem } from '../../rules/finding.js';
import type { Rule } from '../../rules/rule.js';
import { spanKey } from '../../source/source.js';
import type { Allowance, Config } from '../config/config.js';
import type { RatedProblem } from '../fold.js';

/** An entry of the config's `allow`, less its reason. */
export interface Waiver {
  rule: string;
  pattern?: string;
  role?: string;
  principal?: string;
  scope?: string;
  files?: string;
  list?: ListName;
  excluding?: string[];
}

export interface Waivable extends Finding {
  /** For an error, the entries that together waive it. */
  waivers?: Waiver[];
}

/** What an entry can name exactly, as a problem has it. */
const NAMES = {
  rule: ({ rule }) => rule.id,
  pattern: ({ problem }) => problem.placed?.glob.key,
  role: ({ problem }) => problem.role?.name ?? problem.holding?.role.name,
  principal: ({ problem }) => problem.holding?.assignment.principal.text,
  scope: ({ problem }) => problem.holding?.assignment.scope.text,
} satisfies Record<string, (rated: RatedProblem) => string | null | undefined>;

type Name = keyof typeof NAMES;

/** Gives the problems that an entry fits. `overreach waive` can write thousands of entries. */
export function fittingAmong(problems: RatedProblem[]): (allowance: Allowance) => RatedProblem[] {
  const indexBy = cached((names: string) =>
    groupedBy(problems, (rated) =>
      JSON.stringify(names.split(' ').map((name) => NAMES[name as Name](rated)?.toLowerCase())),
    ),
  );
  return (allowance) => {
    const stated = { ...allowance, pattern: allowance.pattern && trim(allowance.pattern) };
    const names = (Object.keys(NAMES) as Name[]).filter((name) => stated[name] !== undefined);
    const key = JSON.stringify(names.map((name) => stated[name]?.toLowerCase()));
    const named = names.length > 0 ? (indexBy(names.join(' ')).get(key) ?? []) : problems;
    return named.filter(({ rule, problem }) => fitsTheRest(allowance, rule, problem));
  };
}

function fitsTheRest(allowance: Allowance, rule: Rule, problem: Problem): boolean {
  const { rule: id, list, excluding = [], files } = allowance;
  const { placed } = problem;
  const assignment = problem.holding?.assignment;
  const isExcluded = (text: string): boolean =>
    sureExclusionsOf(placed).some(({ glob }) => covers(glob, globOf(text)));
  return (
    (id !== undefined || !rule.waivedByName) &&
    (list === undefined || list.toLowerCase() === placed?.list.toLowerCase()) &&
    excluding.every(isExcluded) &&
    (files === undefined ||
      [problem.span, problem.role?.span, assignment?.span].some(
        (at) => at && files(at.source.path),
      ))
  );
}

function sureExclusionsOf(placed: PlacedPattern | undefined): PlacedPattern[] {
  return placed?.blockPlane.exclusions.filter(({ pattern }) => !pattern.conditional) ?? [];
}

/** The narrowest entry that waives a problem. It stops fitting when the grant widens. */
export function narrowestWaiver({ rule, problem }: RatedProblem, config: Config): Waiver {
  const { placed, holding, span } = problem;
  const isGrant = placed?.glob.wild && !placed.list.startsWith('not');
  const exclusions = sureExclusionsOf(isGrant ? placed : undefined)
    .filter(({ glob }) => placed && glob.key !== '' && overlaps(glob, placed.glob))
    .map(({ pattern }) => trim(pattern.text));
  const path = config.pathFromRoot?.(span.source.path) ?? span.source.path;
  const unlessBlank = (text?: string | null): string | undefined =>
    (text?.trim() && text) || undefined;
  return {
    rule: rule.id,
    pattern: unlessBlank(placed && trim(placed.pattern.text)),
    role: unlessBlank(problem.role?.name ?? holding?.role.name),
    principal: unlessBlank(holding?.assignment.principal.text),
    scope: unlessBlank(holding?.assignment.scope.text),
    files: path.replace(/[*?[\]{}()!\\]/g, '\\$&'),
    list: placed?.list,
    excluding: exclusions.length > 0 ? [...new Set(exclusions)] : undefined,
  };
}

export function distinctWaivers(waivers: Waiver[]): Waiver[] {
  return distinctBy(waivers, (waiver) => JSON.stringify(waiver));
}

/** Gives each error the entries that clear it, and those that are folded away behind it. */
export function withWaivers(
  findings: Finding[],
  standing: RatedProblem[],
  config: Config,
): Waivable[] {
  const errors = standing.filter(({ severity }) => severity === 'error');
  const byPlace = groupedBy(errors, ({ problem }) => spanKey(problem.span));
  return findings.map((finding) => {
    if (finding.severity !== 'error') return finding;
    const own = (byPlace.get(spanKey(finding.span)) ?? []).filter(
      ({ rule, problem }) =>
        problem.placed?.glob.key === finding.placed?.glob.key &&
        (rule.id === finding.rule || (problem.placed !== undefined && !rule.standsAlone)),
    );
    const waivers = withoutImplied(own).map((rated) => {
      const { list: _, excluding: __, files, ...waiver } = narrowestWaiver(rated, config);
      return waiver.role ? waiver : { ...waiver, files };
    });
    return { ...finding, waivers: distinctWaivers(waivers) };
  });
}

/** Waiving a pattern's overreach waives its `partial-wildcard` too. */
export function withoutImplied(problems: RatedProblem[]): RatedProblem[] {
  const overreaching = new Set(
    problems.filter(({ rule }) => rule.id === 'wildcard-overreach').map((it) => it.problem.placed),
  );
  return problems.filter(
    ({ rule, problem }) => rule.id !== 'partial-wildcard' || !overreaching.has(problem.placed),
  );
}
