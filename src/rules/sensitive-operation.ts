import { spreadOf } from '../analysis/diameter.js';
import { mayBeExcluded } from '../analysis/effective.js';
import { sensitiveIn } from '../analysis/sensitive.js';
import { type Problem, problemWith } from './finding.js';
import { withReason } from './phrases.js';
import type { Rule } from './rule.js';

const OTHERS_SHOWN = 3;

export const sensitiveOperation: Rule = {
  id: 'sensitive-operation',
  severity: 'notice',
  summary: 'A wildcard brings in keys, secrets, credentials or code execution.',
  explanation: `Listing a storage account's keys, or running a command on a machine, gives access \
well beyond the resource's settings. So does exporting a disk, deleting role assignments or exempting \
from a policy. An operation that the role names is taken as meant. Families such as \
\`listKeys\` and \`runCommand\` are known by the shape of their names, in whichever provider they \
appear, and the rest by a list; \`rules/sensitive.json\` holds both. No control-plane \`read\` counts.`,
  example: {
    bad: { Actions: ['Microsoft.Storage/storageAccounts/*'] },
    good: { Actions: ['Microsoft.Storage/storageAccounts/*/read'] },
  },
  *check({ catalog, wildcards }): Iterable<Problem> {
    for (const grant of wildcards) {
      const ids = grant.effective;
      const [worst, ...others] = sensitiveIn(catalog, ids).filter(
        ({ effect }) => effect === 'sensitive',
      );
      if (!worst) continue;
      const details = others.slice(0, OTHERS_SHOWN).map(({ name }) => `also ${name}`);
      if (others.length > OTHERS_SHOWN) details.push(`and ${others.length - OTHERS_SHOWN} more`);
      yield problemWith(grant, {
        message: `${mayBeExcluded(grant) ? 'may grant' : 'brings in'} ${withReason(worst)}`,
        details,
        help: 'exclude what is not needed, or name the operations you need',
        reach: { ids, ...spreadOf(catalog, ids) },
      });
    }
  },
};
