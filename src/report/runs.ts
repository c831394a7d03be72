import type { Ids } from '../catalog/catalog.js';

/** Ids as runs: how many to skip, then how many to take. Small numbers compress well. */
export type Runs = [number, number][];

export function idsOf(runs: Runs): Ids {
  const ids: number[] = [];
  let id = 0;
  for (const [skip, take] of runs) {
    id += skip;
    for (let left = take; left > 0; left--) ids.push(id++);
  }
  return ids;
}

export function runsOf(ids: Ids): Runs {
  const runs: Runs = [];
  let next = 0;
  for (const id of ids) {
    if (id === next && id > 0) runs[runs.length - 1][1]++;
    else runs.push([id - next, 1]);
    next = id + 1;
  }
  return runs;
}
