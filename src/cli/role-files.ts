import type { ExpandedRole } from '../analysis/effective.js';
import type { Catalog } from '../catalog/catalog.js';
import { unreadLines, unresolvedLines } from '../lint/gaps.js';
import { lint } from '../lint/lint.js';
import { UserError } from '../wording/user-error.js';
import { builtInChoiceOf, type DataOptions } from './options.js';
import { note } from './terminal.js';

/** The roles in a path that the user gave as one, and the catalog that their ids refer to. */
export async function rolesIn(
  path: string,
  catalog: Catalog,
  options: DataOptions,
): Promise<{ roles: ExpandedRole[]; catalog: Catalog }> {
  const builtInRoles = await builtInChoiceOf(options);
  const result = await lint({ catalog, builtInRoles, paths: [path], note, lock: false });
  const unread = unreadLines(result);
  if (unread.length > 0) throw new UserError(...unread);
  if (result.roles.length === 0) throw new UserError(`${path} defines no Azure role`);
  for (const line of unresolvedLines(result)) note(line);
  return result;
}
