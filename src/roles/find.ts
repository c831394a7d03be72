import type { Span } from '../source/source.js';
import { LIMITS } from '../values/limits.js';
import {
  field,
  foldKey,
  type ObjectValue,
  optionsOf,
  textField,
  type Value,
} from '../values/value.js';
import { hasList } from './blocks.js';
import { buildRole, nameOf } from './build.js';
import {
  isBareBlock,
  isDelegation,
  isForeign,
  isForeignKey,
  isLocalRole,
  ROLE_TYPE,
} from './look-alikes.js';
import { type Origin, patternsOf, type Role } from './role.js';

const OPERATION =
  /^\s*(?:microsoft\.[\w.]*[/*]|(?:[a-z]\w*\.[\w.]+\/|[\w.]*\*)(?:\S*\/)?(?:read|write|delete|action)\s*$)/i;
/** Keys that say where a value is, not what it is called. */
const WRAPPER_KEY = /^(properties|value|defaultvalue|default|spec|(for|init)provider|body)$/;

interface Place {
  /** The nearest key that could name a role. */
  label: string;
  /** The last few keys on the way here. */
  path: string;
  /** The start of the object that wraps this one. */
  span?: Span;
  /** Set where the surroundings say that this is a role definition. */
  declared?: Origin;
  /** Whether this is the document itself, or an entry of a listing. */
  top: boolean;
  /** Whether this is an entry of a `{"value": […]}` page. */
  paged?: boolean;
}

/** The Azure role definitions anywhere in a document, known by their content. */
export function findRoles(value: Value, label: string): Role[] {
  const roles: Role[] = [];
  search(value, { label, path: label, top: true }, roles);
  return roles;
}

/** As `findRoles`, in data that something else will turn into a definition. */
export function findFragments(value: Value, label: string): Role[] {
  const roles: Role[] = [];
  search(value, { label, path: label, top: false }, roles);
  return roles;
}

function search(value: Value, place: Place, roles: Role[], depth: number = 0): void {
  // Only deferred entries that form a cycle lead this deep.
  if (depth > 3 * LIMITS.nesting) return;
  if (value.kind === 'object') searchObject(value, place, roles, depth);
  else for (const inner of valuesIn(value)) search(inner, place, roles, depth + 1);
}

function valuesIn(value: Exclude<Value, ObjectValue>): Value[] {
  if (value.kind === 'choice') return value.options;
  if (value.kind === 'list') return value.items;
  if (value.kind === 'scalar' || !(value.pieces || value.encoded)) return [];
  return (value.pieces ?? [value]).flatMap(({ encoded }) => encoded ?? []);
}

function searchObject(value: ObjectValue, place: Place, roles: Role[], depth: number): void {
  if (isForeign(value)) return;
  if (textField(value, 'kind') === 'AzureProviderSpec') {
    roles.push(...requestedRoles(value, place));
    return;
  }
  const declared = place.declared ?? declarationIn(value, place);
  const here = declared === place.declared ? place : { ...place, declared };
  const granting = hasList(value) || field(value, 'permissions') !== undefined;
  const role = granting ? roleAt(value, here) : undefined;
  if (role && (role.origin === 'resource' || !isLocalRole(role, value))) roles.push(role);

  const before = roles.length;
  for (const { key, value: child } of value.entries) {
    if (child.kind === 'scalar' || (child.kind === 'string' && !child.pieces && !child.encoded))
      continue;
    const folded = foldKey(key);
    if (isForeignKey(folded) || (role && folded === 'permissions')) continue;
    search(child, placeBelow(child, key, value, here), roles, depth + 1);
  }
  // A definition that lacks its lists, or misspells them all, is still one.
  const listless = !granting && place.top && roles.length === before;
  if (listless && isScoped(value) && nameOf(value)) roles.push(build(value, here, 'document'));
}

/** OpenShift makes a custom role of the permissions that a `CredentialsRequest` lists. */
function requestedRoles(spec: ObjectValue, place: Place): Role[] {
  const entries = spec.entries.flatMap((entry) => {
    const list = /^(data)?permissions$/.exec(foldKey(entry.key));
    return list ? { ...entry, key: `${list[1] ?? ''}actions` } : [];
  });
  const label = place.path.split(' ')[0];
  return entries.length > 0 ? [build({ ...spec, entries }, { ...place, label }, 'fragment')] : [];
}

function placeBelow(child: Value, key: string, parent: ObjectValue, place: Place): Place {
  const folded = foldKey(key);
  const { label, path, top } = place;
  if (!WRAPPER_KEY.test(folded)) {
    const declared = folded.endsWith('azurermroledefinition') ? 'resource' : undefined;
    const name = declared && textField(parent, 'name');
    return {
      label: name || key || label,
      path: `${path.slice(-100)} ${key}`,
      declared,
      top: false,
    };
  }
  if (child.kind === 'list') return { label, path, top, paged: top && folded === 'value' };
  return { ...place, span: place.span ?? parent.span };
}

function declarationIn(object: ObjectValue, place: Place): Origin | undefined {
  if (ROLE_TYPE.test(textField(object, 'type') ?? '')) return place.top ? 'document' : 'resource';
  const managed = textField(object, 'kind') === 'RoleDefinition';
  return managed && /azure/i.test(textField(object, 'apiversion') ?? '') ? 'resource' : undefined;
}

/** A schema or a parameter list has this key too, with an object under it. */
function isScoped(object: ObjectValue): boolean {
  const scopes = optionsOf(field(object, 'assignablescopes'));
  return scopes.some((value) => value.kind !== 'object');
}

function build(object: ObjectValue, place: Place, origin: Origin): Role {
  const span = place.span ?? object.span;
  return buildRole(object, { origin: place.declared ?? origin, span, label: place.label });
}

function roleAt(object: ObjectValue, place: Place): Role | undefined {
  const scoped = isScoped(object);
  const named = nameOf(object) !== undefined;
  const marked = field(object, 'iscustom')?.kind === 'scalar';
  // Azure never writes `assignable_scopes`, so some other tool reads this file first.
  const reshaped = object.entries.some(({ key }) => /^assignable[-_]/i.test(key));
  const whole = place.top && (marked || (scoped && !reshaped));
  const role = build(object, place, whole ? 'document' : 'fragment');
  if (place.declared || (scoped && (named || role.blocks.length > 0))) return role;
  if (place.paged && isBareBlock(object)) return undefined;

  const patterns = patternsOf(role);
  // Many systems have actions; only Azure has them beside these keys.
  const azureKeys = role.definition?.blocks.some(
    (block) => field(block, 'dataactions') ?? field(block, 'notactions'),
  );
  const calledRole = marked || field(object, 'rolename') !== undefined;
  if (patterns.some(({ text }) => OPERATION.test(text))) {
    return azureKeys || calledRole || !isDelegation(role, place.path) ? role : undefined;
  }
  const starred = patterns.length > 0 && patterns.every(({ text }) => text.trim() === '*');
  const likely = azureKeys || (named && (calledRole || /role/i.test(place.label)));
  return starred && likely && !field(object, 'resources') ? role : undefined;
}
