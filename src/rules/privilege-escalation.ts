import { spreadOf } from '../analysis/diameter.js';
import { escalates, sensitiveIn } from '../analysis/sensitive.js';
import { type Problem, problemWith } from './finding.js';
import { conditionLines, withReason } from './phrases.js';
import type { Rule } from './rule.js';

export const privilegeEscalation: Rule = {
  id: 'privilege-escalation',
  severity: 'warning',
  summary: 'A pattern lets the holder grant access.',
  explanation: `Whoever can write role assignments or definitions, elevate access or add federated \
credentials can give themselves more than the role says. It is an error where a wildcard brings in \
\`roleAssignments/write\` or \`elevateAccess/action\` with no condition, since that is Owner in \
disguise.`,
  example: {
    bad: { Actions: ['Microsoft.Authorization/roleAssignments/*'] },
    good: { Actions: ['Microsoft.Authorization/roleAssignments/read'] },
  },
  *check({ catalog, grants }): Iterable<Problem> {
    for (const grant of grants.filter(
      ({ effective }) => sensitiveIn(catalog, effective).length > 0,
    )) {
      const { glob, effective: ids, blockPlane } = grant;
      const [worst, ...others] = sensitiveIn(catalog, ids).filter(escalates);
      if (!worst) continue;
      const disguised = glob.wild && worst.effect === 'owner' && !blockPlane.block.condition;
      yield problemWith(grant, {
        severity: disguised ? 'error' : 'warning',
        message: `grants ${withReason(worst)}`,
        details: [...others.map(({ name }) => `also ${name}`), ...conditionLines(grant)],
        help: glob.wild
          ? 'name the operations you need, or exclude these'
          : 'if that is meant, limit it with a condition where you can, and waive this with the reason',
        reach: { ids, ...spreadOf(catalog, ids) },
      });
    }
  },
};
