import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { UserError } from '../../wording/user-error.js';
import { isInside, relativePath, repositoryOf } from '../files/paths.js';

export const LOCK_FILE = '.overreach.lock';

/** The named lock file, or the one at the repository's root, whether or not it exists. */
export function lockPath(cwd: string, named: string | undefined): string {
  if (named !== undefined) return resolve(cwd, named);
  const root = repositoryOf(cwd);
  const path = join(root, LOCK_FILE);
  if (!existsSync(path) || isInside(root, path)) return path;
  throw new UserError(`${relativePath(cwd, path)} is a link that leaves the repository`);
}

/** The lock file to compare with. One that was named must exist, which reading it will show. */
export function findLock(cwd: string, named: string | undefined): string | undefined {
  const path = lockPath(cwd, named);
  return named !== undefined || existsSync(path) ? path : undefined;
}
