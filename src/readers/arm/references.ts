// Values that stand for a resource or a scope, and the functions that make them.

import { describe } from '../../assignments/describe.js';
import { evaluate } from '../../evaluator/evaluate.js';
import type { Builtin, Call, Expression, Scope } from '../../evaluator/model.js';
import { interpolate } from '../../evaluator/strings.js';
import { mapOptions, record, text, unknown } from '../../evaluator/values.js';
import type { Level, Resource } from '../../resources/resource.js';
import { ROLE_TYPE } from '../../roles/look-alikes.js';
import { type Span, textOf } from '../../source/source.js';
import type { Workspace } from '../../source/workspace.js';
import { optionsOf, type Referent, type UnknownValue, type Value } from '../../values/value.js';
import { deploymentKeyOf, referenceTo } from './calls.js';
import { byName, named } from './naming.js';
import { builtInProperties, ID_START, roleIdOf } from './role-ids.js';
import type { Module } from './template.js';

/** A resource that a function names, and no declaration. */
type Named = Referent & Pick<Resource, 'knownAs'>;

export type Place = NonNullable<Resource['deployedTo']>;

const FROM_RESOURCE = 'it comes from a deployed resource';

/** By the lower-case name of the function that refers to one. */
const CONTAINERS = new Map<string, { type: string; level: Level }>([
  ['tenant', { type: 'Microsoft.Resources/tenants', level: 'root' }],
  ['managementgroup', { type: 'Microsoft.Management/managementGroups', level: 'management-group' }],
  ['subscription', { type: 'Microsoft.Resources/subscriptions', level: 'subscription' }],
  ['resourcegroup', { type: 'Microsoft.Resources/resourceGroups', level: 'resource-group' }],
]);
/** What the function that refers to one of those takes. */
const NAME_KEY = /^(name|subscriptionId)$/i;
const ID_FUNCTION = /^(subscription|managementgroup|tenant|extension)?resourceid$/;
const RESOURCE_TYPE = /^\/?\w+\.[\w.]+\/\w[\w/]*$/;

export function referenceToResource(resource: Referent, path: string[], span: Span): UnknownValue {
  return { ...unknown(FROM_RESOURCE, span), refersTo: { resource, path } };
}

/** `resource.name`, `resource.id` and so on. Some are known before deployment. */
export function attributeOf(
  resource: Referent,
  key: string,
  span: Span,
  workspace: Workspace,
): Value {
  const reference = referenceToResource(resource, [key], span);
  const attribute = key.toLowerCase();
  const isRole = ROLE_TYPE.test(resource.type);
  if (isRole && resource.kind === 'deployed') {
    // Both the id and the name must lead back to the declaration, even where they are known.
    const pieces = [text(ID_START, span), reference];
    return attribute === 'id' ? { ...reference, pieces } : reference;
  }
  const name = attribute === 'name' || isRole ? resource.argument('name') : undefined;
  if (!name) return reference;
  if (attribute === 'name')
    return mapOptions(name, (each) => (each.kind === 'string' || isRole ? each : reference));
  if (attribute === 'id') return roleIdOf(name, span);
  if (attribute !== 'properties') return reference;
  return mapOptions(name, (each) => builtInProperties(each, span, workspace) ?? reference);
}

/** The function of this name that refers to a resource or a scope, if there is one. */
export function referenceFunction(
  written: string,
  definitionNamedBy: (call: Call) => Referent | undefined,
  place: () => Place | undefined,
): Builtin | undefined {
  const name = written.toLowerCase().replace(/^(az|sys)\./, '');
  const referring = (resource: Referent | undefined, path: string[], { span }: Call): Value => {
    const value = unknown(`the result of ${written}() is not known before deployment`, span);
    return resource ? { ...value, refersTo: { resource, path } } : value;
  };
  if (name === 'reference') return stateOf;
  if (name === 'guid') return (call) => referring(definitionNamedBy(call), ['name'], call);
  if (CONTAINERS.has(name)) return (call) => referring(container(name, call, place), [], call);
  if (!ID_FUNCTION.test(name)) return undefined;
  return (call) => {
    const resource = identified(call);
    const role = resource && ROLE_TYPE.test(resource.type) && resource.argument('name');
    return role ? roleIdOf(role, call.span) : referring(resource, ['id'], call);
  };
}

/** `resourceGroup('logs')`, or with no arguments the one that is deployed to. */
function container(name: string, call: Call, place: () => Place | undefined): Named {
  const { type } = CONTAINERS.get(name) as { type: string };
  const count = call.expressions.length;
  // `resourceGroup(logs.name)` is `logs`.
  const given = count === 0 ? place()?.scope : call.arg(count - 1);
  const [current, ...others] = optionsOf(given);
  const same =
    current?.kind === 'unknown' && others.length === 0 ? current.refersTo?.resource : undefined;
  if (same?.type.toLowerCase() === type.toLowerCase()) return same;
  const own = (): Value | undefined => (count > 0 ? call.arg(count - 1) : undefined);
  const knownAs = named(type, () => (count > 0 ? describe(own()).text : textOf(call.span)));
  const attribute = (key: string): Value | undefined => (NAME_KEY.test(key) ? own() : undefined);
  return { ...lookedUp(type, call.span, own), knownAs, attribute };
}

/** `resourceId()` and its kin take a type and its names, after any that say where it is. */
function identified(call: Call): Referent | undefined {
  const { span, expressions } = call;
  for (const index of expressions.keys()) {
    const type = call.arg(index);
    if (type.kind !== 'string' || !RESOURCE_TYPE.test(type.value)) continue;
    return lookedUp(type.value.replace(/^\/|\/$/g, ''), span, () => {
      const names = call.args.slice(index + 1);
      const parts = names.flatMap((name, i) => (i > 0 ? [text('/', span), name] : [name]));
      return names.length === 1 ? names[0] : interpolate(parts, span);
    });
  }
  return undefined;
}

function lookedUp(type: string, span: Span, name: () => Value | undefined): Named {
  const argument = (key: string): Value | undefined => (key === 'name' ? name() : undefined);
  const knownAs = named(type, () => byName(type, name()));
  return { kind: 'existing', type, label: textOf(span), span, argument, knownAs };
}

function stateOf(call: Call): Value {
  const { span, scope, expressions } = call;
  const path = expressions.length > 2 ? [] : ['properties'];
  return mapOptions(call.arg(0), (given) => {
    const builtIn =
      given.kind === 'string' &&
      given.value.includes('/') &&
      builtInProperties(given, span, scope.workspace);
    if (builtIn) return path.length > 0 ? builtIn : record({ properties: builtIn }, span);
    const resource = resourceMeantBy(given, expressions[0] as Expression, scope, span);
    return resource ? referenceToResource(resource, path, span) : unknown(FROM_RESOURCE, span);
  });
}

/** `reference()` and `listKeys()` take an id, or the name or symbol of a resource of the same template. */
export function resourceMeantBy(
  given: Value,
  written: Expression,
  scope: Scope,
  span: Span,
): Referent | undefined {
  if (given.kind === 'unknown' && given.refersTo) return given.refersTo.resource;
  const key = given.kind === 'string' ? given.value : deploymentKeyOf(written);
  const [, symbol = key, index] = /^(.+)\[(\d+)\]$/.exec(key) ?? [];
  const name: Expression = { kind: 'name', name: referenceTo('reference', symbol), span };
  const turn: Expression = { kind: 'value', value: text(index, span), span };
  const found = evaluate(index ? { kind: 'access', target: name, key: turn, span } : name, scope);
  return found.kind === 'unknown' ? found.refersTo?.resource : undefined;
}

/** Where a module is deployed, if it names a scope that tells. */
export function placeOfModule(module: Module, scope: Scope): Place | undefined {
  const written = module.scope?.();
  if (!written) return undefined;
  const value = evaluate(written, scope);
  const levels = optionsOf(value).map(levelOf);
  // Only these two are named by an id, and a module cannot be deployed to anything else.
  return { level: levels.find(Boolean) ?? 'management-group', scope: value };
}

function levelOf(scope: Value): Level | undefined {
  if (scope.kind === 'string') return scope.value === '/' ? 'root' : undefined;
  const type = scope.kind === 'unknown' && scope.refersTo?.resource.type.toLowerCase();
  return [...CONTAINERS.values()].find((each) => each.type.toLowerCase() === type)?.level;
}
