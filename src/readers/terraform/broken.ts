import { posix } from 'node:path';
import type { Unreadable } from '../../roles/role.js';
import { type Source, textOf } from '../../source/source.js';
import { leadsToAssignment, seemsToAssign } from './assigning-blocks.js';
import { declaresRole, type Folders } from './folders.js';

// Both leave out subnet operations, which a subnet's delegation lists under `actions`.
const GRANT =
  /actions\\*"?\s*[=:][\s[\\]*"(Microsoft\.(?!Network\/virtualNetworks\/subnets\/)|\*\/)/i;
const OPERATION =
  /"(Microsoft\.(?!Network\/virtualNetworks\/subnets\/)[\w./]{0,200}(\*|\/(read|write|delete|action)\b)|\*\/\w+\\*")/i;

/**
 * What cannot be parsed matters only where it seems to define a role, to call a module that does,
 * or to name operations for a list elsewhere in its module. The same goes for assignments.
 */
export function errorsIn(source: Source, folders: Folders): Unreadable[] {
  const matters = (part: Source): boolean =>
    declaresRole(part.text) ||
    GRANT.test(part.text) ||
    (OPERATION.test(part.text) && folders.hasRoleData(posix.dirname(part.path))) ||
    folders.callsIn(part).some(folders.leadsToRole);
  const firstIn = (concerns: (part: Source) => boolean): Unreadable[] =>
    concerns(source)
      ? folders
          .parse(source)
          .broken.filter(({ stretch }) => concerns({ ...source, text: textOf(stretch) }))
          .slice(0, 1)
          .map(({ error }) => error)
      : [];
  const errors = firstIn(matters);
  if (errors.length > 0) return errors;
  const assigns = (part: Source): boolean =>
    seemsToAssign(part.text) || folders.callsIn(part).some(leadsToAssignment(folders));
  return firstIn(assigns).map((error) => ({ ...error, onlyAssigns: true }));
}
