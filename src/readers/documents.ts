import { findRoles } from '../roles/find.js';
import type { Reading } from '../roles/role.js';
import type { Source } from '../source/source.js';
import { fileNameOf } from '../source/source.js';
import type { Parsed } from '../values/value.js';
import { seemsToBeRoleData, seemsToHideRole } from './signs.js';

/** The roles in JSON or YAML files. A broken file is reported only if it seems to define one. */
export function readDocuments(sources: Source[], parse: (source: Source) => Parsed): Reading {
  const reading: Reading = { roles: [], unreadable: [] };
  for (const source of sources) {
    const { values, error } = parse(source);
    const label = fileNameOf(source);
    const roles = values.flatMap((value) => findRoles(value, label));
    const seems = error?.atLimit ? seemsToHideRole : seemsToBeRoleData;
    if (error && (roles.length > 0 || seems(source.text))) reading.unreadable.push(error);
    // What a parser recovers at or after an error is guesswork.
    const sound = (end: number): boolean => !error || end < error.span.start;
    for (const role of roles) if (sound(role.span.end)) reading.roles.push(role);
  }
  return reading;
}
