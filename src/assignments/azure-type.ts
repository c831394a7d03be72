import type { Referent } from '../values/value.js';
import { statedOptions, withHoles } from './describe.js';

/** A resource's type in lower case. AzAPI gives Azure's own as an argument, with an API version. */
export function typeOf(resource: Referent): string {
  const [named] = resource.type.startsWith('azapi_')
    ? statedOptions(resource.argument('type'))
    : [];
  return (named ? withHoles(named).split('@')[0] : resource.type).toLowerCase();
}
