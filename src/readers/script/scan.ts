// What the tokenizers of both languages share.
import { LIMITS, LimitError, NESTS_TOO_DEEP } from '../../values/limits.js';
import type { Decoded } from './decoded.js';

/** What the letter of an escape such as `\n` stands for. */
export const CONTROLS: Record<string, string> = { n: '\n', r: '\r', t: '\t' };

/** A place in a script that is being split into words. */
export interface Scan {
  script: Decoded;
  text: string;
  at: number;
  depth: number;
  /** Where the first quote starts that runs to the end of the script. */
  unclosed?: number;
}

/** Moves past what a sticky pattern matches, if it matches here. */
export function take(scan: Scan, pattern: RegExp): string | undefined {
  pattern.lastIndex = scan.at;
  const taken = pattern.exec(scan.text)?.[0];
  scan.at += taken?.length ?? 0;
  return taken;
}

export function withinNesting(depth: number, offset: number): void {
  if (depth <= LIMITS.nesting) return;
  throw new LimitError(NESTS_TOO_DEEP, offset);
}
