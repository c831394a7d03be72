// The AzAPI provider's functions that build an id, as that of a role or a scope.

import { undecided } from '../../../evaluator/data.js';
import type { Builtin } from '../../../evaluator/model.js';
import { interpolate } from '../../../evaluator/strings.js';
import { text } from '../../../evaluator/values.js';

/** Takes a value after each of `prefixes`, then a resource type, then its name or names. */
function resourceId(...prefixes: string[]): Builtin {
  return ({ arg, args, span }) => {
    const [type, given] = [arg(prefixes.length), arg(prefixes.length + 1)];
    const names = given.kind === 'list' ? given.items : [given];
    const [provider, ...kinds] = type.kind === 'string' ? type.value.split('/') : [];
    if (!provider || kinds.length !== names.length) return undecided(args, span);
    const parent = prefixes.flatMap((prefix, i) => [text(prefix, span), arg(i)]);
    const own = kinds.flatMap((kind, i) => [text(`/${kind}/`, span), names[i]]);
    // Subscriptions and resource groups have no provider in their ids.
    const isContainer = /^Microsoft\.Resources\/(subscriptions|resourceGroups)$/i.test(
      `${provider}/${kinds[0]}`,
    );
    const between = text(isContainer ? '' : `/providers/${provider}`, span);
    return interpolate([...parent, between, ...own], span);
  };
}

export const AZAPI_FUNCTIONS: Record<string, Builtin> = {
  'provider::azapi::tenant_resource_id': resourceId(),
  'provider::azapi::management_group_resource_id': resourceId(
    '/providers/Microsoft.Management/managementGroups/',
  ),
  'provider::azapi::subscription_resource_id': resourceId('/subscriptions/'),
  'provider::azapi::resource_group_resource_id': resourceId('/subscriptions/', '/resourceGroups/'),
  'provider::azapi::extension_resource_id': resourceId(''),
};
