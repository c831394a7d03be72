import facts from '../../rules/needs.json' with { type: 'json' };
import type { Resource } from '../resources/resource.js';
import { optionsOf, type Value } from '../values/value.js';
import { azureTypeOf } from './azure-type.js';
import { linkedDemands } from './links.js';
import { type Demand, demands } from './need.js';
import { targetOf } from './references.js';

export const OF_EVERY_DEPLOYMENT = demands('', facts.deployment, 'a template is deployed');

const ONLY_TYPE_WITH: Record<string, string | undefined> = {
  listaccountsas: 'Microsoft.Storage/storageAccounts',
  listservicesas: 'Microsoft.Storage/storageAccounts',
};

export function demandsOfArm(resource: Resource): Demand[] {
  if (resource.kind === 'unseen-module') return [{ uncovered: outOfReach(resource) }];
  if (resource.kind === 'command') return demandsOfCall(resource);
  if (/^Microsoft\.Graph\//i.test(resource.type)) return [{ elsewhere: resource.type }];
  const type = azureTypeOf(resource);
  if (!type)
    return [{ uncovered: `${resource.type || 'its type'} is not known as one of Azure's` }];
  if (resource.kind === 'existing') return demands(type, ['read'], 'it is looked up');
  const named = (): [string, Value | undefined][] =>
    ['properties', 'identity'].map((name) => [name, resource.argument(name)]);
  return [
    { operation: `${type}/write`, reason: 'it is deployed', essential: true },
    ...demands(type, ['read'], 'it is deployed'),
    ...linkedDemands(type, named),
  ];
}

export function outOfReach({ type }: Resource): string {
  return `${type ? `the module ${type}` : 'its template'} is out of reach`;
}

/** `listKeys()` and its kin are actions of the resource, under the function's own name. */
function demandsOfCall(call: Resource): Demand[] {
  const reason = `${call.type}() is called`;
  if (call.type === 'getSecret')
    return demands('Microsoft.KeyVault/vaults', ['deploy/action'], reason);
  return optionsOf(call.argument('resource')).map((option): Demand => {
    const id = option.kind === 'string' ? option.value : option.kind === 'unknown' && option;
    const type = (id && targetOf(id)) || ONLY_TYPE_WITH[call.type.toLowerCase()];
    if (!type) return { uncovered: `${reason} on a resource whose type is not known` };
    return { operation: `${type}/${call.type}/action`, reason, essential: true };
  });
}
