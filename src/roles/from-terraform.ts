import { memberOf } from '../evaluator/access.js';
import { decode } from '../evaluator/decode.js';
import { mapOptions, record, text } from '../evaluator/values.js';
import type { Resource } from '../resources/resource.js';
import { textOf } from '../source/source.js';
import {
  field,
  isNull,
  type ObjectValue,
  optionsOf,
  type Referent,
  type Value,
  viableOptions,
} from '../values/value.js';
import { buildRole } from './build.js';
import { eachCase } from './cases.js';
import { findFragments } from './find.js';
import { type Receiver, rolesInHandedLists } from './handed-lists.js';
import { ROLE_TYPE } from './look-alikes.js';
import { instancesOf } from './namesakes.js';
import type { Role } from './role.js';

const AZURERM = 'azurerm_role_definition';
const AZAPI = /^azapi_(resource|update_resource|resource_action)$/;

/** Whether a resource of this Terraform type can define a role. */
export function canDefineRole(type: string): boolean {
  return type === AZURERM || AZAPI.test(type);
}

/** The roles that a Terraform resource defines: several where a condition picks its body. */
export function rolesInTerraform(resource: Resource): Role[] {
  if (resource.kind !== 'deployed' || !canDefineRole(resource.type)) return [];
  const { span } = resource;
  const label = resource.label.slice(resource.label.indexOf('.') + 1);
  const index = /\[.*/s.exec(label)?.[0];
  const variant = [resource.variant, index].filter(Boolean).join(', ') || undefined;
  const id = resource.argument(resource.type === AZURERM ? 'role_definition_id' : 'name');
  const instances = instancesOf(resource, id);
  return eachCase(resource, (inCase) => {
    const objects =
      resource.type === AZURERM ? [azurermRole(resource, inCase)] : azapiRoles(inCase);
    return objects.map((object) => ({
      ...buildRole(object, { origin: 'resource', span, label }),
      variant,
      instances,
    }));
  });
}

function azurermRole(resource: Resource, inCase: Resource): ObjectValue {
  const keys = ['name', 'description', 'scope', 'assignable_scopes'];
  const fields = Object.fromEntries(keys.map((key) => [key, resource.argument(key)]));
  return record({ ...fields, permissions: inCase.argument('permissions') }, resource.span);
}

function azapiRoles(resource: Resource): ObjectValue[] {
  const types = optionsOf(resource.argument('type'));
  const declared = types.some(isRoleType);
  // With a type that cannot be known, the body must show that this is a role.
  const shown =
    types.some(({ kind }) => kind === 'unknown') && /\broleName\b/i.test(textOf(resource.span));
  const properties = declared || shown ? azapiProperties(resource) : undefined;
  return viableOptions(properties).flatMap((option) => {
    if (option.kind === 'object') {
      const whole = declared && resource.type === 'azapi_resource';
      return whole || field(option, 'permissions') ? [option] : [];
    }
    const isGap = option.kind === 'unknown' && declared;
    return isGap ? [record({ permissions: option }, option.span)] : [];
  });
}

function isRoleType(type: Value): boolean {
  const [start] = type.kind === 'unknown' ? (type.pieces ?? []) : [type];
  return start?.kind === 'string' && ROLE_TYPE.test(start.value);
}

/** The `properties` of an AzAPI resource, whose body is an object or its JSON. */
export function azapiProperties(resource: Referent): Value | undefined {
  const written = resource.argument('body');
  if (!written) return undefined;
  const { span } = written;
  const body = mapOptions(written, (v) =>
    v.kind === 'object' || isNull(v) ? v : decode(v, 'json', v.span),
  );
  return memberOf(body, text('properties', span), { span, ignoresCase: true });
}

/** The roles that a module out of reach may make of its inputs. */
export function rolesHandedTo(receiver: Receiver, inputs: ObjectValue): Role[] {
  const shaped = findFragments(inputs, receiver.label).map((role) => ({ ...role, handedOn: true }));
  return [...shaped, ...rolesInHandedLists(inputs, receiver, shaped)];
}
