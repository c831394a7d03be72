import type { Ids } from '../catalog/catalog.js';

export function union(sets: readonly Ids[]): Ids {
  const distinct = [...new Set(sets)].filter((set) => set.length > 0);
  if (distinct.length < 2) return distinct[0] ?? [];
  let total = 0;
  let end = 0;
  for (const set of distinct) {
    total += set.length;
    end = Math.max(end, set[set.length - 1] + 1);
  }
  // Few ids are quicker to sort, and many to tick off.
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
  const ids: number[] = [];
  for (let id = 0; id < end; id++) if (present[id]) ids.push(id);
  return ids;
}

export function has(set: Ids, id: number): boolean {
  let low = 0;
  let high = set.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (set[middle] < id) low = middle + 1;
    else high = middle;
  }
  return low < set.length && set[low] === id;
}

/** `set` itself where nothing is taken from it, so that equal sets stay one object. */
export function difference(set: Ids, taken: Ids): Ids {
  if (taken.length === 0) return set;
  const left = set.filter((id) => !has(taken, id));
  return left.length === set.length ? set : left;
}

export function intersection(a: Ids, b: Ids): Ids {
  return a.length <= b.length ? a.filter((id) => has(b, id)) : b.filter((id) => has(a, id));
}
