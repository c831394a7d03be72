import type { Ids } from '../catalog/catalog.js';
import { lowerBound } from '../collections/sorted.js';

export function union(sets: readonly Ids[]): Ids {
  if (sets.length < 2) return sets[0] ?? [];
  const distinct = [...new Set(sets)].filter((set) => set.length > 0);
  if (distinct.length < 2) return distinct[0] ?? [];
  let total = 0;
  let start = distinct[0][0];
  let end = 0;
  for (const set of distinct) {
    total += set.length;
    start = Math.min(start, set[0]);
    end = Math.max(end, set[set.length - 1] + 1);
  }
  // A few ids are quickest to sort. Many are quickest to mark in a table with a place for each id.
  if (total * 16 < end) {
    const sorted = new Int32Array(total);
    let at = 0;
    for (const set of distinct) for (let i = 0; i < set.length; i++) sorted[at++] = set[i];
    sorted.sort();
    const ids: number[] = [];
    for (let i = 0; i < total; i++) if (i === 0 || sorted[i] !== sorted[i - 1]) ids.push(sorted[i]);
    return ids;
  }
  const present = new Uint8Array(end);
  for (const set of distinct) for (let i = 0; i < set.length; i++) present[set[i]] = 1;
  const ids: number[] = new Array(Math.min(total, end - start));
  let count = 0;
  for (let id = start; id < end; id++) if (present[id]) ids[count++] = id;
  ids.length = count;
  return ids;
}

export function has(set: Ids, id: number): boolean {
  const at = lowerBound(set, id);
  return at < set.length && set[at] === id;
}

/** `set` itself where nothing is taken from it, so that equal sets stay one object. */
export function difference(set: Ids, taken: Ids): Ids {
  if (taken.length === 0 || set.length === 0) return set;
  const left: number[] = [];
  let next = 0;
  for (let i = 0; i < set.length; i++) {
    if (next < taken.length && taken[next] < set[i]) next = lowerBound(taken, set[i], next);
    if (next === taken.length || taken[next] !== set[i]) left.push(set[i]);
  }
  return left.length === set.length ? set : left;
}

export function intersection(a: Ids, b: Ids): Ids {
  return a.length <= b.length ? a.filter((id) => has(b, id)) : b.filter((id) => has(a, id));
}
