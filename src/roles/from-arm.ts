import type { Resource } from '../resources/resource.js';
import { type ObjectValue, textOfPieces, viableOptions } from '../values/value.js';
import { buildRole, nameOf, unresolvedRole } from './build.js';
import { eachCase } from './cases.js';
import { ROLE_TYPE } from './look-alikes.js';
import { instancesOf } from './namesakes.js';
import type { Role } from './role.js';

/** The roles that a resource of Bicep or a template defines: one for each way that it can go. */
export function rolesInArm(resource: Resource): Role[] {
  if (resource.kind !== 'deployed' || !ROLE_TYPE.test(resource.type)) return [];
  const roles = eachCase(resource, rolesOf);
  const name = resource.argument('name');
  const id = name?.kind === 'string' ? name.value.toLowerCase() : undefined;
  const instances = instancesOf(resource, name);
  return roles.map((role) => ({ ...role, id, variant: resource.variant, instances }));
}

function rolesOf(resource: Resource): Role[] {
  const { span } = resource;
  const properties = resource.argument('properties') ?? { kind: 'object', entries: [], span };
  return viableOptions(properties).flatMap((option) => {
    if (option.kind === 'object') {
      return [buildRole(option, { origin: 'resource', span, label: labelOf(option, resource) })];
    }
    if (option.kind !== 'unknown') return [];
    return [
      unresolvedRole(resource, { span: option.span, reason: option.reason, input: option.input }),
    ];
  });
}

/** The known part of a name tells the turns of a loop apart. */
function labelOf(properties: ObjectValue, { label }: Resource): string {
  const [name] = viableOptions(nameOf(properties));
  const pieces = name?.kind === 'unknown' ? (name.pieces ?? []) : [];
  const known = textOfPieces(pieces, '\u2026');
  return /\p{L}/u.test(known) ? known : label;
}
