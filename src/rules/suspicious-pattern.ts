import { isInvalid } from '../analysis/effective.js';
import { type Problem, problemWith } from './finding.js';
import type { Rule } from './rule.js';

/** The one operation that Azure lists without a verb. A partial catalog lacks it. */
const VERBLESS = 'microsoft.programmableconnectivity/gateways/networkapiaccess';

const HELP: Record<string, string> = {
  whiteSpace: 'remove the white space',
  separators: 'remove the extra slash or dot, or finish the pattern',
  lastWildcard: 'end the pattern in a verb, or in a whole-segment /*',
  verb: 'end the pattern in a verb or in /*; `overreach catalog search` finds operations',
};

export const suspiciousPattern: Rule = {
  id: 'suspicious-pattern',
  severity: 'warning',
  summary: 'A pattern is not shaped like an operation.',
  explanation: `It has white space around it, a stray slash or dot, a wildcard that shares the \
last segment with text, or a last segment other than \`read\`, \`write\`, \`delete\`, \`action\` or \
\`*\`. Azure may accept it, but it is rarely what was meant.`,
  example: {
    bad: { Actions: ['Microsoft.Compute/disks/read '] },
    good: { Actions: ['Microsoft.Compute/disks/read'] },
  },
  *check({ loadedCatalog, placedPatterns }): Iterable<Problem> {
    for (const placed of placedPatterns.filter(
      (each) => each.faults.length > 0 && !isInvalid(each),
    )) {
      const real = placed.glob.key === VERBLESS || loadedCatalog.find(placed.glob.key) >= 0;
      const faults = placed.faults.filter(({ check }) => check === 'whiteSpace' || !real);
      if (faults.length === 0) continue;
      const message = faults.map((fault) => fault.message).join('; ');
      yield problemWith(placed, { message, help: HELP[faults[0].check] });
    }
  },
};
