// The assignments that a module out of reach is asked to make. Azure's verified modules take them
// as `role_assignments`, for their own resource and, deeper in their inputs, for each of its parts.

import { type Turn, turnsOf } from '../evaluator/collections.js';
import { interpolate } from '../evaluator/strings.js';
import { text } from '../evaluator/values.js';
import type { Level, Resource } from '../resources/resource.js';
import { type Span, textOf } from '../source/source.js';
import { LIMITS } from '../values/limits.js';
import { optionsOf, type Value } from '../values/value.js';
import type { Assignment, Description, Scope } from './assignment.js';
import { buildAssignments, type Stated } from './build.js';
import { describe, expressionAt, withHoles } from './describe.js';
import { scopeOf } from './scope.js';
import { isStated, memberNamed } from './stated.js';

const ASSIGNMENTS = /(^|_)role_assignments(_azure_resource_manager)?$/;
/** Billing, Cosmos DB, Synapse and Entra ID have roles of their own. */
const OTHER_ROLES = /(^|_)(billing|sql|cosmos\w*|mongo\w*|synapse|app|entra(_id)?|directory)_role_/;
/** What is written out holds assignments only if it says so; a name or a file may hold anything. */
const MAY_HOLD_ASSIGNMENTS = /role_assignments|\b(local|var|each)\.|decode/;
const ROLE_KEYS = [
  'role_definition_id_or_name',
  'role_definition_name',
  'role_definition_id',
  'role_definition',
  'definition',
  'role_name',
  'role',
];
const PRINCIPAL_KEYS = ['principal_id', 'object_id', 'upn', 'display_name'];
/** The verified module for assignments names principals by their keys in its other inputs. */
const PRINCIPAL_LISTS = [
  'users',
  'groups',
  'app_registrations',
  'system_assigned_managed_identities',
  'user_assigned_managed_identities',
  'any_principals',
];
/** The modules and inputs that stand for something other than a resource. */
const CONTAINERS: [RegExp, Level][] = [
  [/management_?group/, 'management-group'],
  [/resource_?group/, 'resource-group'],
  [/subscription|(lz|sub)-vending/, 'subscription'],
];

type Grant = Pick<Stated, 'role' | 'scope' | 'condition'>;

/** An input, or a part of one, that lists assignments. */
interface Listing {
  /** The keys on the way to it, its own last. */
  path: string[];
  value: Value;
  /** The object that it is a part of. */
  owner?: Value;
  span: Span;
}

export function assignmentsInModuleInputs(module: Resource): Assignment[] {
  return module.argumentNames().flatMap((name) => {
    const span = module.writtenAs?.(name);
    if (span && !ASSIGNMENTS.test(name) && !mayHoldAssignments(span)) return [];
    const value = module.argument(name);
    const listings = value ? listingsIn({ path: [name], value, span: span ?? value.span }) : [];
    return listings.flatMap((listing) => assignmentsListed(listing, module));
  });
}

function mayHoldAssignments(span: Span): boolean {
  return span.source.text[span.start] !== '"' && MAY_HOLD_ASSIGNMENTS.test(textOf(span));
}

function listingsIn(part: Listing): Listing[] {
  const { path, value } = part;
  const name = path[path.length - 1];
  if (ASSIGNMENTS.test(name)) return OTHER_ROLES.test(name) ? [] : [part];
  if (path.length > LIMITS.moduleDepth) return [];
  return optionsOf(value)
    .filter(({ kind }) => kind === 'object' || kind === 'list')
    .flatMap((owner) =>
      turnsOf(owner).flatMap((turn) =>
        listingsIn({
          path: [...path, keyOf(turn)],
          value: turn.value,
          owner,
          span: turn.value.span,
        }),
      ),
    );
}

function keyOf({ key }: Turn): string {
  return 'value' in key ? `${key.value}` : '*';
}

function assignmentsListed(listing: Listing, module: Resource): Assignment[] {
  const { path, value, span } = listing;
  const turns = turnsOf(value).filter((turn) => isStated(turn.value));
  const isAzure = /azure/i.test(module.type);
  if (turns.length === 0) {
    // An input that is only passed on is empty until a caller fills it.
    const isOpen = path.length === 1 && optionsOf(value).some((option) => option.fromInput);
    const written = { text: expressionAt(span), unknown: true };
    const entry = { span, key: path[0], conditional: true, switchedOff: true };
    const stated = { role: undefined, principal: written, scope: ownScope(listing, module), entry };
    return isOpen && isAzure ? buildAssignments(module, stated) : [];
  }
  return turns.flatMap((turn) => {
    if (!isAzure && !firstOf(turn.value, ROLE_KEYS.slice(0, 3))?.kind.match(/string|choice/))
      return [];
    const key = [...path, keyOf(turn)].join('.');
    const entry = { span: startOf(turn, span), key, conditional: !turn.certain };
    const own: Grant = {
      role: roleOf(turn.value, module),
      scope: scopeOfEntry(turn.value, listing, module),
      condition: firstOf(turn.value, ['condition']),
    };
    const grants = own.role ? [own] : grantsUnder(turn.value, own);
    return principalsOf(turn.value).flatMap((principal) =>
      grants.flatMap((grant) => buildAssignments(module, { ...grant, principal, entry })),
    );
  });
}

/** Some modules take an entry for each principal, with its `roles` and the `scopes` of each. */
function grantsUnder(entry: Value, own: Grant): Grant[] {
  const roles = firstOf(entry, ['roles']);
  if (!roles) return [own];
  return turnsOf(roles).flatMap(({ key, value }) => {
    const isNamed = value.kind !== 'object';
    const role = isNamed ? value : (firstOf(value, ROLE_KEYS) ?? key);
    const listed = isNamed ? undefined : firstOf(value, ['scopes']);
    const scopes = (listed ? turnsOf(listed) : []).map(({ value: scope }) =>
      scopeOf(scope.kind === 'object' ? firstOf(scope, ['id']) : scope),
    );
    const condition = isNamed ? own.condition : firstOf(value, ['condition']);
    return (scopes.length > 0 ? scopes : [own.scope]).map((scope) => ({ role, scope, condition }));
  });
}

/** An entry that is written out is placed there, and an unknown one where it is passed. */
function startOf({ value }: Turn, passed: Span): Span {
  return value.kind === 'object' ? value.span : passed;
}

/** The first of these members that is stated. */
function firstOf(owner: Value | undefined, keys: string[]): Value | undefined {
  return keys.map((key) => memberNamed(owner, key, { ignoresCase: false })).find(isStated);
}

function roleOf(entry: Value, module: Resource): Value | undefined {
  const key = firstOf(entry, ['role_definition']);
  const listed =
    key?.kind === 'string' && firstOf(module.argument('role_definitions'), [key.value]);
  return firstOf(listed || undefined, ['name', 'id']) ?? firstOf(entry, ROLE_KEYS);
}

function principalsOf(entry: Value): Description[] {
  const one = firstOf(entry, PRINCIPAL_KEYS);
  const named = (one ? [] : [...PRINCIPAL_LISTS, 'principal_ids']).flatMap((key) => {
    const all = firstOf(entry, [key]);
    return all ? turnsOf(all).map(({ value }) => describe(value)) : [];
  });
  return named.length > 0 ? named : [describe(one)];
}

function scopeOfEntry(entry: Value, listing: Listing, module: Resource): Scope {
  const own = ownScope(listing, module);
  if (entry.kind === 'unknown') return own;
  const stated = firstOf(entry, ['scope']) ?? firstOf(listing.owner, ['scope']);
  if (stated) return scopeOf(stated);
  const group = firstOf(entry, ['management_group_name']);
  if (group) return { ...describe(group), level: 'management-group' };
  // The modules that vend subscriptions take a path within the new one, or one of its groups.
  const key = firstOf(entry, ['resource_group_scope_key']);
  if (key)
    return { text: `${own.text}.resource_groups.${withHoles(key)}`, level: 'resource-group' };
  const relative = firstOf(entry, ['relative_scope']);
  if (!relative) return own;
  const { level } = scopeOf(
    interpolate([text('/subscriptions/x', entry.span), relative], entry.span),
  );
  return { text: own.text + withHoles(relative), level };
}

/** The module's own resource, or the part of it under whose key the listing stands. */
function ownScope({ path }: Listing, { address, type }: Resource): Scope {
  const part = [...path.slice(0, -1), path[path.length - 1].replace(ASSIGNMENTS, '')].filter(
    Boolean,
  );
  const container = CONTAINERS.find(([name]) => name.test(part[0] ?? type))?.[1];
  const level = container ?? (/avm-res-(?!authorization)/.test(type) ? 'resource' : null);
  return { text: [address, ...part].join('.'), level };
}
