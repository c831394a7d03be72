import type { Resource } from '../resources/resource.js';
import type { Span } from '../source/source.js';
import { type Value, viableOptions } from '../values/value.js';
import type { Assignment, Description, Scope } from './assignment.js';
import { statedOptions, withHoles } from './describe.js';
import { roleReferencesOf } from './role-reference.js';

/** What one declaration, or one entry of a module's input, says. */
export interface Stated {
  /** A name, an id in any form, or a reference to a definition. */
  role: Value | undefined;
  /** What is written for the role, before it is evaluated. */
  roleWritten?: Span;
  principal: Description;
  scope: Scope;
  condition?: Value;
  eligible?: boolean;
  /** For an entry of a module's input: where it stands, and its key or index. */
  entry?: { span: Span; key: string; conditional?: boolean; switchedOff?: boolean };
}

/** One assignment for each role that the declaration may have. */
export function buildAssignments(resource: Resource, stated: Stated): Assignment[] {
  const { principal, scope, eligible, entry } = stated;
  const span = entry?.span ?? resource.span;
  const roles = roleReferencesOf(stated.role, stated.roleWritten ?? stated.role?.span ?? span);
  return roles.map((role) => ({
    span,
    address: entry ? `${resource.address}[${entry.key}]` : resource.address,
    role,
    principal,
    scope,
    condition: conditionOf(stated.condition),
    eligible,
    conditional: resource.conditional || entry?.conditional || roles.length > 1,
    switchedOff: resource.switchedOff || entry?.switchedOff,
    variants: resource.variant ? [resource.variant] : [],
  }));
}

/** A condition that some deployments lack counts as none, since it holds nobody back for sure. */
function conditionOf(value: Value | undefined): string | undefined {
  const options = statedOptions(value);
  if (!value || options.length < viableOptions(value).length) return undefined;
  return withHoles(options.length === 1 ? options[0] : value).trim() || undefined;
}
