import type { Span } from '../../text/source.js';
import { type Origin, patternsOf, type Role } from '../role.js';
import { field, foldKey, type ObjectValue, optionsOf, textField, type Value } from '../value.js';
import { hasList } from './blocks.js';
import { buildRole, nameOf } from './build.js';

const ROLE_TYPE = /^Microsoft\.Authorization\/roleDefinitions(@|$)/i;
const DEPLOYMENT_TYPE = /^Microsoft\.Resources\/(deployments|templateSpecs)/i;
const RESOURCE_TYPE = /^Microsoft\.\w+\/[\w/]+(@|$)/i;
const OPERATION =
  /^\s*(?:[a-z]\w*\.[\w.]+\/\S|microsoft\.\w*\*|[\w.]*\*\S*\/(?:read|write|delete|action)\s*$)/i;
/** Keys whose contents reuse the word "actions" for something else. */
const FOREIGN_KEY = /^policyrule$|delegations?$|^denyassignments?$|^statement$/;
/** Cosmos DB and Managed HSM each have roles of their own, in the same shape. */
const LOCAL_RBAC = /^Microsoft\.(DocumentDB\/databaseAccounts|KeyVault\/managedHsm)\//i;
/** Keys that say where a value is, not what it is called. */
const WRAPPER_KEY = /^(properties|value|defaultvalue|default|spec|forprovider|body)$/;

interface Place {
  /** The nearest key that could name a role. */
  label: string;
  /** The start of the object that wraps this one. */
  span?: Span;
  /** Set where the surroundings say that this is a role definition. */
  declared?: Origin;
  /** Whether this is the document itself, or an entry of a listing. */
  top: boolean;
}

/** The Azure role definitions anywhere in a value, known by their content. */
export function findRoles(value: Value, label: string): Role[] {
  const roles: Role[] = [];
  search(value, { label, top: true }, roles);
  return roles;
}

function search(value: Value, place: Place, roles: Role[]): void {
  if (value.kind === 'choice') for (const option of value.options) search(option, place, roles);
  if (value.kind === 'list') for (const item of value.items) search(item, place, roles);
  if (value.kind !== 'object' || isForeign(value)) return;

  const declared = place.declared ?? declarationIn(value, place);
  const role = roleAt(value, { ...place, declared });
  if (role) {
    if (!isLocalRbac(role)) roles.push(role);
    return;
  }
  for (const { key, value: child } of value.entries) {
    if (child.kind === 'string' || child.kind === 'scalar') continue;
    const folded = foldKey(key);
    if (FOREIGN_KEY.test(folded)) continue;
    if (!WRAPPER_KEY.test(folded)) {
      const ansible = folded.endsWith('azurermroledefinition');
      search(child, { label: key, declared: ansible ? 'resource' : undefined, top: false }, roles);
    } else if (child.kind === 'list') {
      search(child, { label: place.label, top: place.top }, roles);
    } else {
      search(child, { ...place, span: place.span ?? value.span, declared }, roles);
    }
  }
}

function declarationIn(object: ObjectValue, place: Place): Origin | undefined {
  if (ROLE_TYPE.test(textField(object, 'type') ?? '')) return place.top ? 'document' : 'resource';
  const managed = textField(object, 'kind') === 'RoleDefinition';
  return managed && /azure/i.test(textField(object, 'apiversion') ?? '') ? 'resource' : undefined;
}

function roleAt(object: ObjectValue, place: Place): Role | undefined {
  const scoped = field(object, 'assignablescopes') !== undefined;
  const granting = hasList(object) || field(object, 'permissions') !== undefined;
  const named = nameOf(object) !== undefined;
  const marked = field(object, 'iscustom') !== undefined;
  if (!granting && !(scoped && named && place.top)) return undefined;

  const origin = place.declared ?? (place.top && (scoped || marked) ? 'document' : 'fragment');
  const role = buildRole(object, { origin, span: place.span ?? object.span, label: place.label });
  if (place.declared) return role;
  // A schema or a parameter list has these keys too, with objects under them.
  if (optionsOf(field(object, 'assignablescopes')).some((v) => v.kind === 'object'))
    return undefined;
  if (scoped && (named || role.blocks.length > 0)) return role;
  if (!granting || (!named && place.top && place.span === undefined && isPermissionsRow(object))) {
    return undefined;
  }
  const patterns = patternsOf(role);
  if (patterns.some(({ text }) => OPERATION.test(text))) return role;
  // Many systems grant "*"; only Azure does so beside these keys.
  const azureKeys = role.definition?.blocks.some(
    (block) => field(block, 'dataactions') ?? field(block, 'notactions'),
  );
  const starred = patterns.length > 0 && patterns.every(({ text }) => text.trim() === '*');
  const calledRole = marked || field(object, 'rolename') !== undefined || /role/i.test(place.label);
  return starred && !field(object, 'resources') && (azureKeys || (calledRole && named))
    ? role
    : undefined;
}

/** The permissions API lists what a caller holds: blocks, each on its own, in a page. */
function isPermissionsRow(object: ObjectValue): boolean {
  return /"value"\s*:\s*\[/.test(object.span.source.text.slice(0, 40));
}

function isForeign(object: ObjectValue): boolean {
  const type = textField(object, 'type') ?? '';
  if (RESOURCE_TYPE.test(type)) return !ROLE_TYPE.test(type) && !DEPLOYMENT_TYPE.test(type);
  if (field(object, 'denyassignmentname') || field(object, 'effect')) return true;
  // A subnet's delegation is named for a resource type, and lists the actions that it needs.
  const service = textField(object, 'servicename') ?? textField(object, 'name') ?? '';
  return (
    /^[A-Z][\w.]*\.\w+\/\w+$/.test(service) && hasList(object) && !field(object, 'assignablescopes')
  );
}

function isLocalRbac({ blocks }: Role): boolean {
  const data = blocks.flatMap((block) => block.dataActions);
  const controls = blocks.some((block) => block.actions.length > 0);
  return !controls && data.length > 0 && data.every(({ text }) => LOCAL_RBAC.test(text));
}
