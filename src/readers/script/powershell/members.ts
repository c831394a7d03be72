import type { Span } from '../../../source/source.js';
import {
  type Datum,
  type Field,
  type Instance,
  isNothing,
  itemsIn,
  LIST_KEY,
  type List,
  nothing,
  oneOf,
  optionsIn,
  perhaps,
} from './data.js';
import type { Machine } from './machine.js';

/** A field of an object from outside starts as unknown as the object. */
export function fieldOf(machine: Machine, owner: Instance, key: string, keySpan: Span): Field {
  const name = key.toLowerCase();
  const known = owner.fields.get(name);
  if (known) return known;
  const { outside, born, span } = owner;
  const start = outside ? [machine.instance(span, outside, born)] : [];
  const listed = LIST_KEY.test(name) || name === 'permissions';
  const content = listed ? machine.list(start, span, born) : (start[0] ?? nothing(keySpan));
  const field = { key, keySpan, content, born };
  owner.fields.set(name, field);
  if (listed) machine.candidates.add(owner);
  return field;
}

export function member(machine: Machine, datum: Datum, key: string, span: Span): Datum {
  const found = optionsIn(datum).map((owner): Datum => {
    machine.spend(1);
    if (owner.kind === 'instance') {
      if (owner.outside || !/^(keys|values)$/i.test(key))
        return fieldOf(machine, owner, key, span).content;
      const side = /^keys$/i.test(key) ? 0 : 1;
      return machine.list(
        pairsOf(machine, owner).map((pair) => pair[side]),
        span,
      );
    }
    if (isNothing(owner)) return owner;
    const unknown = machine.unknown('it is computed', span);
    if (owner.kind !== 'list') return unknown;
    if (/^(count|length)$/i.test(key)) return { ...unknown, countOf: owner };
    // A list's member is that member of each of its items.
    const all = machine.nested(() =>
      machine.items(owner).map((item) => member(machine, item, key, span)),
    );
    return all.length === 1
      ? all[0]
      : machine.list(
          all.flatMap((it) => machine.items(it)),
          span,
        );
  });
  return oneOf(found, span);
}

export function indexed(machine: Machine, datum: Datum, index: Datum, span: Span): Datum {
  if (index.kind === 'string') return member(machine, datum, index.value, span);
  const found = optionsIn(datum).flatMap((owner): Datum[] => {
    if (owner.kind === 'string') return [machine.unknown('it is computed', span)];
    if (owner.kind === 'instance' && !owner.outside && index.kind !== 'scalar') {
      machine.spend(owner.fields.size);
      return Array.from(owner.fields.values(), ({ content }) => content);
    }
    if (owner.kind !== 'list') return [owner];
    const items = machine.items(owner);
    const item = isCounted(items) && index.kind === 'scalar' && items.at(Number(index.value));
    return item ? [item] : items;
  });
  return oneOf(found, span);
}

export function setMember(
  machine: Machine,
  datum: Datum,
  key: string,
  keySpan: Span,
  value: Datum,
): void {
  const listed = LIST_KEY.test(key.toLowerCase()) && value.kind !== 'list';
  for (const owner of optionsIn(datum)) {
    if (owner.kind !== 'instance') continue;
    const content = listed ? machine.list(machine.items(value), value.span) : value;
    machine.set(fieldOf(machine, owner, key, keySpan), content);
  }
}

/** Puts a value at an index or key that is not followed. */
export function setUnnamed(machine: Machine, datum: Datum, value: Datum): void {
  for (const owner of optionsIn(datum)) {
    if (owner.kind === 'list')
      machine.set(owner.items, [...machine.items(owner).map(perhaps), value]);
    if (owner.kind === 'instance')
      owner.outside ??= { reason: 'its keys are computed', span: owner.span };
  }
}

function pairsOf(machine: Machine, table: Instance): [Datum, Datum][] {
  machine.spend(table.fields.size);
  return Array.from(table.fields.values(), ({ key, keySpan, content }) => [
    { kind: 'string', value: key, span: keySpan },
    content,
  ]);
}

function enumerated(machine: Machine, table: Instance, span: Span): Datum {
  const entries = pairsOf(machine, table).map(([key, value]) => {
    const entry = machine.instance(key.span);
    for (const name of ['key', 'name']) setMember(machine, entry, name, key.span, key);
    setMember(machine, entry, 'value', key.span, value);
    return entry;
  });
  return machine.list(entries, span);
}

/** Returns nothing for a method that only changes its object. */
export function invoke(
  machine: Machine,
  datum: Datum,
  name: string,
  args: Datum[],
  span: Span,
): Datum {
  if (/^(toarray|tolist|clone|getenumerator)$/.test(name) && datum.kind === 'list') {
    return machine.list(datum.items.content, span);
  }
  if (name === 'getenumerator' && datum.kind === 'instance' && !datum.outside)
    return enumerated(machine, datum, span);
  if (!/^(add|insert|remove|clear)/.test(name))
    return machine.unknown('it comes from a method call', span);
  const [key, value] = args;
  for (const owner of optionsIn(datum)) {
    if (owner.kind === 'list') {
      machine.set(owner.items, changed(machine, owner, name, args));
    } else if (name === 'add' && key?.kind === 'string' && value) {
      setMember(machine, owner, key.value, key.span, value);
    } else if (name === 'add' && value) {
      setUnnamed(machine, owner, value);
    }
  }
  return nothing(span);
}

function changed(machine: Machine, list: List, method: string, args: Datum[]): Datum[] {
  const items = list.items.content;
  const last = args.at(-1);
  if (method === 'clear') return [];
  if (!last) return items;
  if (/^(add|insert)/.test(method)) {
    const added = itemsIn(last);
    if (method.startsWith('add')) return items.concat(added);
    // Where it went is not followed, so no later index may be trusted.
    return items.concat(added, nothing(last.span));
  }
  machine.spend(items.length);
  if (method === 'remove' && last.kind === 'string') {
    const same = (item: Datum): boolean => item.kind === 'string' && item.value === last.value;
    const at = items.findIndex((item) => optionsIn(item).some(same));
    if (at < 0) return items;
    const rest = optionsIn(items[at]).filter((item) => !same(item));
    return rest.every(isNothing) ? items.toSpliced(at, 1) : items.with(at, oneOf(rest, last.span));
  }
  const [from, count] = args.map((arg) => (arg.kind === 'scalar' ? Number(arg.value) : undefined));
  if (method === 'removerange' && from === 0 && last.kind === 'instance' && last.countOf === list)
    return [];
  const length = method === 'removeat' ? 1 : count;
  if (from !== undefined && length !== undefined && isCounted(items))
    return items.toSpliced(from, length);
  return items.map(perhaps);
}

/** Whether each item is surely one item, so that an index means what it says. */
function isCounted(items: Datum[]): boolean {
  return items.every(
    (item) => item.kind === 'string' || (item.kind === 'instance' && !item.outside),
  );
}
