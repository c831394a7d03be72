export const SUBSCRIPTION = '/subscriptions/11111111-2222-3333-4444-555555555555';

/** An entry of `resource_changes`, in the shape that `terraform show -json` gives. */
export function change(address, actions, { unknown = {}, ...sides }, more = {}) {
  const [, module, data, type, name, index] =
    /^(?:(module\..*?)\.)?(data\.)?(az\w+)\.(\w+)(?:\[(.*)\])?$/.exec(address);
  return {
    address,
    module_address: module,
    mode: data ? 'data' : 'managed',
    type,
    name,
    index: index && JSON.parse(index),
    change: { actions, before: null, after: null, after_unknown: unknown, ...sides },
    ...more,
  };
}

export function planOf(changes, more = {}) {
  return { format_version: '1.2', terraform_version: '1.11.5', resource_changes: changes, ...more };
}

/** As a state lists the resources of these changes. */
export function stateOf(changes) {
  const resources = changes.map(({ change, ...rest }) => ({ ...rest, values: change.before }));
  return { format_version: '1.0', values: { root_module: { resources } } };
}

export function definition(actions, more = {}) {
  return {
    name: 'Operator',
    description: null,
    scope: SUBSCRIPTION,
    assignable_scopes: [SUBSCRIPTION],
    permissions: [{ actions, not_actions: null, data_actions: [], not_data_actions: null }],
    ...more,
  };
}

/** A module's `configuration`, from each resource's arguments and what they refer to. */
export function configured(resources, more = {}) {
  const expressionsOf = (all) =>
    Object.fromEntries(Object.entries(all).map(([key, references]) => [key, { references }]));
  return {
    resources: Object.entries(resources).map(([address, all]) => ({
      address,
      expressions: expressionsOf(all),
    })),
    ...more,
  };
}
