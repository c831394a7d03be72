import { VERBS } from '../pattern/preprocess.js';
import { prefixRange } from './search.js';

/** The names sorted by their ends, so that a suffix is a range of ranks. */
export interface SuffixIndex {
  /** From a rank to an id, and back. */
  ids: Int32Array;
  ranks: Int32Array;
  /** The length of each name, by id. */
  lengths: Int32Array;
  range(suffix: string): [number, number];
}

export function indexSuffixes(keys: string[]): SuffixIndex {
  const backward = keys.map(reversed);
  const ids = Int32Array.from(keys.keys()).sort((a, b) => (backward[a] < backward[b] ? -1 : 1));
  const ranks = new Int32Array(ids.length);
  for (const [rank, id] of ids.entries()) ranks[id] = rank;
  const sorted = Array.from(ids, (id) => backward[id]);
  const search = (suffix: string): [number, number] => prefixRange(sorted, reversed(suffix));
  // Nearly every suffix is a verb.
  const verbs = new Map(VERBS.map((verb) => [`/${verb}`, search(`/${verb}`)]));
  return {
    ids,
    ranks,
    lengths: Int32Array.from(keys, (key) => key.length),
    range: (suffix) => verbs.get(suffix) ?? search(suffix),
  };
}

function reversed(text: string): string {
  return text.split('').reverse().join('');
}
