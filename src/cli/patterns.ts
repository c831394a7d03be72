import { faultsOf, requireValid } from '../pattern/preprocess.js';
import { note } from './terminal.js';

/** The patterns in arguments, each of which may be a list with commas. */
export function patternsIn(lists: string[]): string[] {
  const patterns = lists.flatMap((list) =>
    list
      .trim()
      .replace(/,$/, '')
      .split(/\s*,\s*/),
  );
  for (const pattern of patterns) {
    requireValid(pattern);
    for (const { message } of faultsOf(pattern)) note(`${pattern} ${message}`);
  }
  return patterns;
}
