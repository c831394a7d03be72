// What a lock records, and how it is brought up to date.
import { Catalog, type Ids, PLANES } from '../catalog/catalog.js';
import { type Entry, type Plane, tableOf } from '../catalog/entry.js';
import { closedName } from '../pattern/glob.js';
import { trim } from '../pattern/preprocess.js';
import type { ListName, Role } from '../roles/role.js';
import { compareText } from '../wording/words.js';
import {
  type BlockPlane,
  EXCLUSION_LIST,
  type ExpandedRole,
  effectiveSet,
  GRANT_LIST,
  isBinding,
  type PlacedPattern,
} from './effective.js';
import { union } from './sets.js';

/** A block's wildcards in one plane, and the exclusions that bound them. */
export type LockedBlock = Partial<Record<ListName, string[]>>;

export interface LockedRole {
  name: string;
  /** From the repository's root. It only tells apart roles of one name. */
  file: string;
  wildcards: LockedBlock[];
  /**
   * Set where a wildcard stands between two slashes, to say that the name it matches by standing
   * for no segment was recorded. Early locks lack it, and are silent about that name.
   */
  emptySegments?: boolean;
}

/**
 * The roles share one list of operations. What a locked wildcard granted is what it matches in
 * that list, less its exclusions and whatever is pending for its role.
 */
export interface Lock {
  roles: LockedRole[];
  operations: Catalog;
  /** Lower-case names that fit a role, but were locked for other roles only. */
  pending: Map<LockedRole, Set<string>>;
}

/** Where a role is, from the repository's root. */
export type FileOf = (role: Role) => string;

/** An earlier lock, and which of its roles are not being locked again. */
interface Earlier {
  lock: Lock;
  kept: LockedRole[];
}

export function lockOf(
  catalog: Catalog,
  roles: readonly ExpandedRole[],
  fileOf: FileOf,
  earlier?: Earlier,
): Lock {
  const fresh = lockedRoles(roles, fileOf);
  const all = [...fresh, ...(earlier?.kept ?? [])].sort((a, b) =>
    compareText(identityOf(a), identityOf(b)),
  );
  // Azure's listing omits some names on some days, so each stays locked while a wildcard fits it.
  const remembered = earlier ? entriesFor(earlier.lock.operations, all) : [];
  const table = tableOf([...remembered, ...entriesFor(catalog, fresh)]);
  const operations = new Catalog(table, catalog.info);
  const pending = new Map<LockedRole, Set<string>>();
  for (const role of earlier?.kept ?? []) {
    const keys = earlier ? unreviewed(role, operations, earlier.lock) : [];
    if (keys.length > 0) pending.set(role, new Set(keys));
  }
  return { roles: all, operations, pending };
}

export function identityOf({ name, file }: Pick<LockedRole, 'name' | 'file'>): string {
  return `${name.toLowerCase()}\n${file}`;
}

/** Readings of one definition, such as one for each variable file, share an entry. */
function lockedRoles(roles: readonly ExpandedRole[], fileOf: FileOf): LockedRole[] {
  const entries = new Map<string, LockedRole>();
  for (const { role, blockPlanes } of roles) {
    const blocks = blockPlanes.filter(({ grants }) => grants.some(isWild)).map(lockedBlock);
    if (blocks.length === 0) continue;
    const own = { name: role.name, file: fileOf(role), wildcards: [] };
    const entry: LockedRole = entries.get(identityOf(own)) ?? own;
    entry.wildcards = sortedBy([...entry.wildcards, ...blocks], (block) => JSON.stringify(block));
    const grants = blockPlanes.flatMap((blockPlane) => blockPlane.grants);
    if (grants.some(({ glob }) => closedName(glob))) entry.emptySegments = true;
    entries.set(identityOf(entry), entry);
  }
  return [...entries.values()];
}

function isWild({ glob }: PlacedPattern): boolean {
  return glob.wild;
}

function lockedBlock({ plane, grants, exclusions }: BlockPlane): LockedBlock {
  const texts = (placedPatterns: PlacedPattern[]): string[] =>
    sortedBy(
      placedPatterns.map(({ pattern }) => trim(pattern.text)),
      (text) => text,
    );
  const binding = texts(exclusions.filter(isBinding));
  return {
    [GRANT_LIST[plane]]: texts(grants.filter(isWild)),
    ...(binding.length > 0 && { [EXCLUSION_LIST[plane]]: binding }),
  };
}

/** Each once, whatever its letter case. */
function sortedBy<Item>(items: Item[], textOf: (item: Item) => string): Item[] {
  const byKey = new Map(items.map((item) => [textOf(item).toLowerCase(), item]));
  return [...byKey].sort(([a], [b]) => compareText(a, b)).map(([, item]) => item);
}

function granted(catalog: Catalog, roles: readonly LockedRole[], plane: Plane): Ids {
  const blocks = sortedBy(
    roles.flatMap(({ wildcards }) => wildcards),
    (block) => JSON.stringify(block),
  );
  return union(
    blocks.map((block) =>
      effectiveSet(catalog, plane, block[GRANT_LIST[plane]] ?? [], block[EXCLUSION_LIST[plane]]),
    ),
  );
}

function entriesFor(catalog: Catalog, roles: readonly LockedRole[]): Entry[] {
  return PLANES.flatMap((plane) =>
    granted(catalog, roles, plane).map((id) => ({ name: catalog.names[id], plane })),
  );
}

/** Locking some roles must not accept, for the others, what they have gained meanwhile. */
function unreviewed(role: LockedRole, operations: Catalog, earlier: Lock): string[] {
  const pending = earlier.pending.get(role);
  return PLANES.flatMap((plane) =>
    granted(operations, [role], plane)
      .map((id) => operations.keys[id])
      .filter((key) => {
        const id = earlier.operations.find(key);
        return id < 0 || !earlier.operations.inPlane(id, plane) || pending?.has(key);
      }),
  );
}
