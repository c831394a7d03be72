import { interpolate } from '../evaluator/strings.js';
import { choice, text } from '../evaluator/values.js';
import type { Resource } from '../resources/resource.js';
import { azapiProperties } from '../roles/from-terraform.js';
import { textOf } from '../source/source.js';
import { type Value, viableOptions } from '../values/value.js';
import type { Assignment, Scope } from './assignment.js';
import { typeOf } from './azure-type.js';
import { buildAssignments } from './build.js';
import { describe } from './describe.js';
import { assignmentsInModuleInputs } from './from-terraform-module.js';
import { scopeOf } from './scope.js';
import { isStated, memberNamed } from './stated.js';

const AZURERM = /^azurerm_(pim_(active|eligible)_|marketplace_)?role_assignment$/;
const AZAPI = /^azapi_resource(_action)?$/;
/** Azure's own types, which AzAPI takes as an argument. */
export const ASSIGNMENT_TYPE =
  /^Microsoft\.Authorization\/role(Assignments|(Assignment|Eligibility)ScheduleRequests)(@|$)/i;
export const ROLE_ARGUMENTS = ['role_definition_name', 'role_definition_id'];

const MARKETPLACE: Scope = { text: '/providers/Microsoft.Marketplace', level: 'resource' };

/** Whether a resource of this Terraform type can assign a role. */
export function canAssignRole(type: string): boolean {
  return AZURERM.test(type) || AZAPI.test(type);
}

export function assignmentsInTerraform(resource: Resource): Assignment[] {
  const { kind, type } = resource;
  if (kind === 'unseen-module') return assignmentsInModuleInputs(resource);
  if (kind !== 'deployed' || !canAssignRole(type)) return [];
  return AZURERM.test(type) ? azurermAssignments(resource) : azapiAssignments(resource);
}

function azurermAssignments(resource: Resource): Assignment[] {
  const { type, span } = resource;
  const written = (name: string) => resource.writtenAs?.(name);
  const stated = ROLE_ARGUMENTS.flatMap((name) => {
    const value = resource.argument(name);
    return value && isStated(value) ? [{ name, value }] : [];
  });
  // Only one of the two may be set, so one that surely is rules out the other.
  const sure = stated.find(({ value }) => isSurelyText(value));
  const roles = sure ? [sure] : stated;
  const values = roles.map(({ value }) => value);
  return buildAssignments(resource, {
    role: values.length > 0 ? choice(values, span) : undefined,
    roleWritten: roles[0] && written(roles[0].name),
    principal: describe(resource.argument('principal_id'), written('principal_id')),
    scope: type.includes('marketplace')
      ? MARKETPLACE
      : scopeOf(resource.argument('scope'), written('scope')),
    condition: resource.argument('condition'),
    eligible: type.includes('eligible') || undefined,
  });
}

function isSurelyText(value: Value): boolean {
  return viableOptions(value).every((option) => option.kind === 'string' && option.value !== '');
}

function azapiAssignments(resource: Resource): Assignment[] {
  const helper = helperOf(resource);
  if (helper) {
    const scope = scopeOf(resource.argument('parent_id'), resource.writtenAs?.('parent_id'));
    return assignmentsInModuleInputs(helper).map((each) => ({
      ...each,
      span: resource.span,
      scope,
    }));
  }
  const type = typeOf(resource);
  if (!ASSIGNMENT_TYPE.test(type)) return [];
  const isAction = resource.type === 'azapi_resource_action';
  if (isAction && !says(resource.argument('method'), /^put$/i)) return [];
  const properties = azapiProperties(resource);
  const property = (name: string): Value | undefined => memberNamed(properties, name);
  if (says(property('requestType'), /remove|deactivate/i)) return [];
  return buildAssignments(resource, {
    role: property('roleDefinitionId'),
    principal: describe(property('principalId')),
    scope: isAction
      ? scopeOfAssignmentId(resource.argument('resource_id'))
      : scopeOf(resource.argument('parent_id'), resource.writtenAs?.('parent_id')),
    condition: property('condition'),
    eligible: type.includes('eligibility') || undefined,
  });
}

/** The verified module that turns a `role_assignments` input into this AzAPI resource's body. */
export function helperOf(resource: Resource): Resource | undefined {
  const written = resource.type === 'azapi_resource' ? resource.writtenAs?.('body') : undefined;
  const body =
    written && textOf(written).startsWith('each.') ? resource.argument('body') : undefined;
  const source = body?.kind === 'unknown' ? body.refersTo : undefined;
  return source?.path.includes('role_assignments_azapi')
    ? (source.resource as Resource)
    : undefined;
}

function says(value: Value | undefined, words: RegExp): boolean {
  return value?.kind === 'string' && words.test(value.value);
}

/** An assignment's id starts with that of its scope. */
function scopeOfAssignmentId(id: Value | undefined): Scope {
  if (id?.kind !== 'string' && id?.kind !== 'unknown') return scopeOf(id);
  const pieces = id.kind === 'unknown' ? (id.pieces ?? [id]) : [id];
  const before = pieces.map((piece) =>
    piece.kind === 'string' ? piece.value.split(/\/providers\/Microsoft\.Authorization\//i) : [],
  );
  const last = before.findIndex((parts) => parts.length > 1);
  if (last < 0) return { ...describe(id), level: null };
  return scopeOf(interpolate([...pieces.slice(0, last), text(before[last][0], id.span)], id.span));
}
