import { spreadOf } from '../analysis/diameter.js';
import { amount } from '../analysis/partial-catalog.js';
import { type Problem, problemWith } from './finding.js';
import { expandHint, grantsOrMay } from './phrases.js';
import type { Rule } from './rule.js';

export const partialWildcard: Rule = {
  id: 'partial-wildcard',
  severity: 'warning',
  summary: 'A wildcard shares a segment with text, or leaves the provider open.',
  explanation: `Such a wildcard matches by spelling, not by meaning. It may be narrow today, and \
take in whatever Microsoft next names alike. No built-in role puts a wildcard inside a segment.`,
  example: {
    bad: { Actions: ['Microsoft.Compute/disks/begin*/action'] },
    good: { Actions: ['Microsoft.Compute/disks/beginGetAccess/action'] },
  },
  *check({ catalog, wildcards }): Iterable<Problem> {
    for (const grant of wildcards) {
      const { prefix, key } = grant.glob;
      const open = !prefix.includes('/');
      if (!open && !/[^/]\*|\*[^/]/.test(key)) continue;
      const ids = grant.effective;
      const flaw = open
        ? 'leaves the provider open, so a new provider can fall into it'
        : 'has a wildcard inside a segment, so a new name that is spelt alike falls into it';
      yield problemWith(grant, {
        message: `${flaw}; today it ${grantsOrMay(grant)} ${amount(catalog, ids.length, 'operation')}`,
        help: `spell out each segment, or name the operations${expandHint(grant)}`,
        reach: { ids, ...spreadOf(catalog, ids) },
      });
    }
  },
};
