// Azure's type of a resource, as operations spell it.
import { typeOf } from '../assignments/azure-type.js';
import { piecesOf } from '../evaluator/strings.js';
import { optionsOf, type Referent, textOfPieces } from '../values/value.js';
import { terraformType } from './terraform-types.js';

const USUAL_PROVIDERS = new Map([
  ['roleassignments', 'Microsoft.Authorization'],
  ['locks', 'Microsoft.Authorization'],
  ['diagnosticsettings', 'Microsoft.Insights'],
]);

export function azureTypeOf(resource: Referent): string | undefined {
  if (resource.kind === 'unseen-module' || resource.kind === 'command') return undefined;
  if (resource.type.startsWith('azurerm_')) return terraformType(resource.type).type;
  const type = resource.type.startsWith('azapi_') ? typeOf(resource) : resource.type;
  if (!/^\w+(\.\w+)+(\/[\w-]+)+$/.test(type)) return undefined;
  const extension = /^.+\/providers\/(.+)$/i.exec(type)?.[1];
  if (extension) return wholeExtension(extension, resource);
  return type.replace(/^(Microsoft\.Resources)\/(resourceGroups)$/i, '$1/subscriptions/$2');
}

/** In the older spelling, `sites/providers/locks`, the provider is part of the resource's name. */
function wholeExtension(type: string, resource: Referent): string | undefined {
  if (/^\w+\.\w/.test(type)) return type;
  const provider = USUAL_PROVIDERS.get(type.toLowerCase()) ?? providerInName(resource);
  return provider && `${provider}/${type}`;
}

function providerInName(resource: Referent): string | undefined {
  const names = optionsOf(resource.argument('name')).map((it) => textOfPieces(piecesOf(it), '_'));
  return /\/(Microsoft\.[\w.]+)\//i.exec(names.join())?.[1];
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
