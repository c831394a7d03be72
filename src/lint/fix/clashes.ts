// A fix leaves out what the role's other patterns grant, so two for one operation would each count
// on the other. Of those, and of two edits to one stretch of text, the second waits for the first.

import type { Grant } from '../../analysis/effective.js';
import { intersection } from '../../analysis/sets.js';
import { addTo } from '../../collections/grouped.js';
import { compareSeverity } from '../../rules/finding.js';
import type { Span } from '../../source/source.js';
import { fileAndLine } from '../../source/source.js';
import type { Plan } from './plan.js';

/** The plans in their order. One that must wait has lost its fixes; the rest are as they were. */
export function oneAtATime(plans: Plan[]): Plan[] {
  const rivals = new Map<unknown, Plan[]>();
  const waiting = new Map<Plan, Plan>();
  for (const plan of plans.filter(({ fix, narrower }) => fix || narrower).sort(mostUrgentFirst)) {
    const shared = [
      plan.finding.span.source.path,
      ...(plan.grants ?? []).map(({ blockPlane }) => blockPlane),
    ];
    const others = new Set(shared.flatMap((key) => rivals.get(key) ?? []));
    const first = [...others].find((other) => editsMeet(plan, other) || grantsMeet(plan, other));
    if (first) waiting.set(plan, first);
    else for (const key of shared) addTo(rivals, key, plan);
  }
  return plans.map((plan) => {
    const first = waiting.get(plan)?.finding;
    if (!first) return plan;
    const obstacle = `it depends on how ${first.placed?.pattern.text} (${fileAndLine(first.span)}) is fixed`;
    return { finding: plan.finding, obstacle };
  });
}

function mostUrgentFirst({ finding: a }: Plan, { finding: b }: Plan): number {
  const width = ({ placed }: typeof a): number => placed?.matched.length ?? 0;
  return compareSeverity(a.severity, b.severity) || width(b) - width(a);
}

function editsMeet(one: Plan, other: Plan): boolean {
  const spans = ({ fix, narrower }: Plan): Span[] =>
    [fix, narrower].flatMap((each) => each?.edit.span ?? []);
  return spans(one).some((a) =>
    spans(other).some(
      (b) => a.source.path === b.source.path && a.start <= b.end && b.start <= a.end,
    ),
  );
}

function grantsMeet({ grants: one = [] }: Plan, { grants: other = [] }: Plan): boolean {
  const meet = (a: Grant, b: Grant): boolean =>
    a.blockPlane === b.blockPlane && intersection(a.effective, b.effective).length > 0;
  return one.some((a) => other.some((b) => meet(a, b)));
}
