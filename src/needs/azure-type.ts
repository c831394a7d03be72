// Azure's type of a resource, as operations spell it.
import { typeOf } from '../assignments/azure-type.js';
import type { Referent } from '../values/value.js';
import { terraformType } from './terraform-types.js';

export function azureTypeOf(resource: Referent): string | undefined {
  if (resource.kind === 'unseen-module' || resource.kind === 'command') return undefined;
  if (resource.type.startsWith('azurerm_')) return terraformType(resource.type).type;
  const type = resource.type.startsWith('azapi_') ? typeOf(resource) : resource.type;
  if (!/^\w+(\.\w+)+(\/[\w-]+)+$/.test(type)) return undefined;
  return type
    .replace(/^.+\/providers\/(?=(\w+\.\w))/i, '')
    .replace(/^.+\/providers\/(roleAssignments|locks)$/i, 'Microsoft.Authorization/$1')
    .replace(/^.+\/providers\/(diagnosticSettings)$/i, 'Microsoft.Insights/$1')
    .replace(/^(Microsoft\.Resources)\/(resourceGroups)$/i, '$1/subscriptions/$2');
}

/** The type of the resource that an id names. Undefined for other text. */
export function typeOfId(id: string): string | undefined {
  if (/\s|:\/\//.test(id)) return undefined;
  const everyOther = (path: string): string[] => path.split('/').filter((_, at) => at % 2 === 0);
  const own = /^.*\/providers\/(\w+\.[\w.]+)\/(.+?)\/?$/i.exec(id);
  if (own) return [own[1], ...everyOther(own[2])].join('/');
  const isContainer = /^\/subscriptions\/[^/]+(\/resourceGroups\/[^/]+)?\/?$/i.test(id);
  return isContainer ? ['Microsoft.Resources', ...everyOther(id.slice(1))].join('/') : undefined;
}
