import type { Resource } from '../resources/resource.js';
import type { Value } from '../values/value.js';
import type { Assignment } from './assignment.js';
import { buildAssignments } from './build.js';
import { describe } from './describe.js';
import { identityInText } from './role-reference.js';
import { scopeOf } from './scope.js';
import { firstArgument } from './stated.js';

/** The names that the Azure CLI, PowerShell and the REST API give a principal, the plainest first. */
const PRINCIPAL = ['principalName', 'signInName', 'displayName', 'principalId', 'objectId'];

/** One item of a listing of what is assigned today, such as `az role assignment list` prints. */
export function assignmentsInExport(resource: Resource): Assignment[] {
  const firstOf = (...names: string[]): Value | undefined => firstArgument(resource, names);
  const roleId = firstOf('roleDefinitionId');
  const { id } = roleId?.kind === 'string' ? identityInText(roleId.value) : { id: undefined };
  return buildAssignments(resource, {
    role: firstOf('roleDefinitionName', 'roleDefinitionId'),
    principal: describe(firstOf(...PRINCIPAL)),
    scope: scopeOf(firstOf('scope')),
    condition: firstOf('condition'),
  }).map((assignment) => ({ ...assignment, role: { ...assignment.role, id } }));
}
