import type { Span } from '../../../source/source.js';
import {
  type Datum,
  eachOption,
  type Field,
  type Instance,
  inheritedList,
  isNothing,
  isUnknown,
  knownText,
  LIST_KEY,
  type List,
  nothing,
  optionsIn,
  perhaps,
  spelling,
} from '../data.js';
import { writeFile } from '../files.js';
import type { Machine } from '../machine.js';
import { disturb, spoil } from '../reach.js';
import { computed } from './expressions.js';

const READS =
  /^(contains\w*|(last)?indexof|tostring|to(lower|upper)\w*|trim\w*|split|join|replace|substring|(starts|ends)with|equals|gettype|isnullor\w+|format|newguid|getenumerator|where|should\w+)$/;

const isListName = (name: string): boolean => LIST_KEY.test(name) || name === 'permissions';
/** An unknown value may be any number of items, so that no later index can be trusted. */
const isOneItem = (item: Datum): boolean =>
  item.kind === 'text' || (item.kind === 'instance' && !item.outside);

/** A field of an object from outside starts as unknown as the object. */
function fieldOf(machine: Machine, owner: Instance, key: string, keySpan: Span): Field {
  const { outside, born, span, reach } = owner;
  const name = key.toLowerCase();
  const holdsList = isListName(name);
  if (holdsList) machine.candidates.add(owner);
  const isNew = !owner.fields.has(name);
  const field = machine.field(owner, name, keySpan, () => {
    const member = owner.member ? `${owner.member}.${key}` : key;
    const start = outside
      ? (inheritedList(outside, name) ?? [
          { ...machine.instance(keySpan, outside, born), reach, member },
        ])
      : [];
    if (!holdsList) return start[0] ?? nothing(keySpan);
    return { ...machine.list(start, span, born), growable: Boolean(outside ?? owner.type), reach };
  });
  if (isNew) field.key = key;
  return field;
}

export function member(machine: Machine, datum: Datum, key: string | undefined, span: Span): Datum {
  const name = key?.toLowerCase() ?? '';
  return eachOption(datum, span, (owner) => {
    machine.spend(1);
    // A file stands for its path.
    if (isNothing(owner) || (owner.kind === 'text' && /^(fullname|path)$/.test(name))) return owner;
    const has =
      owner.kind === 'instance' && (owner.fields.has(name) || isListName(name) || owner.outside);
    if (key && has && !/^ps(object|base)$/.test(name)) {
      const { content } = fieldOf(machine, owner, key, span);
      if (owner.label && (content.kind === 'list' || content.kind === 'instance'))
        content.label ??= `${owner.label}.${key}`;
      return content;
    }
    if (owner.kind !== 'list' || !key || /^(count|length)$/.test(name))
      return machine.computed(span, [owner]);
    // A list's member is that member of each of its items.
    const all = machine.nested(() =>
      machine.items(owner).map((it) => member(machine, it, key, span)),
    );
    if (all.length === 1) return all[0];
    const items = all.flatMap((it) => machine.items(it));
    return { ...machine.list(items, span), reach: all };
  });
}

export function indexed(machine: Machine, datum: Datum, index: Datum, span: Span): Datum {
  const key = knownText(index);
  if (key !== undefined) return member(machine, datum, key, span);
  return eachOption(datum, span, (owner) => {
    if (isUnknown(owner) && index.kind === 'scalar') return owner;
    if (owner.kind !== 'list') return machine.computed(span, [owner]);
    const items = machine.items(owner);
    const counted = items.length === 1 || items.every(isOneItem);
    const item = counted && index.kind === 'scalar' && items[Number(index.value)];
    return item || machine.collected(items.map(perhaps), span);
  });
}

/** .NET copies a list of another type, and shares one of its own, so each may change the other. */
export function copied(machine: Machine, datum: Datum, growable: boolean): List {
  const twins = optionsIn(datum)
    .filter((it) => it.kind === 'list')
    .filter((it) => it.growable);
  const copy = { ...machine.list(machine.items(datum), datum.span), growable, reach: twins };
  if (growable) for (const twin of twins) twin.reach = [...(twin.reach ?? []), copy];
  return copy;
}

/** The objects that a statement surely changes. Of several that go by different names, none is sure. */
function targetsIn(machine: Machine, datum: Datum, what: string, span: Span): Datum[] {
  const owners = optionsIn(datum).filter((it) => it.kind === 'list' || it.kind === 'instance');
  const labels = new Set(owners.map(({ label }) => label?.toLowerCase()));
  if (labels.size > 1) spoil(machine, what, span, owners);
  for (const owner of owners)
    if (owner.reach?.length) spoil(machine, what, span, owner.reach, owner);
  return owners;
}

export function setMember(
  machine: Machine,
  datum: Datum,
  key: string | undefined,
  span: Span,
  value: Datum,
): void {
  for (const owner of targetsIn(machine, datum, 'an assignment', span)) {
    if (owner.kind === 'instance' && key) {
      const typed = LIST_KEY.test(key.toLowerCase()) && (owner.type || owner.outside);
      machine.set(fieldOf(machine, owner, key, span), typed ? copied(machine, value, true) : value);
      continue;
    }
    if (owner.kind === 'list') machine.set(owner.items, [...owner.items.content, value]);
    spoil(machine, 'an assignment', span, [owner]);
    if (owner.kind === 'instance') owner.reach = [...(owner.reach ?? []), value];
  }
}

export function invoke(
  machine: Machine,
  datum: Datum,
  written: string,
  args: Datum[],
  span: Span,
): Datum {
  const name = written.toLowerCase();
  const what = /^\w{1,60}$/.test(name) ? `the method ${written}` : 'a method';
  if (/^to(array|list)$/.test(name) && datum.kind === 'list')
    return machine.list(datum.items.content, span);
  if (name === 'setenvironmentvariable')
    machine.assign(`env:${spelling(args[0]).toLowerCase()}`, computed(machine, span, args));
  if (READS.test(name)) return computed(machine, span, [datum, ...args]);
  if (name === 'writealltext' && args.length > 1) {
    writeFile(machine, args[0], args[1]);
    return nothing(span);
  }
  if (name === 'add' && args.length === 2) {
    setMember(machine, datum, knownText(args[0]), span, args[1]);
    return nothing(span);
  }
  if (!/^(add|remove|clear)/.test(name)) return disturb(machine, what, span, [datum, ...args]);
  for (const owner of targetsIn(machine, datum, what, span)) {
    const items = owner.kind === 'list' && changed(machine, owner, name, args);
    if (items && (owner.growable || name.startsWith('add'))) machine.set(owner.items, items);
    if (!items || !owner.growable) spoil(machine, what, span, [owner]);
  }
  return nothing(span);
}

/** A list's items after a method, if we follow that method. */
function changed(machine: Machine, list: List, method: string, args: Datum[]): Datum[] | undefined {
  const items = machine.items(list);
  const [first, last] = [args[0], args.at(-1)];
  if (method === 'clear') return [];
  if (!last) return undefined;
  if (/^add(range)?$/.test(method)) return items.concat(machine.items(last));
  // `RemoveRange(0, $list.Count)` is how Microsoft's samples clear a list.
  const fromStart = first.kind === 'scalar' && first.value === 0;
  const toEnd = last.kind === 'instance' && last.reach?.[0] === list;
  if (method === 'removerange' && fromStart && toEnd) return [];
  const byIndex = /^remove(at|range)$/.test(method) && items.every(isOneItem);
  if (byIndex && first.kind === 'scalar' && last.kind === 'scalar')
    return items.toSpliced(Number(first.value), method === 'removeat' ? 1 : Number(last.value));
  const removed = knownText(last);
  if (method !== 'remove' || removed === undefined) return undefined;
  const mayMatch = (item: Datum): boolean => optionsIn(item).some((it) => spelling(it) === removed);
  const at = items.findIndex(mayMatch);
  if (items[at]?.kind === 'text') return items.toSpliced(at, 1);
  // If the first match is only perhaps there, a later one may go in its place.
  return items.map((item) => (mayMatch(item) ? perhaps(item) : item));
}
