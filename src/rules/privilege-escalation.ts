import { spreadOf } from '../analysis/diameter.js';
import type { Grant } from '../analysis/effective.js';
import {
  conditionLines,
  type Escalation,
  escalationInWords,
  escalationsOf,
} from './escalations.js';
import { type Problem, problemWith } from './finding.js';
import { grantsOrMay } from './phrases.js';
import type { Rule } from './rule.js';

export const privilegeEscalation: Rule = {
  id: 'privilege-escalation',
  severity: 'warning',
  summary: 'A pattern lets the holder grant access.',
  explanation: `Whoever can write role assignments or definitions, or add federated credentials, can \
give themselves more than the role says. It is an error where a wildcard brings in \
\`roleAssignments/write\` and no [condition](conditions.md) holds it back, since that is Owner in \
disguise. \`elevateAccess\` is only a warning: Azure refuses it to all but a Global Administrator.`,
  example: {
    bad: { Actions: ['Microsoft.Authorization/roleAssignments/*'] },
    good: { Actions: ['Microsoft.Authorization/roleAssignments/read'] },
  },
  *check(run): Iterable<Problem> {
    for (const grant of run.grants) {
      const { glob, effective: ids } = grant;
      const [worst, ...others] = escalationsOf(grant, ids, run);
      if (!worst) continue;
      const disguised = glob.wild && worst.effect === 'owner' && !worst.hold?.held;
      yield problemWith(grant, {
        severity: disguised ? 'error' : 'warning',
        message: `${grantsOrMay(grant)} ${escalationInWords(worst)}`,
        details: [...others.map(alsoLine), ...conditionLines(grant, worst)],
        help: helpFor(grant, worst),
        reach: { ids, ...spreadOf(run.catalog, ids) },
      });
    }
  },
};

function alsoLine(other: Escalation): string {
  return `also ${other.hold?.held ? escalationInWords(other) : other.name}`;
}

function helpFor({ glob }: Grant, { effect, hold }: Escalation): string {
  const narrow = 'name the operations you need, or exclude these';
  if (effect !== 'owner' || hold?.held) {
    return glob.wild ? narrow : 'if that is meant, waive this with the reason';
  }
  const limit = 'a condition that lists the roles that may be assigned';
  return glob.wild
    ? `${narrow}${hold ? `, or write ${limit}` : ''}`
    : `if that is meant, limit it with ${limit}, and waive this with the reason`;
}
