import type { Change } from '../analysis/drift.js';
import { sensitiveIn, sensitivityOf } from '../analysis/sensitive.js';
import type { Catalog, Ids } from '../catalog/catalog.js';
import { counted, numeral } from '../wording/words.js';
import { type Problem, problemWith } from './finding.js';
import { withReason } from './phrases.js';
import type { Rule } from './rule.js';

const MOST_SHOWN = 100;

export const wildcardDrift: Rule = {
  id: 'wildcard-drift',
  severity: 'error',
  summary: 'An unchanged wildcard grants more than the lock file records.',
  explanation: `A wildcard also grants the operations that Microsoft adds later, so a role widens \
though nobody edits it. \`overreach lock\` records what each wildcard grants, and this rule lists \
what has been added since, sensitive operations first. It needs a lock file and a complete \
catalog. An edit to the role is not drift, nor is an operation that vanishes or comes back.`,
  standsAlone: true,
  waivedByName: true,
  needsCompleteCatalog: true,
  *check({ catalog, drift }): Iterable<Problem> {
    for (const change of drift?.changes ?? []) {
      const { grant, added, after } = change;
      if (added.length === 0) continue;
      const details = addedLines(catalog, added).slice(0, MOST_SHOWN);
      if (added.length > MOST_SHOWN) {
        details.push(
          `and ${numeral(added.length - MOST_SHOWN)} more; \`overreach drift\` lists all`,
        );
      }
      const [worst] = sensitiveIn(catalog, added);
      const gain = `has gained ${counted(added.length, 'operation')} since it was locked`;
      yield problemWith(grant, {
        message: `${gain}, as the catalog grew${diameterClause(change)}${worst ? `; one is ${withReason(worst)}` : ''}`,
        details,
        help: 'exclude what the role should not have, then accept the rest with `overreach lock`',
        reach: { ids: added, ...after },
      });
    }
  },
};

/** The sensitive operations come first, each with its reason. */
export function addedLines(catalog: Catalog, added: Ids): string[] {
  const names = catalog.namesOf(added);
  return [
    ...sensitiveIn(catalog, added).map(withReason),
    ...names.filter((name) => !sensitivityOf(name)),
  ];
}

export function diameterClause({ before, after }: Pick<Change, 'before' | 'after'>): string {
  if (after.diameter === null) return '';
  if (before.diameter === null) return `, and now has diameter ${after.diameter}`;
  return after.diameter < before.diameter
    ? `, and its diameter fell from ${before.diameter} to ${after.diameter}`
    : '';
}
