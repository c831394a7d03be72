import { isInvalid } from '../analysis/effective.js';
import { type Problem, problemWith } from './finding.js';
import type { Rule } from './rule.js';

const HELP: Record<string, string> = {
  empty: 'remove it',
  character: 'a pattern holds letters, digits, slashes, one * and - . _ { } $ :',
  oneWildcard: 'keep one wildcard, which also runs over slashes, or write several patterns',
};

export const invalidPattern: Rule = {
  id: 'invalid-pattern',
  severity: 'error',
  summary: 'Azure would refuse the pattern.',
  explanation: `A pattern may hold one wildcard, and no spaces, look-alike letters or invisible \
characters. One bad pattern makes Azure refuse the whole role. An invalid grant is still measured, \
and an invalid exclusion removes nothing.`,
  example: {
    bad: { Actions: ['Microsoft.CostManagement/*/exports/*'] },
    good: { Actions: ['Microsoft.CostManagement/exports/*'] },
  },
  standsAlone: true,
  *check({ placedPatterns }): Iterable<Problem> {
    for (const placed of placedPatterns.filter(isInvalid)) {
      const faults = placed.faults.filter(({ invalid }) => invalid);
      const message = faults.map((fault) => fault.message).join('; ');
      yield problemWith(placed, { message, help: HELP[faults[0].check] });
    }
  },
};
