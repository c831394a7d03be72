import { globOf, matches } from './glob.js';

/** Whether a text holds every word of a query, in any letter case. `*` stands for anything. */
export function queryOf(query: string): (text: string) => boolean {
  const globs = query
    .split(/\s+/)
    .filter(Boolean)
    .map((word) => globOf(`*${word}*`));
  return (text) => globs.every((glob) => matches(glob, text.toLowerCase()));
}
