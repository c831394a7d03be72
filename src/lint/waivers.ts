import type { Problem } from '../rules/finding.js';
import type { Rule } from '../rules/rule.js';
import { waiversOf as waiversFor } from './waivers/waivers.js';

/** Asks about one problem at a time. */
export function waiversOf(...given: Parameters<typeof waiversFor>): {
  waives(rule: Rule, problem: Problem): boolean;
} {
  const { apply } = waiversFor(...given);
  return {
    waives: (rule, problem) =>
      apply([{ rule, problem, severity: 'error', waived: false }])[0].waived,
  };
}
