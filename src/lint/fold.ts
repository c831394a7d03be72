import type { Use } from '../analysis/effective.js';
import { compareSeverity, type Finding, type Hit, type Severity } from '../rules/finding.js';
import type { Rule } from '../rules/rule.js';
import { spanKey } from '../source/source.js';

/** A hit of a rule that is not off. */
export interface Judged {
  rule: Rule;
  hit: Hit;
  severity: Severity;
  waived: boolean;
}

/** One for each pattern: the most severe, and of those the first. */
export function fold(all: Judged[]): Judged[] {
  const alone: Judged[] = [];
  const worst = new Map<Use, Judged>();
  for (const judged of all) {
    const { use } = judged.hit;
    const rival = use && worst.get(use);
    if (!use || judged.rule.standsAlone) alone.push(judged);
    else if (!rival || compareSeverity(judged.severity, rival.severity) < 0) worst.set(use, judged);
  }
  return [...worst.values(), ...alone];
}

/** A literal that several roles or routes reach is reported once per rule, as its worst case. */
export function merge(all: Judged[]): Finding[] {
  const groups = new Map<string, Judged[]>();
  for (const judged of all) {
    const { rule, hit } = judged;
    // One literal can yield several patterns, and one place several faults.
    const what = hit.use && !rule.standsAlone ? hit.use.pattern.text : hit.message;
    const key = `${rule.id}\n${spanKey(hit.span)}\n${hit.use?.glob.key}\n${what}`;
    const group = groups.get(key);
    if (group) group.push(judged);
    else groups.set(key, [judged]);
  }
  return [...groups.values()].map((group) => {
    if (group.length > 1) group.sort(worstFirst);
    const { rule, hit, severity } = group[0];
    const roles = [...new Set(group.map(({ hit }) => hit.role))].filter(
      (role) => role !== undefined,
    );
    return { rule: rule.id, roles, ...hit, severity };
  });
}

function worstFirst(a: Judged, b: Judged): number {
  const size = ({ hit }: Judged): number => hit.reach?.ids.length ?? 0;
  return compareSeverity(a.severity, b.severity) || size(b) - size(a);
}
