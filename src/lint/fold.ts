import type { PlacedPattern } from '../analysis/effective.js';
import { holderInWords } from '../assignments/wording.js';
import { compareSeverity, type Finding, type Problem, type Severity } from '../rules/finding.js';
import type { Rule } from '../rules/rule.js';
import { spanKey } from '../source/source.js';
import { inProse } from '../wording/words.js';

/** A problem of a rule that is not off. */
export interface RatedProblem {
  rule: Rule;
  problem: Problem;
  severity: Severity;
  waived: boolean;
}

/** One for each pattern: the most severe, and of those the first. */
export function fold(all: RatedProblem[]): RatedProblem[] {
  const alone: RatedProblem[] = [];
  const worst = new Map<PlacedPattern, RatedProblem>();
  for (const rated of all) {
    const { placed } = rated.problem;
    const rival = placed && worst.get(placed);
    if (!placed || rated.rule.standsAlone) alone.push(rated);
    else if (!rival || compareSeverity(rated.severity, rival.severity) < 0)
      worst.set(placed, rated);
  }
  return [...worst.values(), ...alone];
}

/** A literal that several roles or routes reach is reported once per rule, as its worst case. */
export function merge(all: RatedProblem[]): Finding[] {
  const groups = new Map<string, RatedProblem[]>();
  for (const rated of all) {
    const { rule, problem } = rated;
    // One literal can yield several patterns, and one place several faults.
    const key = `${rule.id}\n${spanKey(problem.span)}\n${problem.placed?.glob.key}\n${subjectOf(rated)}`;
    const group = groups.get(key);
    if (group) group.push(rated);
    else groups.set(key, [rated]);
  }
  return [...groups.values()].map((group) => {
    if (group.length > 1) group.sort(worstFirst);
    const { rule, problem, severity } = group[0];
    const roles = [...new Set(group.map(({ problem }) => problem.role))].filter(
      (role) => role !== undefined,
    );
    const finding = { rule: rule.id, roles, ...problem, severity };
    return problem.holding ? withHoldings(finding, group) : finding;
  });
}

/** A loop that gives thirty principals one role is one finding, which names the others. */
function withHoldings(finding: Finding, group: RatedProblem[]): Finding {
  const holdings = group.flatMap(({ problem }) => problem.holding ?? []);
  const quote = (text: string): string => `\`${text}\``;
  const places = holdings.map(({ assignment }) => holderInWords(assignment, quote));
  const others = [...new Set(places)].slice(1);
  const also = others.length > 0 ? [`the same for ${inProse(others, 4)}`] : [];
  return { ...finding, holdings, details: [...also, ...(finding.details ?? [])] };
}

function subjectOf({ rule, problem }: RatedProblem): string {
  const { placed, holding, message } = problem;
  if (holding) return `${holding.role.name} ${holding.role.id}`;
  return placed && !rule.standsAlone ? placed.pattern.text : message;
}

function worstFirst(a: RatedProblem, b: RatedProblem): number {
  const size = ({ problem }: RatedProblem): number => problem.reach?.ids.length ?? 0;
  return compareSeverity(a.severity, b.severity) || size(b) - size(a);
}
