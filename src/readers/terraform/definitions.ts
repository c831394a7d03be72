import { memberOf } from '../../evaluator/access.js';
import { decode } from '../../evaluator/decode.js';
import type { Scope } from '../../evaluator/scope.js';
import { mapOptions, record, text } from '../../evaluator/values.js';
import { buildRole } from '../../roles/build.js';
import { eachCase } from '../../roles/cases.js';
import { ROLE_TYPE } from '../../roles/look-alikes.js';
import type { Role } from '../../roles/role.js';
import { type Source, textOf } from '../../source/source.js';
import {
  field,
  isNull,
  type ObjectValue,
  optionsOf,
  type Value,
  viableOptions,
} from '../../values/value.js';
import { blocksOf } from './declarations.js';
import { declaresRole, type Folders, mentions } from './folders.js';
import { argumentOf, type Instance } from './instances.js';
import type { Block } from './syntax/body.js';

const AZURERM = 'azurerm_role_definition';
const AZAPI = /^azapi_(resource|update_resource|resource_action)$/;

/** A module's resources of the kinds that can be roles. One that is broken is reported elsewhere. */
export function resourcesIn(folders: Folders, folder: string): Block[] {
  if (!folders.leadsToRole(folder)) return [];
  const worth = (source: Source): boolean =>
    declaresRole(source.text) || mentions(source, 'azapi_');
  return blocksOf(folders, folder, 'resource', worth).filter(
    ({ labels, broken }) =>
      !broken && labels.length === 2 && (labels[0] === AZURERM || AZAPI.test(labels[0])),
  );
}

/** An AzAPI resource's type is an expression, and where it is unknown the body decides. */
export function mayBeRole(block: Block, scope: Scope): boolean {
  if (block.labels[0] === AZURERM) return true;
  return optionsOf(argumentOf(block, 'type', scope)).some(
    (option) => option.kind === 'unknown' || isRoleType(option),
  );
}

function isRoleType(type: Value): boolean {
  const [start] = type.kind === 'unknown' ? (type.pieces ?? []) : [type];
  return start?.kind === 'string' && ROLE_TYPE.test(start.value);
}

/** The roles that one instance of a resource defines: several where a condition picks its body. */
export function rolesOf(block: Block, { scope, index }: Instance): Role[] {
  const { span, labels } = block;
  const declaration = { origin: 'resource' as const, span, label: labels[1] + index };
  return eachCase(scope, (inCase) => {
    const objects =
      labels[0] === AZURERM ? [azurermRole(block, scope, inCase)] : azapiRoles(block, inCase);
    return objects.map((object) => buildRole(object, declaration));
  });
}

function azurermRole(block: Block, scope: Scope, inCase: Scope): ObjectValue {
  const keys = ['name', 'description', 'assignable_scopes'];
  const fields = Object.fromEntries(keys.map((key) => [key, argumentOf(block, key, scope)]));
  return record({ ...fields, permissions: argumentOf(block, 'permissions', inCase) }, block.span);
}

function azapiRoles(block: Block, scope: Scope): ObjectValue[] {
  const types = optionsOf(argumentOf(block, 'type', scope));
  const declared = types.some(isRoleType);
  // With a type that cannot be known, the body must show that this is a role.
  const shown =
    types.some(({ kind }) => kind === 'unknown') && /\broleName\b/i.test(textOf(block.span));
  const written = declared || shown ? argumentOf(block, 'body', scope) : undefined;
  if (!written) return [];
  const { span } = written;
  const body = mapOptions(written, (v) =>
    v.kind === 'object' || isNull(v) ? v : decode(v, 'json', v.span),
  );
  const properties = memberOf(body, text('properties', span), { span, ignoresCase: true });
  return viableOptions(properties).flatMap((option) => {
    if (option.kind === 'object') {
      const whole = declared && block.labels[0] === 'azapi_resource';
      return whole || field(option, 'permissions') ? [option] : [];
    }
    return option.kind === 'unknown' && declared ? [record({ permissions: option }, span)] : [];
  });
}
