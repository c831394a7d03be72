import { distinctBy, groupedBy } from '../../collections/grouped.js';
import type { Problem } from '../../rules/finding.js';
import { partialWildcard } from '../../rules/partial-wildcard.js';
import type { IdleWaiver } from '../../rules/rule.js';
import { RULES } from '../../rules/rules.js';
import { wildcardOverreach } from '../../rules/wildcard-overreach.js';
import { lineAt, lineFrom, type Source, type Span } from '../../source/source.js';
import { nearest } from '../../wording/nearest.js';
import type { Allowance } from '../config/config.js';
import type { RatedProblem } from '../fold.js';
import { fittingAmong } from './entries.js';
import type { Lines } from './extent.js';
import { type InlineWaiver, inlineWaivers } from './inline.js';

interface Waivers {
  /** Marks the problems that are waived. Each waiver that fits one counts as used. */
  apply(problems: RatedProblem[]): RatedProblem[];
  /** `couldFire` tells whether a rule, or any if none is given, had its chance in a file. */
  idle(couldFire: (rule: string | undefined, span: Span, inline: boolean) => boolean): IdleWaiver[];
}

/** `today` is YYYY-MM-DD. */
export function waiversOf(allow: Allowance[], sources: Iterable<Source>, today: string): Waivers {
  const current = new Set(allow.filter(({ expires }) => !expires || expires >= today));
  // The blocks of one Markdown file are several sources.
  const inline = distinctBy(sources, ({ path }) => path).flatMap(inlineWaivers);
  const used = new Set<Allowance | InlineWaiver>();
  const standing: RatedProblem[] = [];

  const apply = (problems: RatedProblem[]): RatedProblem[] => {
    if (current.size + inline.length === 0) return problems;
    const waive = (waiver: Allowance | InlineWaiver, covered: RatedProblem[]): void => {
      if (covered.length > 0) used.add(waiver);
      for (const rated of covered) rated.waived = true;
    };
    const fitting = fittingAmong(problems);
    for (const allowance of current) waive(allowance, fitting(allowance));
    const byRule = groupedBy(problems, ({ rule }) => rule.id);
    for (const waiver of inline.filter(({ reason }) => reason)) {
      const ofItsRules = waiver.rules.flatMap((id) => byRule.get(id) ?? []);
      waive(waiver, coveredBy(waiver, ofItsRules));
    }
    const meant = patternsWithWaivedOverreach(problems);
    for (const rated of problems) {
      rated.waived ||= rated.rule === partialWildcard && meant.has(rated.problem.placed);
      if (!rated.waived) standing.push(rated);
    }
    return problems;
  };

  const idle: Waivers['idle'] = (couldFire) => [
    ...allow.flatMap((allowance): IdleWaiver[] => {
      const { span, rule, expires } = allowance;
      if (!current.has(allowance)) return [{ span, cause: 'expired', detail: expires }];
      return used.has(allowance) || !couldFire(rule, span, false)
        ? []
        : [{ span, cause: 'unmatched' }];
    }),
    ...inline.flatMap((waiver): IdleWaiver[] => {
      const { span, rules } = waiver;
      const flaw = flawIn(waiver);
      if (flaw) return [flaw];
      if (used.has(waiver) || !rules.every((id) => couldFire(id, span, true))) return [];
      const place = placeMeantBy(waiver, standing);
      return [place ? { span, cause: 'misplaced', detail: place } : { span, cause: 'unmatched' }];
    }),
  ];
  return { apply, idle };
}

function flawIn({ span, rules, reason }: InlineWaiver): IdleWaiver | undefined {
  if (!reason || rules.length === 0) return { span, cause: 'no-reason' };
  const ids = RULES.map(({ id }) => id);
  const unknown = rules.find((id) => !ids.includes(id));
  return unknown ? { span, cause: 'unknown-rule', detail: nearest(unknown, ids) } : undefined;
}

/** Whoever accepts that a wildcard crosses providers need not be told that it leaves them open. */
function patternsWithWaivedOverreach(problems: RatedProblem[]): Set<Problem['placed']> {
  const waived = problems.filter(({ rule, waived }) => waived && rule === wildcardOverreach);
  return new Set(waived.map(({ problem }) => problem.placed));
}

/** Where a problem is, and where the role or the assignment that it is about is declared. */
export function placesOf({ span, role, holding }: Problem): Span[] {
  return [span, role?.span, holding?.assignment.span].filter((place) => place !== undefined);
}

/** The problems in the narrowest of a waiver's reaches that has any. */
function coveredBy({ span, reaches }: InlineWaiver, problems: RatedProblem[]): RatedProblem[] {
  const isIn = ([from, to]: Lines, { source, start }: Span): boolean =>
    source.path === span.source.path &&
    from <= lineAt(source, start) &&
    lineAt(source, start) <= to;
  for (const lines of reaches) {
    const covered = problems.filter(({ problem }) =>
      placesOf(problem).some((place) => isIn(lines, place)),
    );
    if (covered.length > 0) return covered;
  }
  return [];
}

/** The nearest finding of a waiver's rules that has to do with its file, as "line 3" or "a.tf:3". */
function placeMeantBy({ span, rules }: InlineWaiver, standing: RatedProblem[]): string | undefined {
  const distanceTo = ({ problem }: RatedProblem): number =>
    Math.min(
      ...placesOf(problem)
        .filter(({ source }) => source.path === span.source.path)
        .map(({ start }) => Math.abs(start - span.start)),
    );
  const [closest] = standing
    .filter((rated) => rules.includes(rated.rule.id) && Number.isFinite(distanceTo(rated)))
    .sort((a, b) => distanceTo(a) - distanceTo(b));
  return closest && lineFrom(closest.problem.span, span);
}
