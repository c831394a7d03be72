import { spanKey } from '../source/source.js';
import { distinctRoles } from './distinct.js';
import type { Role } from './role.js';

/** A role that a script takes from another file. This reading stands for that file's own. */
export interface PassedRole extends Role {
  passed: true;
}

/** A file that scripts pass as a role is checked as they pass it, once for each different way. */
export function withoutPassedFiles(roles: Role[]): Role[] {
  const passed = distinctRoles(roles.filter((role) => 'passed' in role));
  if (passed.length === 0) return roles;
  const places = new Set(passed.map(({ span }) => spanKey(span)));
  const stays = (role: Role): boolean =>
    !('passed' in role) && (role.origin === 'resource' || !places.has(spanKey(role.span)));
  return [...roles.filter(stays), ...passed];
}
