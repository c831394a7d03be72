import type { Compared } from '../lint/base/only-new.js';
import { locate } from '../source/source.js';
import { uncheckedSentence } from './diff/wording.js';

/** A way in which a change narrows or alters the check. It is no finding, and never fails. */
export interface Caveat {
  rule: 'no-longer-checked' | 'check-changed';
  /** From the working directory. */
  file: string;
  line: number;
  /** A sentence for each thing. They hold untrusted text. */
  messages: string[];
}

/** At most one of each kind for a file, since CI systems show only the first few warnings. */
export function caveatsOf({ diff, policy = [] }: Pick<Compared, 'diff' | 'policy'>): Caveat[] {
  const caveats = new Map<string, Caveat>();
  const add = (rule: Caveat['rule'], file: string, line: number, message: string): void => {
    const caveat = caveats.get(rule + file) ?? { rule, file, line, messages: [] };
    caveat.messages.push(message);
    caveats.set(rule + file, caveat);
  };
  for (const { file, span, effect } of policy) {
    add('check-changed', file, span ? locate(span).line : 1, `${file} ${effect}`);
  }
  for (const unchecked of diff?.unchecked ?? []) {
    add('no-longer-checked', unchecked.file, 1, uncheckedSentence(unchecked));
  }
  return [...caveats.values()];
}
