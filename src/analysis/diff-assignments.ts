import type { Scope } from '../assignments/assignment.js';
import type { BuiltInRoles } from '../built-in/built-in-roles.js';
import type { Catalog, Ids } from '../catalog/catalog.js';
import { mayLoosen } from '../conditions/loosen.js';
import { LEVELS } from '../resources/resource.js';
import { compareSpans, type Span } from '../source/source.js';
import { type Access, type Declared, expandHoldings, type Holding, holdingsOf } from './access.js';
import { freeAssignersIn } from './assigners.js';
import {
  conditionKey,
  type HoldingPair,
  pairHoldings,
  roleKey,
  scopeKey,
} from './diff-assignment-pairs.js';
import { difference } from './sets.js';

export type AssignmentChange =
  | 'role'
  | 'wider-scope'
  | 'narrower-scope'
  | 'other-scope'
  | 'condition-dropped'
  | 'condition-added'
  | 'looser-condition'
  | 'other-condition'
  | 'made-permanent'
  | 'made-eligible'
  | 'made-certain';

/** One assignment at the base and at the head. At least one of them is there. */
export interface AssignmentDiff extends HoldingPair {
  /** The later of the two. */
  holding: Holding;
  changes: AssignmentChange[];
  /** What the principal gains or loses by it, on some scope. */
  gained: Ids;
  lost: Ids;
  /** The variable files, or the like, for which this holds. */
  variants: string[];
}

/** Its `holdings` are the head's. */
export interface AccessDiff extends Access {
  /** Every assignment, changed or not. */
  assignments: AssignmentDiff[];
}

export function accessDiffOf(
  loaded: Catalog,
  [base, head]: [Declared, Declared],
  builtInRoles: BuiltInRoles,
  fileOf: (span: Span, inBase: boolean) => string,
): AccessDiff {
  const [then, holdings] = [base, head].map((side) => holdingsOf(side, builtInRoles));
  const catalog = expandHoldings(loaded, [...then, ...holdings]);
  const assignments = pairHoldings(then, holdings, fileOf)
    .map((pair) => compare(catalog, pair))
    .flatMap(withVariantChanges(then, holdings))
    .sort((a, b) => compareSpans(a.holding.assignment.span, b.holding.assignment.span));
  const freeAssigner = freeAssignersIn(head.roles, builtInRoles);
  return { catalog, builtInRoles, holdings, freeAssigner, assignments };
}

export function isChanged({ before, after, changes }: AssignmentDiff): boolean {
  return !before || !after || changes.length > 0;
}

/** Whether the principal may do something that it could not, or more freely. */
export function isWidened({ before, gained, changes }: AssignmentDiff): boolean {
  const loosening = ['condition-dropped', 'looser-condition', 'made-permanent', 'made-certain'];
  return !before || gained.length > 0 || changes.some((change) => loosening.includes(change));
}

function compare(catalog: Catalog, { before, after }: HoldingPair): AssignmentDiff {
  if (!before || !after) return after ? added(after) : removed(before as Holding);
  const [then, now] = [before.assignment, after.assignment];
  if (then.switchedOff && !now.switchedOff) return added(after);
  if (now.switchedOff && !then.switchedOff) return removed(before);
  const changes = changesOf(catalog, before, after);
  const beyond = (own: Holding, other: Holding, ...wholly: AssignmentChange[]): Ids => {
    if (changes.some((change) => wholly.includes(change))) return own.role.operations;
    return changes.includes('role') ? difference(own.role.operations, other.role.operations) : [];
  };
  const gained = beyond(after, before, 'wider-scope', 'other-scope');
  const lost = beyond(before, after, 'narrower-scope', 'other-scope');
  return { before, after, holding: after, changes, gained, lost, variants: now.variants };
}

/** What one environment had, another may now have too. A variable file's new name is no change. */
function withVariantChanges(
  base: Holding[],
  head: Holding[],
): (diff: AssignmentDiff) => AssignmentDiff[] {
  const [allThen, allNow] = [base, head].map(
    (side) => new Set(side.flatMap(({ assignment }) => assignment.variants)),
  );
  return (diff) => {
    const { before, after, changes } = diff;
    if (!before || !after || changes.length > 0) return [diff];
    const [then, now] = [before.assignment.variants, after.assignment.variants];
    if (then.length === 0 || now.length === 0) return [diff];
    const newIn = now.filter((name) => !then.includes(name));
    const goneIn = then.filter((name) => !now.includes(name));
    const renamed =
      newIn.length === goneIn.length &&
      !newIn.some((name) => allThen.has(name)) &&
      !goneIn.some((name) => allNow.has(name));
    if (renamed) return [diff];
    return [
      diff,
      ...(newIn.length > 0 ? [{ ...added(after), variants: newIn }] : []),
      ...(goneIn.length > 0 ? [{ ...removed(before), variants: goneIn }] : []),
    ];
  };
}

function added(after: Holding): AssignmentDiff {
  const { variants } = after.assignment;
  return { after, holding: after, changes: [], gained: after.role.operations, lost: [], variants };
}

function removed(before: Holding): AssignmentDiff {
  const { variants } = before.assignment;
  return {
    before,
    holding: before,
    changes: [],
    gained: [],
    lost: before.role.operations,
    variants,
  };
}

function changesOf(catalog: Catalog, before: Holding, after: Holding): AssignmentChange[] {
  const [then, now] = [before.assignment, after.assignment];
  const changes: AssignmentChange[] = [];
  if (roleKey(before) !== roleKey(after)) changes.push('role');
  if (scopeKey(before) !== scopeKey(after)) changes.push(scopeChangeOf(then.scope, now.scope));
  if (conditionKey(before) !== conditionKey(after)) {
    changes.push(conditionChangeOf(catalog, then.condition, after));
  }
  if (!then.eligible !== !now.eligible)
    changes.push(now.eligible ? 'made-eligible' : 'made-permanent');
  if (then.conditional && !now.conditional && changes.length === 0) changes.push('made-certain');
  return changes;
}

function conditionChangeOf(
  catalog: Catalog,
  then: string | undefined,
  { assignment: { condition }, role }: Holding,
): AssignmentChange {
  if (!condition) return 'condition-dropped';
  if (!then) return 'condition-added';
  const loosens = mayLoosen(then, condition);
  const looser = role.operations.some((id) => loosens(catalog.keyAt(id)));
  return looser || role.definitions.length === 0 ? 'looser-condition' : 'other-condition';
}

/** A lower level is narrower only inside the old scope, which two ids can disprove. */
function scopeChangeOf(then: Scope, now: Scope): AssignmentChange {
  if (then.level === null || now.level === null) return 'other-scope';
  const rise = LEVELS.indexOf(then.level) - LEVELS.indexOf(now.level);
  const [inner, outer] = (rise > 0 ? [then, now] : [now, then]).map(({ text }) =>
    text.toLowerCase(),
  );
  const areIds = [inner, outer].every((text) => /^\/subscriptions\/[^$]*$/.test(text));
  if (rise === 0 || (areIds && !inner.startsWith(outer.replace(/\/?$/, '/')))) return 'other-scope';
  return rise > 0 ? 'wider-scope' : 'narrower-scope';
}
