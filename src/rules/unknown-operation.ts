import { absenceOf } from '../analysis/absence.js';
import { isInvalid } from '../analysis/effective.js';
import { type Problem, problemWith } from './finding.js';
import { absencePhrase, didYouMean } from './phrases.js';
import type { Rule } from './rule.js';

export const unknownOperation: Rule = {
  id: 'unknown-operation',
  severity: 'warning',
  summary: 'A grant matches no operation.',
  explanation: `Azure refuses a role with such a pattern, often without saying which it is. This is \
a warning because the operation may be newer than the catalog. It may also have been retired, and \
the role then fails at its next update. On a partial catalog it fires only for a sure \
slip: a provider one edit from a known one, or an Entra ID permission.`,
  example: {
    bad: { Actions: ['Microsoft.Insight/metricAlerts/*'] },
    good: { Actions: ['Microsoft.Insights/metricAlerts/*'] },
  },
  needsCompleteCatalog: true,
  *check({ loadedCatalog, grants }): Iterable<Problem> {
    for (const grant of grants) {
      const absence = !isInvalid(grant) && absenceOf(loadedCatalog, grant);
      if (!absence) continue;
      const phrase = absencePhrase(absence, grant, loadedCatalog);
      yield problemWith(grant, {
        message: `${phrase}, and Azure refuses a role with an unknown operation${didYouMean(absence)}`,
        help:
          absence.kind === 'entra'
            ? 'grant it through an Entra ID role instead'
            : 'correct or remove it: Azure may have retired it; if it is newer than the catalog, try `--catalog latest`',
      });
    }
  },
};
