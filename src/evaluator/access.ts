import { addTo } from '../collections/grouped.js';
import type { Span } from '../source/source.js';
import {
  type Entry,
  isNull,
  type ListValue,
  type ObjectValue,
  type ScalarValue,
  type StringValue,
  type UnknownValue,
  type Value,
} from '../values/value.js';
import { entriesOf, isExact, itemsOf, missing } from './collections.js';
import { numberOf } from './data.js';
import {
  absent,
  choice,
  derived,
  failure,
  isAbsent,
  isOptional,
  mapOptions,
  maybe,
  unknown,
  unknownAt,
} from './values.js';

interface Lookup {
  span: Span;
  ignoresCase?: boolean;
  fromEnd?: boolean;
  /** As in `Scope`. */
  exactKeys?: boolean;
  /** Stands for a missing member, which is otherwise an error. */
  fallback?: () => Value;
}

/** `target[key]`. A key that a deployment picks may find any member. */
export function memberOf(target: Value, key: Value, how: Lookup): Value {
  const { span } = how;
  const found = mapOptions(target, (from) => mapOptions(key, (at) => find(from, at, how)));
  const options = found.kind === 'choice' ? found.options : [found];
  const there = options.filter((option) => !isAbsent(option));
  if (there.length === options.length) return found;
  if (how.fallback) {
    return choice([...there, derived(how.fallback(), target.fromInput, key.fromInput)], span);
  }
  const at = 'value' in key && typeof key.value === 'number' ? key.value : nameOf(key);
  return choice([...there, derived(missing(at, span), target.fromInput, key.fromInput)], span);
}

function nameOf(key: Value): string {
  return 'value' in key ? `${key.value}` : '';
}

function find(target: Value, key: Value, how: Lookup): Value {
  const { span } = how;
  if (target.kind === 'unknown') return memberOfUnknown(target, key, span);
  if (isNull(target) || isNull(key)) return absent(span);
  if (target.kind !== 'object' && target.kind !== 'list') return absent(span);
  if (key.kind === 'unknown') {
    const own =
      key.identity && target.kind === 'object' && indexOf(target.entries).get(key.identity);
    const values = own ? own.map(({ value }) => value) : [];
    if (own) return derived(choice(values, span), target.fromInput);
    if (key.failed) return key;
    if (target.kind === 'object' && !mayFind(key, target)) return absent(span);
    const count = target.kind === 'list' ? target.items.length : target.entries.length;
    if (how.exactKeys && count > 1) return unknown(`its key is not known: ${key.reason}`, span);
    return choice([...membersOf(target), absent(span)], span);
  }
  if (!('value' in key)) return failure('a key is not text', span);
  const member =
    target.kind === 'list' ? itemAt(target, key, how) : entryAt(target, `${key.value}`, how);
  // An input may be set to pick any member. A loop's key picks only that of its own turn.
  if (key.fromInput === 'setting' && !target.fromInput && !how.exactKeys) {
    return choice([member, ...membersOf(target)], span);
  }
  return isAbsent(member) ? member : derived(member, target.fromInput, key.fromInput);
}

/** A key that is partly known, such as an id, cannot be one that lacks those parts. */
function mayFind({ pieces = [] }: UnknownValue, { entries }: ObjectValue): boolean {
  const parts = pieces.flatMap((piece) =>
    piece.kind === 'string' ? piece.value.toLowerCase() : [],
  );
  return entries.some(
    ({ key, unknownKey }) => unknownKey || parts.every((part) => key.toLowerCase().includes(part)),
  );
}

/** An attribute of a resource still refers to that resource. */
function memberOfUnknown(target: UnknownValue, key: Value, span: Span): Value {
  const member = unknownAt(target, span);
  if (target.inputName)
    return { ...member, inputName: `${target.inputName}.${nameOf(key) || '*'}` };
  if (!target.refersTo) return member;
  const { resource, path } = target.refersTo;
  const known = path.length === 0 ? resource.attribute?.(nameOf(key), span) : undefined;
  return known ?? { ...member, refersTo: { resource, path: [...path, nameOf(key)] } };
}

function membersOf(target: ListValue | ObjectValue): Value[] {
  return target.kind === 'list' ? itemsOf(target) : entriesOf(target).map((entry) => entry.value);
}

const exactness = new WeakMap<Value[], boolean>();

function itemAt({ items }: ListValue, key: ScalarValue | StringValue, how: Lookup): Value {
  const { span, fromEnd } = how;
  const index = numberOf(key.value) ?? Number.NaN;
  if (!Number.isInteger(index) || index < 0) return absent(span);
  const exact = exactness.get(items) ?? isExact(items);
  exactness.set(items, exact);
  if (exact) return items[fromEnd ? items.length - index : index] ?? absent(span);
  // A loop over the indexes meets each item once, even if its true index is lower. One that
  // counts another list may end early, so its last turn meets all that are left.
  if (key.fromInput === 'item' && !fromEnd && index < items.length) {
    const isLast = key.kind === 'scalar' && key.endsLoop;
    return isLast ? choice(items.slice(index), items[index].span) : items[index];
  }
  // An unknown item may stand for many, but moves none before it.
  const placed = !fromEnd && !items.some(isOptional) && isExact(items.slice(0, index + 1));
  return placed ? items[index] : maybe(choice(items, span));
}

type Index = Map<string | symbol | undefined, Entry[]>;

const indexes = new WeakMap<Entry[], Index>();

/** Entries by their lower-case key; those with an unknown key are under `undefined` and its identity. */
function indexOf(entries: Entry[]): Index {
  let index = indexes.get(entries);
  if (index) return index;
  index = new Map();
  for (const entry of entries) {
    const key = entry.unknownKey ? undefined : entry.key.toLowerCase();
    for (const each of new Set([key, entry.unknownKey?.identity ?? key])) addTo(index, each, entry);
  }
  indexes.set(entries, index);
  return index;
}

function entryAt({ entries }: ObjectValue, key: string, how: Lookup): Value {
  const { span, ignoresCase, exactKeys } = how;
  const index = indexOf(entries);
  const named = (index.get(key.toLowerCase()) ?? []).filter((e) => ignoresCase || e.key === key);
  // Parsers differ on which of a file's duplicate keys wins, so each is an option.
  const values = named.flatMap(({ value, replaceableBy }) =>
    replaceableBy ? [value, replaceableBy] : [value],
  );
  if (values.length === 1) return values[0];
  if (values.length > 1) return choice(values, span);
  const unkeyed = index.get(undefined) ?? [];
  if (exactKeys && unkeyed.length > 1) return unknown('the keys of its map are not known', span);
  const open = unkeyed.map(({ value }) =>
    value.kind === 'unknown' ? unknownAt(value, span) : value,
  );
  return choice([...open, absent(span)], span);
}
