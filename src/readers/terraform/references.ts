// What `azurerm_subnet.a`, `data.azuread_group.b` and `module.c` stand for.
import { addTo } from '../../collections/grouped.js';
import { entriesFor, merged } from '../../evaluator/collections.js';
import type { Binding, Namespace } from '../../evaluator/model.js';
import { derived, list, maybe, object, unknown } from '../../evaluator/values.js';
import type { Span } from '../../source/source.js';
import type { Value } from '../../values/value.js';
import { blockNamed } from './declarations.js';
import type { Instance } from './instances.js';
import type { Module } from './module.js';
import { type ResourceKind, resourcesOf } from './resources.js';
import { attributeOf, type Block } from './syntax/body.js';

/** What one copy of a block stands for. */
interface Copy {
  instance: Instance;
  binding: Required<Namespace>;
}

const REASONS: Record<ResourceKind, (name: string) => string> = {
  resource: (name) => `${name} is known only after it is applied`,
  data: (name) => `it comes from the data source ${name}`,
  module: (name) => `it comes from module.${name}, which is not in this repository`,
};

/** A resource, a data source or a module out of reach. */
export function referenceTo(
  kind: ResourceKind,
  labels: string[],
  span: Span,
  module: Module,
): Binding {
  const reason = REASONS[kind](labels.join('.'));
  const block = blockNamed(module.folders, module.folder, kind, ...labels);
  if (!block) return unknown(reason, span);
  const copies = resourcesOf(kind, block, module).map(({ resource, instance }): Copy => {
    const referring = (path: string[], at: Span): Value => ({
      ...unknown(reason, at),
      refersTo: { resource, path },
    });
    const member = (name: string, at: Span): Value =>
      resource.attribute?.(name, at) ?? referring([name], at);
    return { instance, binding: { kind: 'namespace', member, whole: (at) => referring([], at) } };
  });
  return repeated(block, copies);
}

/** The block's one copy, or with `count` a list of its copies, or with `for_each` a map. */
export function repeated(block: Block, copies: Copy[]): Binding {
  if (copies.length === 1 && !copies[0].instance.turn) return copies[0].binding;
  const byKey = new Map<string, Copy[]>();
  for (const copy of copies) {
    const key = copy.instance.turn?.key;
    if (!key || !('value' in key)) continue;
    addTo(byKey, `${key.value}`, copy);
  }
  const member = (key: string): Binding | undefined => {
    const matches = byKey.get(key) ?? [];
    return matches.length === 1 && matches[0].instance.turn?.certain
      ? matches[0].binding
      : undefined;
  };
  let all: Value | undefined;
  const whole = (span: Span): Value => {
    all ??= collectionOf(block, copies, span);
    return { ...all, span };
  };
  return { kind: 'namespace', member, whole };
}

function collectionOf(block: Block, copies: Copy[], span: Span): Value {
  const turns = copies.flatMap(({ instance: { turn }, binding }) => {
    if (!turn) return [];
    const value = binding.whole(span);
    return [{ key: turn.key, value: turn.certain ? value : maybe(value) }];
  });
  const all = attributeOf(block.body, 'for_each')
    ? object(merged(turns.flatMap(({ key, value }) => entriesFor(key, value))), span)
    : list(
        turns.map(({ value }) => value),
        span,
      );
  // Other inputs may make more copies, or fewer.
  return derived(all, turns.some(({ key }) => key.fromInput) ? 'setting' : undefined);
}
