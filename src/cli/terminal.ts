import { writeAtomically } from '../disk/files.js';
import { type Palette, PLAIN } from '../wording/palette.js';
import { printable } from '../wording/words.js';
import { isDevice, write } from './streams.js';

/** Results go to standard output, or to the file that `--output` names. */
export function emit(text: string, output?: string): void {
  if (output === undefined || output === '-') write('stdout', text);
  else writeAtomically(output, text);
}

/** All else goes to standard error. */
export function note(message: string): void {
  write('stderr', `note: ${printable(message)}\n`);
}

/** The library is loaded only for colour, since it sets up `process.stdout`. */
export async function palette(): Promise<Palette> {
  return wantsColor() ? (await import('picocolors')).default.createColors(true) : PLAIN;
}

function wantsColor(): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  return FORCE_COLOR
    ? FORCE_COLOR !== '0'
    : isDevice(1) && process.stdout.isTTY === true && TERM !== 'dumb';
}
