import { printable } from './words.js';

/** The job cannot be done, for a reason that the user can mend. Shown without a stack trace. */
export class UserError extends Error {
  override name = 'UserError';
  /** One for each mistake. A line end inside one is the input's, and is not printed as such. */
  readonly lines: string[];

  constructor(...lines: string[]) {
    super(lines.join('\n'));
    this.lines = lines;
  }
}

const CAUSES: Record<string, string> = {
  ENOENT: 'no such file or folder',
  ENOTDIR: 'no such file or folder',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EISDIR: 'it is a folder',
  ELOOP: 'its symbolic links form a loop',
  ENOSPC: 'the disk is full',
  EROFS: 'the file system is read-only',
};

/** Why something failed, in words for a message. */
export function causeOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const code = 'code' in error ? String(error.code) : '';
  return CAUSES[code] ?? (error.cause ? causeOf(error.cause) : error.message || code);
}

/** Any error as lines that are safe to print. One that is not the user's is ours, with its stack. */
export function explained(error: unknown): string[] {
  if (error instanceof UserError) return error.lines.map(printable);
  const stack = error instanceof Error && error.stack ? error.stack : String(error);
  return ['Overreach has a fault; please report it', ...stack.split('\n')].map(printable);
}
