import colors from 'picocolors';
import { writeAtomically } from '../disk/files.js';
import { type Palette, PLAIN } from '../wording/palette.js';
import { printable } from '../wording/words.js';

/** Results go to standard output, or to the file that `--output` names. */
export function emit(text: string, output?: string): void {
  if (output === undefined || output === '-') process.stdout.write(text);
  else writeAtomically(output, text);
}

/** All else goes to standard error. */
export function note(message: string): void {
  process.stderr.write(`note: ${printable(message)}\n`);
}

export function palette(): Palette {
  return wantsColor() ? colors.createColors(true) : PLAIN;
}

function wantsColor(): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  return FORCE_COLOR ? FORCE_COLOR !== '0' : process.stdout.isTTY === true && TERM !== 'dumb';
}
