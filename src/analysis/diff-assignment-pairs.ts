import { withoutFirstIndex } from '../assignments/wording.js';
import { groupedBy } from '../collections/grouped.js';
import type { Span } from '../source/source.js';
import type { Holding } from './access.js';

export interface HoldingPair {
  before?: Holding;
  after?: Holding;
}

type Sign = (holding: Holding) => string;

export const roleKey: Sign = ({ role, assignment }) =>
  (role.name ?? role.id ?? assignment.role.written).toLowerCase();
export const scopeKey: Sign = ({ assignment: { scope } }) =>
  `${scope.level} ${withoutFirstIndex(scope.text).toLowerCase().replace(/\/$/, '')}`;
export const conditionKey: Sign = ({ assignment }) =>
  assignment.condition?.replace(/\s+/g, '').toLowerCase() ?? '';
const principal: Sign = ({
  assignment: {
    principal: { text, foundBy = '' },
  },
}) => `${withoutFirstIndex(text)} ${foundBy}`.toLowerCase();
const address: Sign = ({ assignment }) => withoutFirstIndex(assignment.address);
const terms: Sign = ({ assignment: { eligible, switchedOff } }) => `${!eligible} ${!switchedOff}`;

/**
 * Tells which assignment of the base each of the head is. Another principal is always another
 * assignment. `fileOf` gives a declaration's file in terms that hold on both sides.
 */
export function pairHoldings(
  base: readonly Holding[],
  head: readonly Holding[],
  fileOf: (span: Span, inBase: boolean) => string,
): HoldingPair[] {
  const left = { before: new Set(base), after: new Set(head) };
  const earlier = new Set(base);
  const file: Sign = (holding) => fileOf(holding.assignment.span, earlier.has(holding));
  const folder: Sign = (holding) => file(holding).replace(/[^/]*$/, '');
  const pairs: HoldingPair[] = [];
  const pairBy = (signs: Sign[], onlyIfUnique: boolean = false): void => {
    const keyOf: Sign = (holding) => JSON.stringify([principal, ...signs].map((of) => of(holding)));
    const candidatesBy = groupedBy(left.before, keyOf);
    for (const [key, later] of groupedBy(left.after, keyOf)) {
      const candidates = candidatesBy.get(key) ?? [];
      if (onlyIfUnique && candidates.length + later.length !== 2) continue;
      for (const [i, before] of candidates.slice(0, later.length).entries()) {
        pairs.push({ before, after: later[i] });
        left.before.delete(before);
        left.after.delete(later[i]);
      }
    }
  };

  const same = [roleKey, scopeKey, conditionKey, terms];
  pairBy([...same, file, address]);
  pairBy([...same, folder]);
  // `var.team` means another team in another folder, unless the file itself moved there.
  const [filesThen, filesNow] = [base, head].map((side) => new Set(side.map(file)));
  const stayed: Sign = (holding) =>
    filesThen.has(file(holding)) && filesNow.has(file(holding)) ? file(holding) : '';
  pairBy([...same, stayed]);
  pairBy([roleKey, scopeKey, folder]);
  pairBy([file, address], true);
  pairBy([scopeKey, file], true);
  pairBy([roleKey, file], true);
  pairBy([roleKey, folder], true);
  return [
    ...pairs,
    ...[...left.after].map((after) => ({ after })),
    ...[...left.before].map((before) => ({ before })),
  ];
}
