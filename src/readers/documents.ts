import { buildRole } from '../roles/build.js';
import { findRoles } from '../roles/find.js';
import { isForeign, isLocalRole } from '../roles/look-alikes.js';
import type { Reading } from '../roles/role.js';
import type { Source } from '../source/source.js';
import { parseJson } from '../values/json.js';
import type { Parsed } from '../values/value.js';
import { seemsToBeRoleData, seemsToHideRole } from './signs.js';

/** The roles in JSON or YAML files. A broken file is reported only if it seems to define one. */
export function readDocuments(sources: Source[], parse: (source: Source) => Parsed): Reading {
  const reading: Reading = { roles: [], unreadable: [] };
  for (const source of sources) {
    const { values, error } = parse(source);
    const label = source.path.slice(source.path.lastIndexOf('/') + 1);
    const roles = values.flatMap((value) => findRoles(value, label));
    const seems = error?.atLimit ? seemsToHideRole : seemsToBeRoleData;
    if (error && (roles.length > 0 || seems(source.text))) reading.unreadable.push(error);
    // What a parser recovers at or after an error is guesswork.
    const sound = (end: number): boolean => !error || end < error.span.start;
    for (const role of roles) if (sound(role.span.end)) reading.roles.push(role);
  }
  return reading;
}

/** A file that a command takes as a role, whatever it is called and however little it says. */
export function readRoleFile(source: Source): Reading {
  const { values, error } = parseJson(source);
  if (error) return { roles: [], unreadable: [error] };
  const label = source.path.slice(source.path.lastIndexOf('/') + 1);
  const roles = values.flatMap((value) => {
    const found = findRoles(value, label);
    if (found.length > 0 || value.kind !== 'object' || isForeign(value)) return found;
    const role = buildRole(value, { origin: 'document', span: value.span, label });
    return isLocalRole(role, value) ? [] : [role];
  });
  return { roles, unreadable: [] };
}

export { seemsToBeRoleData as seemsToDefineRole };
