import type { Catalog, Ids } from '../catalog/catalog.js';
import { closedName, globOf } from '../pattern/glob.js';
import { type Spread, spreadOf } from './diameter.js';
import type { FileOf, Lock, LockedRole } from './drift-lock.js';
import {
  EXCLUSION_LIST,
  type ExpandedRole,
  effectiveSet,
  GRANT_LIST,
  type Grant,
  isBinding,
} from './effective.js';
import { has, intersection, union } from './sets.js';

/** What the catalog alone changed about a wildcard. */
export interface Change {
  /** In the catalog of today. */
  added: Ids;
  removed: string[];
  before: Spread;
  after: Spread;
  /** The wildcard also lost an exclusion. What that let in is an edit, and not in `added`. */
  loosened: boolean;
}

export interface Drift {
  changes: (Change & { grant: Grant })[];
  /** Wildcards that are new, or have lost an exclusion, since the lock was written. */
  edited: Grant[];
}

/** A wildcard's place in the lock. */
interface Locked {
  exclusions: string[];
  pending?: Set<string>;
  /** A name that the wildcard fits, but that the lock's release did not match. */
  unrecorded?: string;
}

export function driftOf(
  lock: Lock,
  catalog: Catalog,
  roles: readonly ExpandedRole[],
  fileOf: FileOf,
): Drift {
  const drift: Drift = { changes: [], edited: [] };
  const entriesOf = entryFinder(lock, roles, fileOf);
  // Roles repeat the same few wildcards.
  const known = new Map<string, Change>();
  for (const expanded of roles) {
    const entries = entriesOf(expanded);
    for (const blockPlane of expanded.blockPlanes) {
      const places = placesIn(entries, blockPlane.plane, lock);
      const binding = blockPlane.exclusions.filter(isBinding).map(({ glob }) => glob.key);
      for (const grant of blockPlane.grants.filter(({ glob }) => glob.wild)) {
        const locked = places.get(grant.glob.key);
        if (!locked) {
          drift.edited.push(grant);
          continue;
        }
        const bounds = locked.map((place) => ({ ...place, pending: [...(place.pending ?? [])] }));
        const key = JSON.stringify([blockPlane.plane, grant.glob.key, binding, bounds]);
        const change = known.get(key) ?? changeOf(grant, binding, locked, lock.operations, catalog);
        known.set(key, change);
        if (change.loosened) drift.edited.push(grant);
        if (change.added.length + change.removed.length > 0) {
          drift.changes.push({ ...change, grant });
        }
      }
    }
  }
  return drift;
}

/** By name and file; else by name, if the role has moved; else by file, if it was renamed. */
function entryFinder(
  lock: Lock,
  roles: readonly ExpandedRole[],
  fileOf: FileOf,
): (role: ExpandedRole) => LockedRole[] {
  const byName = new Map<string, LockedRole[]>();
  for (const entry of lock.roles) append(byName, entry.name.toLowerCase(), entry);
  const names = new Set(roles.map(({ role }) => role.name.toLowerCase()));
  const orphans = new Map<string, LockedRole[]>();
  for (const entry of lock.roles) {
    if (!names.has(entry.name.toLowerCase())) append(orphans, entry.file, entry);
  }
  return ({ role }) => {
    const file = fileOf(role);
    const namesakes = byName.get(role.name.toLowerCase());
    const own = namesakes?.filter((entry) => entry.file === file);
    return own?.length ? own : (namesakes ?? orphans.get(file) ?? []);
  };
}

function placesIn(
  entries: LockedRole[],
  plane: Grant['blockPlane']['plane'],
  lock: Lock,
): Map<string, Locked[]> {
  const places = new Map<string, Locked[]>();
  for (const entry of entries) {
    for (const block of entry.wildcards) {
      const exclusions = block[EXCLUSION_LIST[plane]] ?? [];
      for (const text of block[GRANT_LIST[plane]] ?? []) {
        const glob = globOf(text);
        const unrecorded = entry.emptySegments ? undefined : closedName(glob);
        append(places, glob.key, { exclusions, pending: lock.pending.get(entry), unrecorded });
      }
    }
  }
  return places;
}

function append<Item>(lists: Map<string, Item[]>, key: string, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

/** Leaves out what the locked or present exclusions remove, so that editing them is no drift. */
function changeOf(
  { glob, blockPlane: { plane }, effective }: Grant,
  binding: string[],
  locked: Locked[],
  recorded: Catalog,
  catalog: Catalog,
): Change {
  const then = union(
    locked.map(({ exclusions, pending }) =>
      effectiveSet(recorded, plane, [glob.key], [...exclusions, ...binding]).filter(
        (id) => !pending?.has(recorded.keys[id]),
      ),
    ),
  );
  const now = intersection(
    effective,
    union(locked.map(({ exclusions }) => effectiveSet(catalog, plane, [glob.key], exclusions))),
  );
  const isNew = (key: string): boolean =>
    !has(then, recorded.find(key)) && locked.every(({ unrecorded }) => unrecorded !== key);
  return {
    added: now.filter((id) => isNew(catalog.keys[id])),
    removed: then
      .filter((id) => !has(now, catalog.find(recorded.keys[id])))
      .map((id) => recorded.names[id]),
    before: spreadOf(recorded, then),
    after: spreadOf(catalog, now),
    loosened: now.length < effective.length,
  };
}
