import type { Resource } from '../resources/resource.js';
import type { Value } from '../values/value.js';
import type { Assignment } from './assignment.js';
import { buildAssignments } from './build.js';
import { describe, statedOptions } from './describe.js';
import { identityInText } from './role-reference.js';
import { scopeOf } from './scope.js';

/** The names that the Azure CLI, PowerShell and the REST API give a principal, the plainest first. */
const PRINCIPAL = ['principalName', 'signInName', 'displayName', 'principalId', 'objectId'];

/** One item of a listing of what is assigned today, such as `az role assignment list` prints. */
export function assignmentsInExport(resource: Resource): Assignment[] {
  const firstOf = (...names: string[]): Value | undefined =>
    names.map((name) => resource.argument(name)).find((value) => statedOptions(value).length > 0);
  const roleId = firstOf('roleDefinitionId');
  const { id } = roleId?.kind === 'string' ? identityInText(roleId.value) : { id: undefined };
  return buildAssignments(resource, {
    role: firstOf('roleDefinitionName', 'roleDefinitionId'),
    principal: describe(firstOf(...PRINCIPAL)),
    scope: scopeOf(firstOf('scope')),
    condition: firstOf('condition'),
  }).map((assignment) => ({ ...assignment, role: { ...assignment.role, id } }));
}
