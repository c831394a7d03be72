import type { Catalog, Ids } from '../../catalog/catalog.js';
import type { Plane } from '../../catalog/entry.js';
import { globOf } from '../../pattern/glob.js';
import { endsPart, keyDistance } from '../distance.js';
import {
  type Bounds,
  boundsOf,
  isAllowed,
  lastSegment,
  type Stretch,
  wildcardOf,
} from './stretch.js';

/** Another operation, reduced to the numbers that decide which wildcards reach it. */
export interface Neighbour {
  id: number;
  distance: number;
  /** How many characters the two names share at the start. */
  head: number;
  /** The same at the end. Counted when it is first needed, and -1 until then. */
  tail: number;
}

/** All that the non-obvious wildcards made from one operation can match, besides itself. */
export interface Neighbourhood extends Bounds {
  key: string;
  keys: readonly string[];
  /** Reached by a wildcard before the last slash: by distance, then by name. */
  rings: Neighbour[][];
  /** The furthest operation reached by a wildcard in place of the last segment. */
  below?: Neighbour;
}

/** The operations that one widest wildcard, such as `Microsoft.Net*` with `/read`, matches. */
interface Family {
  ids: Ids;
  /** How many characters each name shares with the one before it. */
  heads: number[];
}

/** Gives each operation's neighbourhood. The catalog is searched once for a whole family. */
export function neighbourhoods(catalog: Catalog, plane: Plane): (id: number) => Neighbourhood {
  const { keys } = catalog;
  const families = new Map<string, Family>();
  const familyOf = (name: string, stretch: Stretch): Family => {
    const key = wildcardOf(name, stretch);
    let family = families.get(key);
    if (!family) {
      const ids = catalog.match(globOf(key), plane);
      const heads = ids.map((id, at) => (at > 0 ? sharedHead(keys[ids[at - 1]], keys[id]) : 0));
      family = { ids, heads };
      families.set(key, family);
    }
    return family;
  };

  return (id) => {
    const key = keys[id];
    const bounds = boundsOf(key);
    const reached = (stretch: Stretch): Neighbour[][] =>
      isAllowed(bounds, stretch) ? ringsOf(keys, id, familyOf(key, stretch)) : [];
    const rings = reached({ start: bounds.first, end: bounds.lastSlash });
    return { ...bounds, key, keys, rings, below: reached(lastSegment(bounds))[0]?.[0] };
  };
}

/**
 * The furthest operation that a stretch's wildcard matches. Distance is an ultrametric, and the
 * wildcard matches its own operation, so the distance to this one is the wildcard's diameter.
 */
export function furthest(around: Neighbourhood, { start, end }: Stretch): Neighbour | undefined {
  if (start > around.lastSlash) return around.below;
  const kept = around.length - end;
  for (const ring of around.rings) {
    for (const other of ring) {
      if (other.head >= start && keepable(around, other, start) >= kept) return other;
    }
  }
  return undefined;
}

/** How much of the name's end a wildcard at `start` can keep and still match a neighbour. */
export function keepable({ key, keys }: Neighbourhood, other: Neighbour, start: number): number {
  if (other.tail < 0) other.tail = sharedTail(key, keys[other.id]);
  // The text before and after a wildcard may share a slash, and nothing else.
  const shared = key[start - 1] === '/' ? 1 : 0;
  return Math.min(other.tail, keys[other.id].length - start + shared);
}

function ringsOf(keys: readonly string[], id: number, { ids, heads }: Family): Neighbour[][] {
  const key = keys[id];
  const own = ids.indexOf(id);
  // In a sorted list, two names share as much as the least that any adjacent two between them do.
  const shared = new Int32Array(ids.length).fill(key.length);
  for (let at = own - 1; at >= 0; at--) shared[at] = Math.min(shared[at + 1], heads[at + 1]);
  for (let at = own + 1; at < ids.length; at++) shared[at] = Math.min(shared[at - 1], heads[at]);

  const rings: Neighbour[][] = [];
  let distance = 0;
  for (let at = 0; at < ids.length; at++) {
    if (at === own) continue;
    const head = shared[at];
    // The shared head settles the distance, unless a part ends just after it.
    if (at === 0 || at === own + 1 || head !== shared[at - 1] || endsPart(key, head)) {
      distance = keyDistance(key, keys[ids[at]]);
    }
    rings[distance] ??= [];
    rings[distance].push({ id: ids[at], distance, head, tail: -1 });
  }
  return rings.filter(Boolean);
}

function sharedHead(a: string, b: string): number {
  let count = 0;
  while (count < a.length && a.charCodeAt(count) === b.charCodeAt(count)) count++;
  return count;
}

function sharedTail(a: string, b: string): number {
  const most = Math.min(a.length, b.length);
  let count = 0;
  while (count < most && a.charCodeAt(a.length - 1 - count) === b.charCodeAt(b.length - 1 - count))
    count++;
  return count;
}
