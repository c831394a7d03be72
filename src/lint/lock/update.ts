import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { identityOf, type Lock, type LockedRole, lockOf } from '../../analysis/drift-lock.js';
import { provesAbsence } from '../../analysis/partial-catalog.js';
import type { Catalog } from '../../catalog/catalog.js';
import { UserError } from '../../wording/user-error.js';
import { contains, repositoryOf } from '../files/paths.js';
import { unreadLines } from '../gaps.js';
import { coversRepository, type LintResult } from '../lint.js';
import { filesFrom } from './baseline.js';

export function requireComplete(catalog: Catalog, job: string): void {
  if (provesAbsence(catalog)) return;
  throw new UserError(
    `${job} needs a complete catalog, and "${catalog.info.source}" is partial; run ` +
      '`overreach catalog update`, or pass `--catalog pinned` or an export of your own',
  );
}

/** The lock with the roles that were read put in it. */
export function updatedLock(result: LintResult, earlier: Lock | undefined): Lock {
  const { catalog, roles, job } = result;
  const before = earlier && { lock: earlier, kept: keptRoles(earlier, result) };
  return lockOf(catalog, roles, filesFrom(job.cwd), before);
}

/** Only a reading of the whole repository shows that a role is gone, and has not just moved. */
function keptRoles(earlier: Lock, result: LintResult): LockedRole[] {
  const { cwd, paths } = result.job;
  if (coversRepository(result.job) && unreadLines(result).length === 0) return [];
  const [root, fileOf] = [repositoryOf(cwd), filesFrom(cwd)];
  const read = result.roles.map(({ role }) => ({ name: role.name, file: fileOf(role) }));
  const identities = new Set(read.map(identityOf));
  const names = new Set(read.map(({ name }) => name.toLowerCase()));
  const unread = new Set(
    result.findings
      .filter(({ rule }) => rule === 'unreadable-file')
      .map(({ span }) => resolve(cwd, span.source.path)),
  );
  const hasLeft = (file: string): boolean =>
    !existsSync(file) ||
    (!unread.has(file) && paths.some((path) => contains(resolve(cwd, path), file)));
  return earlier.roles.filter((entry) => {
    const moved = names.has(entry.name.toLowerCase()) && hasLeft(resolve(root, entry.file));
    return !moved && !identities.has(identityOf(entry));
  });
}
