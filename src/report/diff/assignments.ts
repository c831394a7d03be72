// What every form of the permission diff says of assignments. `quote` marks the untrusted text.
import type { Holding } from '../../analysis/access.js';
import type { RoleDiff } from '../../analysis/diff.js';
import {
  type AccessDiff,
  type AssignmentChange,
  type AssignmentDiff,
  isChanged,
  isWidened,
} from '../../analysis/diff-assignments.js';
import { amount } from '../../analysis/partial-catalog.js';
import { privilegesIn } from '../../analysis/privilege.js';
import { sensitiveIn } from '../../analysis/sensitive.js';
import {
  holderInWords,
  moduleOf,
  principalInWords,
  type Quote,
  quotingWithin,
  scopeInWords,
  withoutFirstIndex,
} from '../../assignments/wording.js';
import { cached } from '../../caching/cached.js';
import type { Catalog, Ids } from '../../catalog/catalog.js';
import { groupedBy } from '../../collections/grouped.js';
import { spanKey } from '../../source/source.js';
import { counted, inProse, numeral } from '../../wording/words.js';

export interface ChangedAssignment extends AssignmentDiff {
  status: 'added' | 'changed' | 'removed';
  /** It widens an assignment that `privileged-assignment` flags. */
  privileged: boolean;
  sensitive: number;
}

/** Privileged gains first, then other gains by their weight, then losses. */
export function changedAssignments(access: AccessDiff): ChangedAssignment[] {
  const privilegeOf = privilegesIn(access);
  const sensitiveOf = cached((ids: Ids) => sensitiveIn(access.catalog, ids).length);
  const changed = access.assignments.filter(isChanged).map(
    (diff): ChangedAssignment => ({
      ...diff,
      status: diff.before ? (diff.after ? 'changed' : 'removed') : 'added',
      privileged: Boolean(diff.after && isWidened(diff) && privilegeOf(diff.after)),
      sensitive: sensitiveOf(diff.gained),
    }),
  );
  const rank = ({ privileged, status, sensitive }: ChangedAssignment): number =>
    privileged ? 0 : status === 'removed' ? 3 : sensitive > 0 ? 1 : 2;
  return changed.sort((a, b) => rank(a) - rank(b));
}

/** A sentence, and the first of the changes that it stands for. */
export interface AssignmentLine {
  diff: ChangedAssignment;
  sentence: string;
}

const MOST_CONTEXTS = 2;

/**
 * "`deployer` gains Contributor on the subscription: 16,000 operations, 40 sensitive". One edit to
 * a module that many call is one line.
 */
export function assignmentLines(access: AccessDiff, quote: Quote): AssignmentLine[] {
  const worded = changedAssignments(access).map((diff) => ({
    diff,
    what: whatChanges(diff, quotingWithin(diff.holding.assignment, quote)),
    size: sizeOf(access.catalog, diff),
  }));
  const groups = groupedBy(worded, ({ diff, what, size }) =>
    [spanKey(diff.holding.assignment.span), what, size, diff.privileged].join('\n'),
  );
  return [...groups.values()].map((same) => {
    const [{ diff, what, size }] = same;
    const where = contextOf(
      same.map((each) => each.diff),
      quote,
    );
    return { diff, sentence: [what, where].filter(Boolean).join(', ') + (size ? `: ${size}` : '') };
  });
}

function contextOf(same: ChangedAssignment[], quote: Quote): string {
  const contexts = same.flatMap(({ variants, holding }) => {
    const module = withoutFirstIndex(moduleOf(holding.assignment));
    const named = variants.length > 0 && variants.every((variant) => variant.includes('module.'));
    const inModule = module && !named ? [`in ${quote(module)}`] : [];
    if (variants.length === 0) return inModule;
    return variants.map((variant) => [...inModule, `with ${quote(variant)}`].join(' '));
  });
  const distinct = [...new Set(contexts)];
  if (distinct.length > MOST_CONTEXTS)
    return `${distinct[0]} and ${counted(distinct.length - 1, 'other deployment')}`;
  return same.length > 1 && distinct.length < 2
    ? [...distinct, `${numeral(same.length)} times`].join(', ')
    : inProse(distinct);
}

function whatChanges(
  { holding, before, status, changes }: ChangedAssignment,
  quote: Quote,
): string {
  const { principal, scope, condition, eligible, conditional, switchedOff } = holding.assignment;
  const verbs = {
    added: eligible ? 'becomes eligible for' : conditional ? 'may gain' : 'gains',
    removed: eligible ? 'is no longer eligible for' : 'loses',
    changed: eligible ? 'is now eligible for' : 'now has',
  };
  const who = principalInWords(principal, quote);
  const clauses = [
    `${who} ${verbs[status]} ${roleInWords(holding, quote)} on ${scopeInWords(scope, quote)}`,
    ...(before ? changes.map((change) => changeInWords(change, before, quote)) : []),
    status === 'added' && condition && 'under a condition',
    switchedOff && 'switched off for now',
  ];
  return clauses.filter(Boolean).join(', ');
}

export function roleInWords({ role, assignment }: Holding, quote: Quote): string {
  if (role.name) return quote(role.name);
  if (role.id) return `the role ${quote(role.id)}`;
  const { written, definedAt } = assignment.role;
  if (definedAt) return quote(written);
  return written === 'unknown' ? 'an unknown role' : `an unknown role (${quote(written)})`;
}

function changeInWords(change: AssignmentChange, before: Holding, quote: Quote): string {
  const scope = scopeInWords(before.assignment.scope, quote);
  return {
    role: `in place of ${roleInWords(before, quote)}`,
    'wider-scope': `widened from ${scope}`,
    'narrower-scope': `narrowed from ${scope}`,
    'other-scope': `moved from ${scope}`,
    'condition-dropped': 'with its condition dropped',
    'condition-added': 'under a new condition',
    'looser-condition': 'under another condition, which may be looser',
    'other-condition': 'under another condition, which is no looser',
    'made-permanent': 'without having to activate it',
    'made-eligible': 'and must activate it',
    'made-certain': 'in every deployment',
  }[change];
}

function sizeOf(catalog: Catalog, diff: ChangedAssignment): string {
  const { holding, before, status, changes, gained, lost, sensitive } = diff;
  if (status === 'removed' || holding.role.definitions.length === 0) return '';
  const unsure = holding.role.definitions.some(({ unresolved }) => unresolved.length > 0);
  const size = (ids: Ids): string =>
    unsure
      ? `at least ${counted(ids.length, 'operation')}`
      : amount(catalog, ids.length, 'operation');
  const gain = size(gained) + (sensitive > 0 ? `, ${numeral(sensitive)} sensitive` : '');
  const onlyRole = changes.join() === 'role' && before?.role.definitions.length;
  if (!onlyRole) return gained.length > 0 ? gain : '';
  const moves = [gained.length > 0 && `gains ${gain}`, lost.length > 0 && `loses ${size(lost)}`];
  return moves.filter(Boolean).join('; ');
}

/** "2 assignments added (1 privileged), 1 removed", or nothing. */
export function assignmentTally(changed: ChangedAssignment[]): string[] {
  const parts: string[] = [];
  for (const status of ['added', 'changed', 'removed']) {
    const own = changed.filter((diff) => diff.status === status);
    const privileged = own.filter((diff) => diff.privileged).length;
    const count = parts.length > 0 ? numeral(own.length) : counted(own.length, 'assignment');
    const remark = privileged > 0 ? ` (${numeral(privileged)} privileged)` : '';
    if (own.length > 0) parts.push(`${count} ${status}${remark}`);
  }
  return parts.length > 0 ? [parts.join(', ')] : [];
}

/** Who holds a custom role that widens. Those who hold a new one are among the added assignments. */
export function holdersOf(access: AccessDiff, diff: RoleDiff): Holding[] {
  const { before, after, gained, widenings } = diff;
  if (!before || !after || gained.length + widenings.length === 0) return [];
  return access.holdersOf(after);
}

/** "`ops` on the subscription and `dev` on resource group `shop`". */
export function holdersInWords(holders: Holding[], quote: Quote, most: number): string {
  const each = holders.map(({ assignment }) => holderInWords(assignment, quote));
  return inProse([...new Set(each)], most);
}
