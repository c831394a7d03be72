import { spanKey } from '../source/source.js';
import { distinctRoles } from './distinct.js';
import type { Role } from './role.js';

/** A file that scripts pass as a role is checked as they pass it, once for each different way. */
export function withoutPassedFiles(roles: Role[]): Role[] {
  const passed = distinctRoles(roles.filter((role) => role.passed));
  if (passed.length === 0) return roles;
  const places = new Set(passed.map(({ span }) => spanKey(span)));
  const stays = (role: Role): boolean =>
    !role.passed && (role.origin === 'resource' || !places.has(spanKey(role.span)));
  return [...roles.filter(stays), ...passed];
}
