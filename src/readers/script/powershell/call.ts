import type { Span } from '../../../source/source.js';
import type { Datum } from '../data.js';
import type { Arguments } from '../machine.js';

/** A command with all that it is given. */
export interface Call extends Arguments {
  /** Each word in turn, as a program would get it. */
  words: Datum[];
  input?: Datum;
  span: Span;
}
