import { groupedBy, occurrences } from '../collections/grouped.js';
import type { Span } from '../source/source.js';
import {
  type Entry,
  isNull,
  isOne,
  optionsOf,
  type UnknownValue,
  type Value,
  viableOptions,
} from '../values/value.js';
import {
  asInput,
  choice,
  derived,
  failure,
  identityOf,
  isFailure,
  isOptional,
  maybe,
  present,
  scalar,
  text,
} from './values.js';

/** A list's items. Of a choice of lists, those that some option lacks are optional. */
export function itemsOf(value: Value): Value[] {
  if (value.kind === 'list') {
    const { items, fromInput } = value;
    return fromInput ? items.map((item) => derived(item, fromInput)) : items;
  }
  if (value.kind === 'unknown') return [value];
  if (isNull(value)) return [];
  if (value.kind !== 'choice') return [failure('it is not a list', value.span)];
  const lists = value.options.map((option) => (isFailure(option) ? [] : itemsOf(option)));
  const keyOf = (item: Value): unknown => (item.kind === 'string' ? item.value : identityOf(item));
  const counts = occurrences(lists.map((items) => items.map(keyOf)));
  const seen = new Set<unknown>();
  return lists.flatMap((items, index) => {
    const fresh = items.filter((item) => !seen.has(identityOf(item)));
    for (const item of items) seen.add(identityOf(item));
    const certain = (item: Value): boolean =>
      index === 0 && counts.get(keyOf(item)) === lists.length;
    return fresh.map((item) => (certain(item) ? item : maybe(item)));
  });
}

/** Whether a list's length and the place of each item are known. */
export function isExact(items: Value[]): boolean {
  return items.every((item) => isOne(item) && !isOptional(item));
}

/** An object's entries. Of a choice of objects, those that some option lacks are optional. */
export function entriesOf(value: Value): Entry[] {
  if (value.kind === 'object') {
    const { entries, fromInput } = value;
    return fromInput ? entries.map((entry) => marked(entry, fromInput)) : entries;
  }
  if (value.kind === 'unknown') return [openEntry(value, value)];
  if (isNull(value) || (value.kind === 'list' && value.items.length === 0)) return [];
  if (value.kind !== 'choice') return entriesOf(failure('it is not an object', value.span));
  const objects = value.options.map((option) =>
    isFailure(option) ? [] : merged(entriesOf(option)),
  );
  return groupedByKey(objects.flat()).map((group) => {
    const either = choice(
      group.map((entry) => entry.value),
      group[0].value.span,
    );
    return { ...group[0], value: group.length === objects.length ? either : maybe(either) };
  });
}

function marked(entry: Entry, fromInput: Value['fromInput']): Entry {
  const { key, keySpan, deferred } = entry;
  if (!deferred) return { ...entry, value: derived(entry.value, fromInput) };
  return {
    key,
    keySpan,
    deferred,
    get value() {
      return derived(entry.value, fromInput);
    },
  };
}

function openEntry(key: UnknownValue, value: Value): Entry {
  return { key: '', keySpan: key.span, value, unknownKey: key };
}

/** The entries that a computed key may give. */
export function entriesFor(key: Value, value: Value): Entry[] {
  const keys = viableOptions(key);
  return keys.flatMap((option) => {
    const held = keys.length > 1 ? maybe(value) : value;
    if (option.kind === 'unknown') return [openEntry({ identity: Symbol(), ...option }, held)];
    if (!('value' in option)) return [openEntry(failure('a key is not text', option.span), held)];
    return isNull(option) ? [] : [{ key: `${option.value}`, keySpan: option.span, value: held }];
  });
}

/** An entry whose key is unknown is a group by itself. */
export function groupedByKey(entries: Entry[], ignoreCase: boolean = false): Entry[][] {
  const keyOf = (entry: Entry): unknown =>
    entry.unknownKey ? entry : ignoreCase ? entry.key.toLowerCase() : entry.key;
  return [...groupedBy(entries, keyOf).values()];
}

/** One entry a key, where the later wins if it is surely there. `combine` can merge deeply. */
export function merged(
  entries: Entry[],
  ignoreCase: boolean = false,
  combine: (earlier: Value, later: Value) => Value = (_, later) => later,
): Entry[] {
  const lastOpen = entries.findLastIndex(
    (entry) => entry.unknownKey && entry.value === entry.unknownKey,
  );
  // An unknown object may replace any entry before it. A list gets that as an option, since a role
  // reads its lists directly. Other entries only note it, for a lookup to find: a loop already
  // meets the unknown object as an entry of its own.
  const exposed = entries.map((entry, index): Entry => {
    if (index >= lastOpen || entry.unknownKey) return entry;
    const later = entries[lastOpen].value;
    if (present(entry.value).kind !== 'list') return { ...entry, replaceableBy: later };
    return { ...entry, value: choice([entry.value, later], entry.value.span) };
  });
  return groupedByKey(exposed, ignoreCase).map((group) =>
    group.reduce((earlier, later) => {
      const both = combine(earlier.value, present(later.value));
      const value = isOptional(later.value) ? choice([earlier.value, both], both.span) : both;
      return { ...later, value };
    }),
  );
}

/** One turn of a loop. */
export interface Turn {
  /** A list's index, or an object's key. */
  key: Value;
  value: Value;
  /** False if some deployments skip this turn, or it stands for any number of turns. */
  certain: boolean;
}

/** The turns of a loop over a list or an object. What is unknown of it gives one unknown turn. */
export function turnsOf(collection: Value): Turn[] {
  const drawn = (value: Value): Value =>
    value.fromInput || collection.fromInput ? asInput(value, 'item') : value;
  if (optionsOf(collection).some((option) => option.kind === 'object')) {
    return entriesOf(collection).map(({ key, keySpan, value, unknownKey }) => ({
      key: unknownKey ?? drawn(text(key, keySpan)),
      value: drawn(present(value)),
      certain: !unknownKey && !isOptional(value),
    }));
  }
  // Each option is walked on its own, so that an index still finds its item.
  if (collection.kind === 'choice') {
    const options = collection.options.filter((option) => !isFailure(option));
    return options.flatMap(turnsOf).map((turn) => ({ ...turn, certain: false }));
  }
  const isSet = collection.kind === 'list' && collection.isSet;
  let placed = true;
  return itemsOf(collection).map((item, index) => {
    // After an item that may be missing, an index is only the highest that it can be.
    const place = placed ? scalar(index, item.span) : asInput(scalar(index, item.span), 'item');
    const certain = isExact([item]);
    placed &&= certain;
    const key = drawn(isSet || !isOne(item) ? present(item) : place);
    return { key, value: drawn(present(item)), certain };
  });
}

export function missing(at: number | string, span: Span): UnknownValue {
  return failure(
    typeof at === 'number' ? `there is no item ${at}` : `there is no key "${at}"`,
    span,
  );
}
