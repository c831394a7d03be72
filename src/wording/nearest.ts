import { distance } from 'fastest-levenshtein';

/** The candidate fewest edits from a word, ignoring case, if it is at most `limit` away. */
export function nearest(
  word: string,
  candidates: Iterable<string>,
  limit: number = Number.POSITIVE_INFINITY,
): string | undefined {
  const folded = word.toLowerCase();
  let best: string | undefined;
  let bound = limit;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - word.length) > bound) continue;
    const edits = distance(folded, candidate.toLowerCase());
    if (edits > bound) continue;
    best = candidate;
    bound = edits - 1;
  }
  return best;
}
