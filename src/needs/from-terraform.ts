import { statedOptions } from '../assignments/describe.js';
import type { Catalog } from '../catalog/catalog.js';
import type { Resource } from '../resources/resource.js';
import { azapiProperties } from '../roles/from-terraform.js';
import type { Value } from '../values/value.js';
import { azureTypeOf } from './azure-type.js';
import { outOfReach } from './from-arm.js';
import { linkedDemands } from './links.js';
import { type Demand, demands } from './need.js';
import { type TerraformType, terraformType } from './terraform-types.js';

const MANAGED = 'Terraform manages it';
const LOOKED_UP = 'it is looked up';
const UNMAPPED = "it is not in the table of Terraform's types";

/** Undefined for a provider that has nothing to do with Azure. */
export function demandsOfTerraform(resource: Resource, catalog: Catalog): Demand[] | undefined {
  if (resource.kind === 'unseen-module') return [{ uncovered: outOfReach(resource) }];
  const [provider] = resource.type.split('_');
  if (provider === 'azuread' || provider === 'msgraph') {
    return resource.type.endsWith('_client_config') ? undefined : [{ elsewhere: resource.type }];
  }
  if (provider === 'azapi') return demandsOfAzapi(resource);
  if (provider !== 'azurerm') return undefined;
  const known = terraformType(resource.type);
  if (resource.kind === 'existing') return demandsOfDataSource(resource, known);
  const { type, also = [], blocks = {}, only, unknown } = known;
  const gaps: Demand[] = unknown ? [{ uncovered: unknown }] : [];
  if (!type) return only ? gaps : [{ uncovered: UNMAPPED }];
  const asked = Object.entries(blocks).filter(([name]) => isSet(resource.argument(name)));
  const named = (): [string, Value | undefined][] =>
    resource.argumentNames().map((name) => [name, resource.argument(name)]);
  return [
    ...(only ? demands(type, only, MANAGED) : managing(type, catalog, known.part)),
    ...demands(type, [...also, ...asked.flatMap(([, names]) => names)], 'the provider asks for it'),
    ...linkedDemands(type, named),
    ...gaps,
  ];
}

function isSet(value: Value | undefined): boolean {
  return statedOptions(value).some((option) => {
    if (option.kind === 'list') return option.items.length > 0;
    return option.kind !== 'scalar' || option.value !== false || option.fromInput;
  });
}

/** Some of Terraform's resources, such as a load balancer's rule, are written through a parent. */
function managing(type: string, catalog: Catalog, isPart: boolean = false): Demand[] {
  const has = (name: string): boolean => catalog.find(name.toLowerCase()) >= 0;
  const isOwn = has(`${type}/write`) || !(catalog.info.complete || has(`${type}/read`));
  const parent = type.replace(/\/[^/]+$/, '');
  if (!isOwn && parent.includes('/')) {
    return [
      ...managing(parent, catalog, true),
      ...(has(`${type}/read`) ? demands(type, ['read'], MANAGED) : []),
    ];
  }
  return [
    { operation: `${type}/write`, reason: MANAGED, essential: true },
    ...demands(type, isPart ? ['read'] : ['read', 'delete'], MANAGED),
  ];
}

function demandsOfDataSource({ type: name }: Resource, known: TerraformType): Demand[] {
  if (known.lookUp) return demands(known.type ?? '', known.lookUp, LOOKED_UP);
  // A plural lists what the singular looks up.
  const type = known.type ?? terraformType(name.replace(/s$/, '')).type;
  if (!type) return [{ uncovered: UNMAPPED }];
  return [{ operation: `${type}/read`, reason: LOOKED_UP, essential: true }];
}

function demandsOfAzapi(resource: Resource): Demand[] {
  if (/^azapi_(client_config|resource_id)$/.test(resource.type)) return [];
  const type = resource.type === 'azapi_data_plane_resource' ? undefined : azureTypeOf(resource);
  if (!type) return [{ uncovered: 'its type is not known as one of Azure Resource Manager' }];
  if (resource.type === 'azapi_resource_action') return [demandOfAction(resource, type)];
  if (resource.kind === 'existing') return demands(type, ['read'], LOOKED_UP);
  const identity = resource.argument('identity');
  return [
    { operation: `${type}/write`, reason: MANAGED, essential: true },
    ...demands(type, resource.type === 'azapi_resource' ? ['read', 'delete'] : ['read'], MANAGED),
    ...linkedDemands(type, () => [
      ['properties', azapiProperties(resource)],
      ['identity', identity],
    ]),
  ];
}

const VERBS: Record<string, string> = {
  GET: 'read',
  PUT: 'write',
  PATCH: 'write',
  DELETE: 'delete',
};

function demandOfAction(resource: Resource, type: string): Demand {
  const [action, method] = ['action', 'method'].map((name) =>
    statedOptions(resource.argument(name)),
  );
  if (
    [action, method].some(
      (options) => options.length > 1 || options.some(({ kind }) => kind !== 'string'),
    )
  ) {
    return { uncovered: 'the action that it calls is not known' };
  }
  const textOf = ([value]: Value[]): string => (value?.kind === 'string' ? value.value : '');
  const verb = VERBS[textOf(method).toUpperCase()] ?? 'action';
  // An action on a subscription can name a provider, whose operation it then is.
  const operation = [type, textOf(action), verb]
    .filter(Boolean)
    .join('/')
    .replace(/^.+\/providers\/(?=\w+\.\w)/i, '');
  return { operation, reason: 'it is called', essential: true };
}
