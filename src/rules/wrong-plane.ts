import { EXCLUSION_LIST, GRANT_LIST, isInvalid } from '../analysis/effective.js';
import { provesAbsence, showsPlane } from '../analysis/partial-catalog.js';
import { type Problem, problemWith } from './finding.js';
import type { Rule } from './rule.js';

export const wrongPlane: Rule = {
  id: 'wrong-plane',
  severity: 'error',
  summary: 'A data operation is listed among the actions, or the reverse.',
  explanation: `\`Actions\` and \`NotActions\` take control-plane operations, and \`DataActions\` \
and \`NotDataActions\` data-plane ones. The mistake passes a plan and fails on deployment. It is a \
warning for a wildcard that matches only the other plane, and on a partial catalog. The bundled \
one knows the common data operations of Storage, Key Vault, Service Bus and Event Hubs.`,
  example: {
    bad: { DataActions: ['Microsoft.Storage/storageAccounts/delete'] },
    good: { Actions: ['Microsoft.Storage/storageAccounts/delete'] },
  },
  needsCompleteCatalog: true,
  *check({ loadedCatalog, placedPatterns }): Iterable<Problem> {
    const sure = provesAbsence(loadedCatalog);
    for (const placed of placedPatterns.filter(({ matched }) => matched.length === 0)) {
      const { glob, list, blockPlane } = placed;
      if (isInvalid(placed) || !showsPlane(loadedCatalog, placed)) continue;
      const other = blockPlane.plane === 'control' ? 'data' : 'control';
      if (loadedCatalog.match(glob, other).length === 0) continue;
      const granting = list === GRANT_LIST[blockPlane.plane];
      const kind = glob.wild
        ? `matches only ${other}-plane operations`
        : `is a ${other}-plane operation`;
      const what = `${kind}${sure ? '' : ' as far as this catalog knows'}`;
      yield problemWith(placed, {
        severity: sure && !glob.wild ? 'error' : 'warning',
        message: `${what}, so it ${granting ? 'grants' : 'excludes'} nothing in ${list}`,
        help: `move it to ${(granting ? GRANT_LIST : EXCLUSION_LIST)[other]}`,
      });
    }
  },
};
