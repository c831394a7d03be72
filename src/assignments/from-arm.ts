import { entriesOf, itemsOf } from '../evaluator/collections.js';
import { choice, isOptional, present, unknown } from '../evaluator/values.js';
import type { Level, Resource } from '../resources/resource.js';
import { LIMITS } from '../values/limits.js';
import { optionsOf, type Value } from '../values/value.js';
import { deployedScope, scopeInArm } from './arm-scope.js';
import type { Assignment, Description, Scope } from './assignment.js';
import { buildAssignments } from './build.js';
import { describe, nameOfResource, statedOptions, withHoles } from './describe.js';
import { identityInText } from './role-reference.js';
import { isStated, memberNamed } from './stated.js';

const ASSIGNMENT_TYPE =
  /^Microsoft\.Authorization\/role(Assignments|(Assignment|Eligibility)ScheduleRequests)$|\/providers\/roleAssignments$/i;
/** The requests that take access away. */
const REMOVAL = /^(AdminRemove|SelfDeactivate)$/i;
/** Cosmos DB has assignments of its own, in the same words. */
const LOCAL_ASSIGNMENT = /(sql|cassandra|gremlin|table|mongo(db)?|data-?plane)-?role/i;
const ASSIGNMENT_LIST = /roleAssignments$/i;
const ROLE_KEYS = ['roleDefinitionIdOrName', 'roleDefinitionId', 'definition'];

/** What the `roleAssignments` of Azure's verified modules apply to. */
const MODULE_LEVELS: [RegExp, Level][] = [
  [/\bresources[/.]resource-?groups?\b/i, 'resource-group'],
  [/\bmanagement[/.]management-?groups?\b/i, 'management-group'],
  [/\bsub-vending\b/i, 'subscription'],
  [/\bavm\/res\//i, 'resource'],
];

const MOST_INPUTS = 50_000;

type Lookup = (key: string) => Value | undefined;

export function isAssignmentType(type: string): boolean {
  return ASSIGNMENT_TYPE.test(type);
}

/** What a resource of Bicep or a template assigns, or asks a module out of reach to assign. */
export function assignmentsInArm(resource: Resource): Assignment[] {
  if (resource.kind === 'unseen-module') {
    return LOCAL_ASSIGNMENT.test(resource.type)
      ? []
      : [...byAssigningModule(resource), ...byListsOf(resource)];
  }
  return resource.kind === 'deployed' && isAssignmentType(resource.type) ? declared(resource) : [];
}

function declared(resource: Resource): Assignment[] {
  const property = lookupIn(resource.argument('properties'));
  if (isAlways(property('requestType'), REMOVAL)) return [];
  return buildAssignments(resource, {
    role: onlyIds(property('roleDefinitionId')),
    roleWritten: resource.writtenAs?.('properties.roleDefinitionId'),
    principal: principalOf(property('principalId'), resource, 'properties.principalId'),
    scope: scopeInArm(resource, property('scope')),
    condition: property('condition'),
    eligible: /eligibility/i.test(resource.type) || undefined,
  });
}

/** A module that is given one role and one principal, as the registry's role-assignment ones are. */
function byAssigningModule(module: Resource): Assignment[] {
  const given = new Set(module.argumentNames().map((name) => name.toLowerCase()));
  const roleKey = ROLE_KEYS.slice(0, 2).find((key) => given.has(key.toLowerCase()));
  const input: Lookup = (key) => module.argument(key);
  if (!roleKey || !(input('principalId') ?? input('principalIds'))) return [];
  if (isAlways(input('requestType'), REMOVAL)) return [];
  const kind = lookupIn(input('pimRoleAssignmentType'))('roleAssignmentType');
  return principalsIn(input).flatMap((principal) =>
    buildAssignments(module, {
      role: input(roleKey),
      roleWritten: module.writtenAs?.(roleKey),
      principal: principalOf(principal, module, 'principalId'),
      scope: deployedScope(module, input),
      condition: input('condition'),
      eligible: isAlways(kind, /^eligible$/i) || undefined,
    }),
  );
}

/** The `roleAssignments` of a module, and those of the children that it is asked to make. */
function byListsOf(module: Resource): Assignment[] {
  const lists = listsAmong(module);
  return lists.flatMap(({ value, path }) =>
    itemsOf(value).flatMap((item, index) => {
      const entry = lookupIn(present(item));
      const role = ROLE_KEYS.map(entry).find(isStated);
      if (!role) return [];
      const key = [...path, index].join('.');
      const conditional = isOptional(item) || item.kind === 'unknown';
      return principalsIn(entry).flatMap((principal) =>
        buildAssignments(module, {
          role,
          principal: describe(
            principal,
            statedOptions(principal).length === 1 ? undefined : principal?.span,
          ),
          scope: scopeOfList(module, path, entry('relativeScope')),
          condition: entry('condition'),
          entry: { span: item.kind === 'unknown' ? module.span : item.span, key, conditional },
        }),
      );
    }),
  );
}

/** `path` leads from a module's inputs to the value, by keys and the names of children. */
interface Input {
  value: Value;
  path: string[];
}

/** The nearest first. Inputs can hold themselves, so past a limit the rest is one unknown list. */
function listsAmong(module: Resource): Input[] {
  const lists: Input[] = [];
  const inputs = module.argumentNames().flatMap((name): Input[] => {
    const value = module.argument(name);
    return value ? [{ value, path: [name] }] : [];
  });
  for (const input of inputs) {
    const key = input.path[input.path.length - 1];
    if (inputs.length > MOST_INPUTS || input.path.length > LIMITS.nesting) {
      return [...lists, { value: unknown('it is too large', module.span), path: [] }];
    }
    if (LOCAL_ASSIGNMENT.test(key)) continue;
    if (!ASSIGNMENT_LIST.test(key)) {
      for (const inner of inputsWithin(input)) inputs.push(inner);
      continue;
    }
    // `skipRoleAssignments` may be unknown too.
    const isList = optionsOf(input.value).some(({ kind }) => kind === 'list');
    if (isList || /^roleAssignments$/i.test(key)) lists.push(input);
  }
  return lists;
}

function inputsWithin({ value, path }: Input): Input[] {
  return optionsOf(value).flatMap((option) => {
    if (option.kind === 'object') {
      return entriesOf(option).map((entry) => ({ value: entry.value, path: [...path, entry.key] }));
    }
    if (option.kind !== 'list') return [];
    return itemsOf(option).flatMap((item, index) => {
      if (!optionsOf(item).some(({ kind }) => kind === 'object')) return [];
      const [name] = statedOptions(lookupIn(item)('name'));
      return [{ value: item, path: [...path, name ? withHoles(name) : `${index}`] }];
    });
  });
}

function scopeOfList(module: Resource, path: string[], relative: Value | undefined): Scope {
  const ownLevel = MODULE_LEVELS.find(([address]) => address.test(module.type))?.[1] ?? null;
  const isOwn = path.length === 1 && /^(pim)?roleAssignments$/i.test(path[0]);
  const steps = path.filter((step) => !/^(pim)?roleAssignments$/i.test(step));
  const within = statedOptions(relative).map(withHoles).join(' or ');
  const name = [nameOfResource(module), ...steps].join('.') + within;
  if (within) {
    const isGroup = /^\/resourceGroups\/[^/]+$/i.test(within);
    return { text: name, level: isGroup ? 'resource-group' : null };
  }
  return { text: name, level: isOwn || ownLevel === 'resource' ? ownLevel : null };
}

function principalsIn(lookup: Lookup): (Value | undefined)[] {
  const [one, several] = [lookup('principalId'), lookup('principalIds')];
  return isStated(one) || !isStated(several) ? [one] : itemsOf(several as Value).map(present);
}

/** A principal that another file passes in is named as it is written there, not by the parameter. */
function principalOf(value: Value | undefined, resource: Resource, argument: string): Description {
  const [only, ...others] = statedOptions(value);
  const isMade = only?.kind === 'unknown' && !only.failed && !only.input && others.length === 0;
  return describe(value, isMade ? undefined : resource.writtenAs?.(argument));
}

/** Azure takes only an id here, so a branch that gives a role's name is never the one deployed. */
function onlyIds(role: Value | undefined): Value | undefined {
  const options = statedOptions(role);
  const ids = options.filter(
    (option) => option.kind !== 'string' || identityInText(option.value).id,
  );
  return role && ids.length > 0 ? choice(ids, role.span) : role;
}

function lookupIn(object: Value | undefined): Lookup {
  return (key) => memberNamed(object, key);
}

function isAlways(value: Value | undefined, pattern: RegExp): boolean {
  const options = statedOptions(value);
  return options.length > 0 && options.every((o) => o.kind === 'string' && pattern.test(o.value));
}
