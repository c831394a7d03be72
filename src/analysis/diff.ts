import { assignmentsIn } from '../assignments/from-resources.js';
import type { BuiltInRoles } from '../built-in/built-in-roles.js';
import { type Catalog, type Ids, PLANES } from '../catalog/catalog.js';
import type { Plane } from '../catalog/entry.js';
import { parseCondition } from '../conditions/parse.js';
import type { Pattern, Reading, Role, Unreadable } from '../roles/role.js';
import { compareSpans, type Span } from '../source/source.js';
import type { Declared } from './access.js';
import { type AccessDiff, accessDiffOf } from './diff-assignments.js';
import { type Pair, pairRoles } from './diff-pairs.js';
import { type Widening, wideningsOf } from './diff-widening.js';
import { type ExpandedRole, effectiveOf } from './effective.js';
import { expandRoles } from './expand-roles.js';
import { namesIn, withNames } from './partial-catalog.js';
import { difference, union } from './sets.js';

/** One role at the base and at the head. At least one of them is there. */
export interface RoleDiff {
  before?: Role;
  after?: Role;
  /** The head's, or the base's if the role was removed. */
  role: Role;
  /** In either plane. */
  gained: Ids;
  lost: Ids;
  /** The edits that give more, whether or not the catalog lists what they give. */
  widenings: Widening[];
  /** The edits that give less: each is what undoing it would widen. */
  narrowings: Widening[];
  /** The head's grants that give something new. */
  widened: Set<Pattern>;
}

/** A role that is still in the repository, but that a change takes out of the check. */
export interface Unchecked {
  /** Its name, where that is known. */
  role?: string;
  /** It is not a role, but the assignments in a file. */
  assignments?: boolean;
  /** Where it is now. */
  file: string;
  /** Why, as a clause. */
  reason: string;
}

export interface Diff {
  /** The catalog as it was loaded, and the one that ids refer to. */
  loadedCatalog: Catalog;
  catalog: Catalog;
  /** Every role, changed or not. */
  roles: RoleDiff[];
  access: AccessDiff;
  /** Files whose roles are missing from the comparison. */
  unreadable: (Unreadable & { at: 'base' | 'head' })[];
  unchecked: Unchecked[];
}

/**
 * What each role and each principal gained and lost. Order, letter case and the role's file make
 * no difference. `fileOf` gives a file in terms that hold on both sides.
 */
export function diffOf(
  loadedCatalog: Catalog,
  base: Reading,
  head: Reading,
  builtInRoles: BuiltInRoles,
  fileOf: (span: Span, inBase: boolean) => string = (span) => span.source.path,
): Diff {
  const all = [...base.roles, ...head.roles];
  const catalog = withNames(loadedCatalog, namesIn(all));
  const expanded = new Map(expandRoles(catalog, all).map((each) => [each.role, each]));
  const broken = new Set(head.unreadable.map(({ span }) => span.source.path));
  const earlier = new Set(base.roles);
  const roles = pairRoles(base.roles, head.roles, (role) => fileOf(role.span, earlier.has(role)))
    // A role in a file that no longer parses is not known to be gone.
    .filter(({ role, after }) => after || !broken.has(role.span.source.path))
    .map((pair) => compare(catalog, pair, expanded))
    .sort((a, b) => compareSpans(a.role.span, b.role.span));
  const unreadable = [
    ...head.unreadable.map((file) => ({ ...file, at: 'head' as const })),
    ...base.unreadable
      .filter(({ span }) => !broken.has(span.source.path))
      .map((file) => ({ ...file, at: 'base' as const })),
  ];
  const access = accessDiffOf(
    loadedCatalog,
    [declaredIn(base), declaredIn(head)],
    builtInRoles,
    fileOf,
  );
  access.assignments = access.assignments.filter(
    ({ holding, after }) => after || !broken.has(holding.assignment.span.source.path),
  );
  return { loadedCatalog, catalog, roles, access, unreadable, unchecked: [] };
}

function declaredIn({ roles, resources }: Reading): Declared {
  return { roles, assignments: assignmentsIn(resources) };
}

function compare(catalog: Catalog, pair: Pair, expanded: Map<Role, ExpandedRole>): RoleDiff {
  const [before, after] = [pair.before, pair.after].map((role) => role && expanded.get(role));
  const [then, now] = [before, after].map((role) => role && effectiveOf(role));
  const gained = beyond(now, then);
  const lost = beyond(then, now);
  const widenings = wideningsOf(
    catalog,
    before?.blockPlanes ?? [],
    after?.blockPlanes ?? [],
    gained,
  );
  const undone = wideningsOf(catalog, after?.blockPlanes ?? [], before?.blockPlanes ?? [], lost);
  return {
    ...pair,
    gained: union([gained.control, gained.data]),
    lost: union([lost.control, lost.data]),
    widenings,
    // A condition that we cannot read is not to be credited with holding anything back.
    narrowings: undone.filter(
      ({ kind, text }) => kind !== 'condition' || 'expression' in parseCondition(text),
    ),
    widened: new Set(widenings.flatMap(({ grants }) => grants)),
  };
}

function beyond(own?: Record<Plane, Ids>, others?: Record<Plane, Ids>): Record<Plane, Ids> {
  const [control, data] = PLANES.map((plane) =>
    difference(own?.[plane] ?? [], others?.[plane] ?? []),
  );
  return { control, data };
}

type Status = 'added' | 'removed' | 'changed' | 'renamed' | 'unchanged';

/** `unchanged` speaks only of what could be resolved: see `isComplete`. */
export function statusOf(diff: RoleDiff): Status {
  const { before, after, gained, lost, widenings, narrowings } = diff;
  if (!before) return 'added';
  if (!after) return 'removed';
  if (gained.length + lost.length + widenings.length + narrowings.length > 0) return 'changed';
  return formerName(diff) ? 'renamed' : 'unchanged';
}

export function isComplete({ before, after }: RoleDiff): boolean {
  return !before?.unresolved.length && !after?.unresolved.length;
}

/** A role with no name of its own is called after its file, and moving it is no renaming. */
export function formerName({ before, after }: RoleDiff): string | undefined {
  if (!before?.definition?.name || !after) return undefined;
  return before.name.toLowerCase() === after.name.toLowerCase() ? undefined : before.name;
}
