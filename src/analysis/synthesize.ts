import { type Catalog, PLANES } from '../catalog/catalog.js';
import type { Plane } from '../catalog/entry.js';
import { isOperationName } from '../pattern/preprocess.js';
import type { Role } from '../roles/role.js';
import { compareText } from '../wording/words.js';
import { effectiveOf } from './effective.js';
import { expandRoles } from './expand-roles.js';
import { namesIn, provesAbsence, withNames } from './partial-catalog.js';
import { has } from './sets.js';

/** A name in a log, and its events by outcome. All counts are 0 for an alert or the like. */
export interface Sighting {
  name: string;
  started: number;
  authorised: number;
  denied: number;
  failed: number;
}

export type Names = Record<Plane, string[]>;

export interface Synthesis {
  used: Names;
  /** The reads, not among `used`, on the resource types that were touched. */
  reads: Names;
  denied: { operation: string; events: number }[];
  /** Only ever failed, with no reason given. That may be a denial, so it is not among `used`. */
  failed: string[];
  /** Event names that are no operation. */
  ignored: string[];
  /** Those of `used` that a partial catalog cannot vouch for. */
  unlisted: string[];
}

export interface Comparison {
  role: Role;
  /** Granted, of a kind that the log records, and not in it. */
  unused: string[];
  /** Granted and not in the log, which proves nothing: reads, and the data plane. */
  unrecorded: string[];
  /** Used, by way of some other role. */
  notGranted: string[];
}

export function synthesize(catalog: Catalog, sightings: Iterable<Sighting>): Synthesis {
  const used: Names = { control: [], data: [] };
  const synthesis: Omit<Synthesis, 'reads'> = {
    used,
    denied: [],
    failed: [],
    ignored: [],
    unlisted: [],
  };
  const sorted = [...sightings].sort((a, b) => compareNames(a.name, b.name));
  for (const { name: written, started, authorised, denied, failed } of sorted) {
    const id = catalog.find(written.toLowerCase());
    const name = catalog.names[id] ?? written;
    const real = id >= 0 || (!provesAbsence(catalog) && isOperationName(name));
    if (denied > 0) synthesis.denied.push({ operation: name, events: denied });
    // A call that is denied is logged as started too. Any other start has its end outside the log.
    if (denied > 0 && authorised === 0) continue;
    if (!real || started + authorised + failed === 0) synthesis.ignored.push(name);
    else if (failed > 0 && authorised === 0) synthesis.failed.push(name);
    else {
      used[id >= 0 && catalog.markOf(id) === 'data' ? 'data' : 'control'].push(name);
      if (id < 0) synthesis.unlisted.push(name);
    }
  }
  const reads = {
    control: readsFor(catalog, used, 'control'),
    data: readsFor(catalog, used, 'data'),
  };
  return { ...synthesis, reads };
}

export function withReads({ used, reads }: Synthesis): Names {
  const both = (plane: Plane): string[] => [...used[plane], ...reads[plane]].sort(compareNames);
  return { control: both('control'), data: both('data') };
}

function readsFor(catalog: Catalog, used: Names, plane: Plane): string[] {
  const known = new Set(used[plane].map((name) => name.toLowerCase()));
  const reads: string[] = [];
  for (const name of used[plane]) {
    const read = readOf(catalog, name, plane);
    if (read === undefined || known.has(read.toLowerCase())) continue;
    known.add(read.toLowerCase());
    reads.push(read);
  }
  return reads.sort(compareNames);
}

/** An action's own name may take several segments, so its type is the longest that can be read. */
function readOf(catalog: Catalog, name: string, plane: Plane): string | undefined {
  const segments = name.split('/');
  const isAction = segments.pop()?.toLowerCase() === 'action';
  const lengths = isAction ? [...segments.keys()].reverse() : [segments.length];
  const candidates = lengths
    .filter((length) => length > 1)
    .map((length) => `${segments.slice(0, length).join('/')}/read`);
  const ids = candidates.map((read) => catalog.find(read.toLowerCase()));
  const id = ids.find((known) => known >= 0 && catalog.inPlane(known, plane));
  if (id !== undefined) return catalog.names[id];
  // Azure refuses a role with an unknown name, so guess a `read` only for a type that was written.
  return provesAbsence(catalog) || isAction || ids[0] >= 0 ? undefined : candidates[0];
}

export function compare(loadedCatalog: Catalog, roles: readonly Role[], used: Names): Comparison[] {
  const spelled = PLANES.flatMap((plane) => used[plane].map((name) => ({ name, plane })));
  const catalog = withNames(loadedCatalog, [...namesIn(roles), ...spelled]);
  const usedIds = new Set(spelled.map(({ name }) => catalog.find(name.toLowerCase())));
  const named = (ids: Iterable<number>): string[] =>
    [...ids].sort((a, b) => a - b).map((id) => catalog.names[id]);
  return expandRoles(catalog, roles).map((expanded) => {
    const { role } = expanded;
    const { control, data } = effectiveOf(expanded);
    const idle = [...new Set([...control, ...data])].filter((id) => !usedIds.has(id));
    const isRecorded = (id: number): boolean =>
      has(control, id) && !catalog.keys[id].endsWith('/read');
    return {
      role,
      unused: named(idle.filter(isRecorded)),
      unrecorded: named(idle.filter((id) => !isRecorded(id))),
      notGranted: named([...usedIds].filter((id) => !has(control, id) && !has(data, id))),
    };
  });
}

function compareNames(a: string, b: string): number {
  return compareText(a.toLowerCase(), b.toLowerCase());
}
