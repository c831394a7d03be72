import {
  field,
  foldKey,
  type ObjectValue,
  optionsOf,
  textField,
  type Value,
} from '../values/value.js';
import { hasList } from './blocks.js';
import { patternsOf, type Role } from './role.js';

export const ROLE_TYPE = /^Microsoft\.Authorization\/roleDefinitions(@|$)/i;
const DEPLOYMENT_TYPE = /^Microsoft\.Resources\/(deployments|templateSpecs)/i;
const RESOURCE_TYPE = /^Microsoft\.\w+\/[\w/]+(@|$)/i;
const FOREIGN_KEY = /^policyrule$|^denyassignments?$|^statements?$|^servicedelegations?$/;
const DELEGATED =
  /^Microsoft\.Network\/(virtualNetworks\/(read|subnets\/(\w+\/)?action)|networkInterfaces\/\*|publicIPAddresses\/(read|join\/action))$/i;
const BLOCK_KEY = /^((not)?(data)?actions|condition(version)?)$/;

/** Whether what stands under this folded key uses the word "actions" for something else. */
export function isForeignKey(key: string): boolean {
  return FOREIGN_KEY.test(key);
}

/** Whether an object, with all that it holds, is something other than a role definition. */
export function isForeign(object: ObjectValue): boolean {
  // The Azure CLI ignores keys that it does not know, so no extra key may hide a whole role.
  if (field(object, 'assignablescopes') && hasList(object)) return false;
  const type = textField(object, 'type') ?? '';
  if (RESOURCE_TYPE.test(type)) return !ROLE_TYPE.test(type) && !DEPLOYMENT_TYPE.test(type);
  if (field(object, 'assignablescopes')) return false;
  if (field(object, 'denyassignmentname') || isRecording(object)) return true;
  if (!hasList(object)) return false;
  // An AWS statement has an effect. A subnet's delegation is named for a resource type.
  const service = textField(object, 'servicename') ?? textField(object, 'name') ?? '';
  return field(object, 'effect') !== undefined || /^[A-Z]\w*(\.\w+)+\/\w+$/.test(service);
}

/** A request that a test once made, as the Azure SDKs' test proxy or VCR keeps it. */
function isRecording(object: ObjectValue): boolean {
  const has = (key: string): boolean => field(object, key) !== undefined;
  return (has('requesturi') && has('statuscode')) || (has('request') && has('response'));
}

/** A subnet's delegation in a shape of its author's own: it lists only what delegations do. */
export function isDelegation(role: Role, path: string): boolean {
  const patterns = patternsOf(role);
  const usual = patterns.every(({ text }) => DELEGATED.test(text));
  if (/delegation/i.test(path)) return usual || !/role/i.test(path);
  return usual && !/role/i.test(`${path} ${role.name}`);
}

/** An entry of what the permissions API returns: a block that a caller holds, and no more. */
export function isBareBlock({ entries }: ObjectValue): boolean {
  return entries.every(({ key }) => BLOCK_KEY.test(foldKey(key)));
}

/** Cosmos DB and Managed HSM each have roles of their own, in the same shape as Azure's. */
export function isLocalRole(role: Role, object: ObjectValue): boolean {
  const data = role.blocks.flatMap((block) => block.dataActions);
  if (data.length === 0 || role.blocks.some((block) => block.actions.length > 0)) return false;
  const all = (prefix: RegExp): boolean => data.every(({ text }) => prefix.test(text));
  if (!all(/^Microsoft\.(DocumentDB\/databaseAccounts|KeyVault\/managedHsm)\//i)) return false;
  // Their operations in a role that goes to Azure itself are a mistake, and worth a finding.
  const azure = (scope: Value): boolean =>
    scope.kind === 'string' &&
    /^\/(subscriptions|providers)\//i.test(scope.value) &&
    !/\/(databaseAccounts|managedHSMs)\//i.test(scope.value);
  const scopes = optionsOf(field(object, 'assignablescopes'));
  return !scopes.some((list) => list.kind === 'list' && list.items.some(azure));
}
