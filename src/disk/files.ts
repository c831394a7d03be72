import {
  chmodSync,
  mkdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { decode } from '../source/encoding.js';
import { causeOf, UserError } from '../wording/user-error.js';

/** A file's text in whatever encoding it has. `-` is standard input. */
export function readText(path: string, shownAs: string = path): string {
  try {
    return decode(readFileSync(path === '-' ? 0 : path)).text;
  } catch (error) {
    throw new UserError(`cannot read ${shownAs}: ${causeOf(error)}`);
  }
}

/** Replaces a file in one step, so that a crash never leaves half of one. Keeps its mode. */
export function writeAtomically(path: string, content: string | Uint8Array): void {
  let draft: string | undefined;
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    // A device or a pipe, such as /dev/stdout, cannot be replaced.
    if (existing && !existing.isFile()) return void writeFileSync(path, content);
    const target = existing ? realpathSync(path) : path;
    mkdirSync(dirname(target), { recursive: true });
    const name = `${target}.${process.pid}.${Date.now()}.tmp`;
    writeFileSync(name, '', { flag: 'wx' });
    draft = name;
    if (existing) chmodSync(draft, existing.mode | 0o200);
    writeFileSync(draft, content);
    if (existing) chmodSync(draft, existing.mode);
    renameSync(draft, target);
  } catch (error) {
    if (draft) rmSync(draft, { force: true });
    throw new UserError(`cannot write ${path}: ${causeOf(error)}`);
  }
}
