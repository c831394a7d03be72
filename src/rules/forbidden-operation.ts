import { spreadOf } from '../analysis/diameter.js';
import { unlistedOverlap } from '../analysis/partial-catalog.js';
import { intersection } from '../analysis/sets.js';
import { globOf } from '../pattern/glob.js';
import { inProse } from '../wording/words.js';
import { type Problem, problemWith } from './finding.js';
import { grantsOrMay } from './phrases.js';
import type { Rule } from './rule.js';

export const forbiddenOperation: Rule = {
  id: 'forbidden-operation',
  severity: 'error',
  summary: "A role grants what the config's `forbid` names.",
  explanation: `The comparison is between operations, not texts, so no spelling or wildcard gets \
round it. An exclusion in the same block does.`,
  example: {
    config: 'forbid:\n  - Microsoft.Network/virtualNetworks/delete\n',
    bad: { Actions: ['Microsoft.Network/virtualNetworks/*'] },
    good: {
      Actions: ['Microsoft.Network/virtualNetworks/*'],
      NotActions: ['Microsoft.Network/virtualNetworks/delete'],
    },
  },
  standsAlone: true,
  waivedByName: true,
  *check({ catalog, grants, forbid }): Iterable<Problem> {
    for (const { pattern, reason } of forbid) {
      const glob = globOf(pattern);
      const banned = { control: catalog.match(glob, 'control'), data: catalog.match(glob, 'data') };
      for (const grant of grants) {
        const ids = intersection(grant.effective, banned[grant.blockPlane.plane]);
        if (ids.length === 0 && !unlistedOverlap(catalog, grant, glob)) continue;
        const names = catalog.namesOf(ids);
        const what =
          ids.length > 0 ? `${grantsOrMay(grant)} ${inProse(names, 2)}` : `can grant ${pattern}`;
        const entry = glob.wild && ids.length > 0 ? ` (${pattern})` : '';
        yield problemWith(grant, {
          message: `${what}, which the config forbids${entry}${reason ? `: ${reason}` : ''}`,
          help: grant.glob.wild ? 'narrow the wildcard, or exclude what is forbidden' : 'remove it',
          reach: { ids, ...spreadOf(catalog, ids) },
        });
      }
    }
  },
};
