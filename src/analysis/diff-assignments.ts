import type { Scope } from '../assignments/assignment.js';
import type { BuiltInRoles } from '../built-in/built-in-roles.js';
import { cached } from '../caching/cached.js';
import type { Catalog, Ids } from '../catalog/catalog.js';
import { mayLoosen } from '../conditions/loosen.js';
import { LEVELS } from '../resources/resource.js';
import type { Role } from '../roles/role.js';
import { compareSpans, type Span } from '../source/source.js';
import {
  type Access,
  type AssignedRole,
  type Declared,
  expandHoldings,
  type Holding,
  holdersIn,
  holdingsOf,
} from './access.js';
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
  /** Who holds one of the head's roles. */
  holdersOf(definition: Role): Holding[];
}

export function accessDiffOf(
  loaded: Catalog,
  [base, head]: [Declared, Declared],
  builtInRoles: BuiltInRoles,
  fileOf: (span: Span, inBase: boolean) => string,
): AccessDiff {
  const [then, holdings] = [base, head].map((side) => holdingsOf(side, builtInRoles));
  const catalog = expandHoldings(loaded, [...then, ...holdings]);
  const comparisons = comparisonsIn(catalog);
  const assignments = pairHoldings(then, holdings, fileOf)
    .map((pair) => compare(comparisons, pair))
    .flatMap(withVariantChanges(then, holdings))
    .sort((a, b) => compareSpans(a.holding.assignment.span, b.holding.assignment.span));
  const freeAssigner = freeAssignersIn(head.roles, builtInRoles);
  return {
    catalog,
    builtInRoles,
    holdings,
    freeAssigner,
    assignments,
    holdersOf: holdersIn(holdings),
  };
}

export function isChanged({ before, after, changes }: AssignmentDiff): boolean {
  return !before || !after || changes.length > 0;
}

/** Whether the principal may do something that it could not, or more freely. */
export function isWidened({ before, gained, changes }: AssignmentDiff): boolean {
  const loosening = ['condition-dropped', 'looser-condition', 'made-permanent', 'made-certain'];
  return !before || gained.length > 0 || changes.some((change) => loosening.includes(change));
}

/** Each goes through all of a role's operations, and one edit can change a thousand assignments. */
interface Comparisons {
  beyond(role: AssignedRole): (other: AssignedRole) => Ids;
  /** Whether the second condition may let the role do more than the first. */
  loosens(then: string): (now: string) => (role: AssignedRole) => boolean;
}

function comparisonsIn(catalog: Catalog): Comparisons {
  const loosensFor = (then: string, now: string): ((role: AssignedRole) => boolean) => {
    const loosens = mayLoosen(then, now);
    return cached((role) => role.operations.some((id) => loosens(catalog.keys[id])));
  };
  return {
    beyond: cached((role) => cached((other) => difference(role.operations, other.operations))),
    loosens: cached((then) => cached((now) => loosensFor(then, now))),
  };
}

function compare(comparisons: Comparisons, { before, after }: HoldingPair): AssignmentDiff {
  if (!before || !after) return after ? added(after) : removed(before as Holding);
  const [then, now] = [before.assignment, after.assignment];
  if (then.switchedOff && !now.switchedOff) return added(after);
  if (now.switchedOff && !then.switchedOff) return removed(before);
  const changes = changesOf(comparisons, before, after);
  const beyond = (own: Holding, other: Holding, ...wholly: AssignmentChange[]): Ids => {
    if (changes.some((change) => wholly.includes(change))) return own.role.operations;
    return changes.includes('role') ? comparisons.beyond(own.role)(other.role) : [];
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
    const [had, has] = [new Set(then), new Set(now)];
    const newIn = now.filter((name) => !had.has(name));
    const goneIn = then.filter((name) => !has.has(name));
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

function changesOf(comparisons: Comparisons, before: Holding, after: Holding): AssignmentChange[] {
  const [then, now] = [before.assignment, after.assignment];
  const changes: AssignmentChange[] = [];
  if (roleKey(before) !== roleKey(after)) changes.push('role');
  if (scopeKey(before) !== scopeKey(after)) changes.push(scopeChangeOf(then.scope, now.scope));
  if (conditionKey(before) !== conditionKey(after)) {
    changes.push(conditionChangeOf(comparisons, then.condition, after));
  }
  if (!then.eligible !== !now.eligible)
    changes.push(now.eligible ? 'made-eligible' : 'made-permanent');
  if (then.conditional && !now.conditional && changes.length === 0) changes.push('made-certain');
  return changes;
}

function conditionChangeOf(
  { loosens }: Comparisons,
  then: string | undefined,
  { assignment: { condition }, role }: Holding,
): AssignmentChange {
  if (!condition) return 'condition-dropped';
  if (!then) return 'condition-added';
  const looser = loosens(then)(condition)(role);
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
