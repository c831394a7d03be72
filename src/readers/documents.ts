import { findRoles } from '../roles/find.js';
import type { Reading } from '../roles/role.js';
import type { Source } from '../source/source.js';
import type { Parsed } from '../values/value.js';

const LIST_KEY = /(?:^|[\s"'\u201c{,])(?:not)?[-_]?(?:data)?[-_]?actions["'\u201d]?\s*:/i;
const ROLE_KEY = /assignable_?scopes["'\u201d]?\s*:|["']IsCustom["']|azure_rm_roledefinition/i;
const GRANT = /actions["'\u201d]?\s*:[\s[-]*["'\u201c]?(?:Microsoft\.\w*[/*]|\*\/\w)/i;

const TERRAFORM = /^resource "azurerm_role_definition"/m;
const PATTERN =
  /Microsoft\.\w*[/*]|\*\/(?:read|write|delete|action)|actions["']?\s*:[\s[-]*["']?\*/i;

/** Whether text that cannot be parsed was meant to define a role. */
export function seemsToDefineRole(text: string): boolean {
  return GRANT.test(text) || TERRAFORM.test(text) || (LIST_KEY.test(text) && ROLE_KEY.test(text));
}

/** A file that passes a limit is not merely mistyped, so less of a sign will do. */
export function mayDefineRole(text: string): boolean {
  return LIST_KEY.test(text) && (PATTERN.test(text) || ROLE_KEY.test(text));
}

/** The roles in JSON or YAML files. A broken file is reported only if it seems to define one. */
export function readDocuments(sources: Source[], parse: (source: Source) => Parsed): Reading {
  const reading: Reading = { roles: [], unreadable: [] };
  for (const source of sources) {
    const { values, error } = parse(source);
    const label = source.path.slice(source.path.lastIndexOf('/') + 1);
    const roles = values.flatMap((value) => findRoles(value, label));
    const seems = error?.atLimit ? mayDefineRole : seemsToDefineRole;
    if (error && (roles.length > 0 || seems(source.text))) reading.unreadable.push(error);
    // What a parser recovers at or after an error is guesswork.
    const sound = (end: number): boolean => !error || end < error.span.start;
    for (const role of roles) if (sound(role.span.end)) reading.roles.push(role);
  }
  return reading;
}
