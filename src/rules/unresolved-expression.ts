import type { Problem } from './finding.js';
import type { Rule } from './rule.js';

export const unresolvedExpression: Rule = {
  id: 'unresolved-expression',
  severity: 'warning',
  summary: 'Part of a permission list cannot be known before deployment.',
  explanation: `The known part is still checked, and an unknown exclusion removes nothing. A \
reusable module whose list is simply a required input gets a notice: its callers hold the patterns.`,
  example: {
    bad: { Actions: ['Microsoft.${provider}/*'] },
    good: { Actions: ['Microsoft.Compute/disks/*'] },
  },
  standsAlone: true,
  *check({ roles }): Iterable<Problem> {
    for (const { role } of roles) {
      const inputs = new Set<string>();
      for (const { span, reason, list, input } of role.unresolved) {
        // One input often feeds all four lists.
        if (input && inputs.has(reason)) continue;
        if (input) inputs.add(reason);
        const excluding = list?.startsWith('not');
        const outcome = excluding ? 'is taken to exclude nothing' : 'was not checked';
        yield {
          span,
          role,
          severity: input ? 'notice' : 'warning',
          message: `this part of the role ${outcome}: ${reason}`,
          help: input
            ? 'run Overreach where the value is given, too'
            : 'write the patterns out, or check the role as it is deployed',
        };
      }
    }
  },
};
