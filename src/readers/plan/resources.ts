import { cached, once } from '../../caching/cached.js';
import { unknown } from '../../evaluator/values.js';
import type { Resource } from '../../resources/resource.js';
import type { UnknownValue, Value } from '../../values/value.js';
import { isBlank } from '../../values/value.js';
import { type Configuration, configurationOf } from './configuration.js';
import { itemsAt, textAt, valueAt } from './document.js';
import { type Instance, instancesOn, type PlanSide } from './instances.js';

type Target = NonNullable<UnknownValue['refersTo']>;

/** Arguments whose value is a GUID or ends in one, which a reviewer knows by its resource. */
const NAMED_BY_RESOURCE = /^(principal_id|role_definition_id)$/;
/** Arguments that we print and need not read, so that `sensitive` can hide them. */
const ONLY_SHOWN = /^(principal_id|scope)$/;

/** Each resource and data source on one side of a plan. */
export function resourcesOn(side: PlanSide, plan: Value): Resource[] {
  const configuration = configurationOf(plan);
  const instances = instancesOn(side, plan);
  const resources = instances.map((instance) =>
    resourceOf(instance, (name) => argumentOf(instance, name, configuration, targets)),
  );
  const targets = targetsAmong(instances, resources, configuration);
  return resources;
}

function resourceOf(instance: Instance, argument: Resource['argument']): Resource {
  const { address, type, span } = instance;
  const own = cached(argument);
  return {
    tool: 'terraform',
    kind: instance.isData ? 'existing' : 'deployed',
    type,
    label: instance.name + instance.key,
    address,
    deployment: span.source.path,
    span,
    conditional: instance.deferred,
    argument: own,
    argumentNames() {
      const all = instance.attributes();
      return all?.kind === 'object' ? all.entries.map(({ key }) => key).filter(own) : [];
    },
  };
}

function argumentOf(
  instance: Instance,
  name: string,
  configuration: Configuration,
  targets: Targets,
): Value | undefined {
  const attributes = instance.attributes();
  const value = attributes?.kind === 'unknown' ? attributes : valueAt(attributes, name);
  // The provider stores what is not set as null or as empty text.
  if (!value || isBlank(value)) return undefined;
  if (value.kind === 'unknown') {
    // The provider fills in what is not set. The configuration leaves out `dynamic` blocks.
    if (name !== 'permissions' && configuration.sets(instance, name) === false) return undefined;
    return { ...value, refersTo: targets.referredTo(instance, name) };
  }
  if (value.kind !== 'string') return value;
  const refersTo = NAMED_BY_RESOURCE.test(name) && targets.withId(value.value);
  if (refersTo && refersTo.resource.span !== instance.span) {
    return { ...unknown('it is the id of another resource', value.span), refersTo };
  }
  const hidden = ONLY_SHOWN.test(name) && instance.isSensitive(name);
  return hidden
    ? { ...unknown('it is sensitive', value.span), name: `${instance.address}.${name}` }
    : value;
}

interface Targets {
  /** What an argument that is not known yet will be taken from. */
  referredTo(instance: Instance, argument: string): Target | undefined;
  /** The principal or the custom role that has an id. */
  withId(id: string): Target | undefined;
}

function targetsAmong(
  instances: Instance[],
  resources: Resource[],
  configuration: Configuration,
): Targets {
  const byAddress = once(() => new Map(resources.map((each) => [each.address, each])));
  const byId = once(() => {
    const found = new Map<string, Target>();
    for (const [index, instance] of instances.entries()) {
      const id = idOf(instance)?.toLowerCase();
      // What a configuration makes names an id better than what it looks up.
      if (id && !(instance.isData && found.has(id)))
        found.set(id, { resource: resources[index], path: [] });
    }
    return found;
  });
  return {
    withId: (id) => byId().get(id.toLowerCase()),
    referredTo(instance, argument) {
      const { address, key = '', path } = configuration.referenceOf(instance, argument) ?? {};
      const resource = byAddress().get(`${address}${key}`) ?? byAddress().get(`${address}`);
      return resource && path && { resource, path };
    },
  };
}

function idOf({ type, attributes }: Instance): string | undefined {
  if (/^azuread_(group|user|service_principal)$|^azure(ad|rm)_client_config$/.test(type)) {
    return textAt(attributes(), 'object_id');
  }
  if (type === 'azurerm_user_assigned_identity') return textAt(attributes(), 'principal_id');
  if (type === 'azurerm_role_definition') {
    return textAt(attributes(), 'role_definition_resource_id') ?? textAt(attributes(), 'id');
  }
  if (!/^az(urerm|api)_/.test(type)) return undefined;
  return textAt(itemsAt(attributes(), 'identity')[0], 'principal_id');
}
