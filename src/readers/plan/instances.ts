import { once } from '../../caching/cached.js';
import { object, unknown } from '../../evaluator/values.js';
import type { Span } from '../../source/source.js';
import type { Value } from '../../values/value.js';
import { isTrue } from '../../values/value.js';
import { itemsAt, textAt, textsAt, valueAt } from './document.js';

/** A plan tells what there is now, and what there will be once it is applied. */
export type PlanSide = 'before' | 'after';

/** One instance of a resource or a data source, on one side of a plan. */
export interface Instance {
  address: string;
  /** The address of its module, which is empty for the root. */
  module: string;
  type: string;
  isData: boolean;
  /** The address within its module, without a key: `data.azuread_group.admins`. */
  name: string;
  /** `["a"]`, `[0]` or nothing. */
  key: string;
  span: Span;
  /** A later plan will say whether it is made. */
  deferred: boolean;
  attributes(): Value | undefined;
  isSensitive(attribute: string): boolean;
}

/** The keys under which a plan has its bulk, which is parsed only for what matters. */
export const BULK =
  /^((before|after)(_\w+)?|(sensitive_|planned_)?values|expressions|resource_drift)$/;

export function instancesOn(side: PlanSide, plan: Value): Instance[] {
  const deferred = itemsAt(plan, 'deferred_changes').flatMap(
    (v) => valueAt(v, 'resource_change') ?? [],
  );
  // A deposed object is the leftover of a replacement, and is about to be destroyed.
  const changes = [...itemsAt(plan, 'resource_changes'), ...deferred].filter(
    (change) => !valueAt(change, 'deposed'),
  );
  const waiting = new Set(deferred);
  const changed = new Set(
    changes.flatMap((v) => [textAt(v, 'address'), textAt(v, 'previous_address')]),
  );
  // Data sources that were read while planning, and what `-target` left out, are only in the state.
  const prior = valueAt(plan, 'prior_state', 'values');
  const planned = valueAt(plan, 'resource_changes') ? undefined : valueAt(plan, 'planned_values');
  const state = valueAt(
    (side === 'after' ? (planned ?? prior) : prior) ?? valueAt(plan, 'values'),
    'root_module',
  );
  return [
    ...changes.flatMap((change) => ofChange(change, side, waiting.has(change))),
    ...ofState(state).filter(({ address }) => !changed.has(address)),
  ];
}

function ofChange(entry: Value, side: PlanSide, deferred: boolean): Instance[] {
  const change = valueAt(entry, 'change');
  const actions = textsAt(change, 'actions').join();
  if (side === 'before' ? /^(create|read)$/.test(actions) : actions === 'delete') return [];
  // What Terraform forgets stays in Azure as it is.
  const shown = actions === 'forget' ? 'before' : side;
  const identity = identityOf(entry, entry, 'module_address');
  const attributes = once(() =>
    withUnknowns(
      identity.address,
      valueAt(change, shown),
      shown === 'after' ? valueAt(change, 'after_unknown') : undefined,
    ),
  );
  const isSensitive = (name: string): boolean =>
    isTrue(valueAt(change, `${shown}_sensitive`, name));
  return [{ ...identity, deferred, attributes, isSensitive }];
}

function ofState(module: Value | undefined): Instance[] {
  const own = itemsAt(module, 'resources').filter((entry) => !valueAt(entry, 'deposed_key'));
  return [
    ...own.map((entry) => ({
      ...identityOf(entry, module, 'address'),
      deferred: false,
      attributes: () => valueAt(entry, 'values'),
      isSensitive: (name: string) => isTrue(valueAt(entry, 'sensitive_values', name)),
    })),
    ...itemsAt(module, 'child_modules').flatMap(ofState),
  ];
}

function identityOf(
  entry: Value,
  holder: Value | undefined,
  moduleKey: string,
): Omit<Instance, 'deferred' | 'attributes' | 'isSensitive'> {
  const module = textAt(holder, moduleKey) ?? '';
  const type = textAt(entry, 'type') ?? '';
  const isData = textAt(entry, 'mode') === 'data';
  const name = `${isData ? 'data.' : ''}${type}.${textAt(entry, 'name') ?? ''}`;
  const index = valueAt(entry, 'index');
  const key = index && 'value' in index ? `[${JSON.stringify(index.value)}]` : '';
  const address = textAt(entry, 'address') ?? name + key;
  return { address, module, type, isData, name, key, span: entry.span };
}

/** `marks` has the shape of the value, with `true` for each part that is left out as unknown. */
function withUnknowns(
  name: string,
  value: Value | undefined,
  marks: Value | undefined,
): Value | undefined {
  if (marks && isTrue(marks))
    return { ...unknown('it is known only after the apply', marks.span), name };
  if (marks?.kind === 'list' && value?.kind === 'list') {
    const items = value.items.map(
      (item, i) => withUnknowns(`${name}[${i}]`, item, marks.items[i]) ?? item,
    );
    return { ...value, items };
  }
  if (marks?.kind !== 'object' || (value && value.kind !== 'object')) return value;
  const entries = new Map(value?.entries.map((entry) => [entry.key, entry]));
  for (const mark of marks.entries) {
    const known = entries.get(mark.key);
    const filled = withUnknowns(`${name}.${mark.key}`, known?.value, mark.value);
    if (filled) entries.set(mark.key, { ...(known ?? mark), value: filled });
  }
  return object([...entries.values()], (value ?? marks).span);
}
