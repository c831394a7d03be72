import type { Span } from '../source/source.js';
import { LIMITS } from '../values/limits.js';
import { isNull, isOne, optionsOf, type Value, viableOptions } from '../values/value.js';
import { compareText } from '../wording/words.js';
import { entriesOf, isExact, itemsOf, merged } from './collections.js';
import { distribute, fingerprintOf, undecided } from './data.js';
import { measure } from './measure.js';
import { interpolate, sliceOf, splitAt, tooLarge } from './strings.js';
import {
  derived,
  failure,
  isAbsent,
  isFailure,
  isOptional,
  list,
  mapOptions,
  maybe,
  object,
  present,
  scalar,
  text,
  unknown,
  viable,
} from './values.js';

// The functions that the languages share. Each keeps the literals that pass through it.

function inputsOf(values: Value[]): Value['fromInput'][] {
  return [...new Set(values.map((value) => value.fromInput))];
}

/** Changes a list's items. An unknown list stays as it is. */
export function withItems(value: Value, span: Span, change: (items: Value[]) => Value[]): Value {
  if (value.kind === 'unknown') return value;
  return derived(list(change(itemsOf(value)), span), value.fromInput);
}

/** Changes a list's items by their places, which must be known. Otherwise each item may remain. */
export function withExactItems(
  value: Value,
  span: Span,
  change: (items: Value[]) => Value[],
): Value {
  return mapOptions(value, (option) =>
    withItems(option, span, (items) => (isExact(items) ? change(items) : items.map(maybe))),
  );
}

export function concat(lists: Value[], span: Span): Value {
  return derived(list(lists.flatMap(itemsOf), span), ...inputsOf(lists));
}

/** Drops an item only for an equal one before it that is surely there. */
export function distinct(value: Value, span: Span): Value {
  return withItems(value, span, (items) => {
    const seen = new Set<string>();
    return items.filter((item) => {
      const print = fingerprintOf(present(item));
      if (print === undefined) return true;
      return !seen.has(print) && (isOptional(item) || seen.add(print));
    });
  });
}

export function flatten(value: Value, span: Span, levels: number = Infinity): Value {
  const open = (item: Value, left: number): Value[] => {
    const options = optionsOf(item);
    if (left === 0 || !options.some((option) => option.kind === 'list')) return [item];
    const lists = mapOptions(viable(item), (v) => (v.kind === 'list' ? v : list([v], v.span)));
    return itemsOf(lists).flatMap((inner) => open(inner, left - 1));
  };
  return withItems(value, span, (items) => items.flatMap((item) => open(item, levels)));
}

/** Keeps the items that pass. Where `passes` is undefined, the item is optional. */
export function filter(
  value: Value,
  span: Span,
  passes: (item: Value, index: number) => boolean | undefined,
): Value {
  return withItems(value, span, (items) =>
    items.flatMap((item, index) => {
      const verdict = !isOne(item) || passes(present(item), index);
      return verdict === false ? [] : [verdict ? item : maybe(item)];
    }),
  );
}

export function mapItems(
  value: Value,
  span: Span,
  change: (item: Value, index: number) => Value,
): Value {
  const items = itemsOf(value).map((item, index) => {
    const changed = change(present(item), index);
    if (isExact([item])) return changed;
    return isOne(changed) || (isOptional(item) && isFailure(changed)) ? maybe(changed) : changed;
  });
  return derived(list(items, span), value.fromInput);
}

type Membership = (item: Value) => boolean | undefined;

/** A loop often searches one list for each of its items. */
const memberships = new WeakMap<Value[], Membership>();

/** Tests whether a list holds a value, with the inputs as they stand. Undefined if unknown. */
export function membership(collection: Value): Membership {
  if (collection.kind !== 'list') return membershipIn(itemsOf(collection));
  const test = memberships.get(collection.items) ?? membershipIn(collection.items);
  memberships.set(collection.items, test);
  return test;
}

function membershipIn(items: Value[]): Membership {
  const certain = new Set(items.map(fingerprintOf));
  const possible = new Set(items.flatMap(optionsOf).map(fingerprintOf));
  return (item) => {
    const prints = optionsOf(item).map(fingerprintOf);
    if (prints.includes(undefined)) return items.length === 0 ? false : undefined;
    if (prints.every((print) => certain.has(print))) return true;
    return possible.has(undefined) || prints.some((print) => possible.has(print))
      ? undefined
      : false;
  };
}

export function contains(collection: Value, item: Value, span: Span): Value {
  const found = membership(collection)(item);
  if (found === undefined) return undecided([collection, item], span);
  return derived(scalar(found, span), measure(collection).fromInput, measure(item).fromInput);
}

/** The first list's items that are in all the others. */
export function intersection([first, ...others]: Value[], span: Span): Value {
  const common = others.reduce((kept, other) => filter(kept, span, membership(other)), first);
  return distinct(common, span);
}

/** Later keys win. `deep` is ARM's `union`: objects under one key merge, and null replaces nothing. */
export function merge(
  objects: Value[],
  span: Span,
  how: { deep?: boolean; ignoresCase?: boolean } = {},
): Value {
  const isObject = (value: Value): boolean =>
    optionsOf(present(value)).every((v) => v.kind === 'object');
  const deeply = (earlier: Value, later: Value): Value =>
    isObject(earlier) && isObject(later)
      ? merge([earlier, later], later.span, how)
      : mapOptions(later, (v) => (isNull(v) ? derived(earlier, v.fromInput) : v));
  const entries = merged(
    objects.flatMap(entriesOf),
    how.ignoresCase,
    how.deep ? deeply : undefined,
  );
  return derived(object(entries, span), ...inputsOf(objects));
}

/** A list with something for each entry of an object, in the order of the keys. */
export function mapEntries(
  value: Value,
  span: Span,
  change: (key: Value, value: Value) => Value,
  compare: (a: string, b: string) => number = compareText,
): Value {
  if (value.kind === 'unknown') return value;
  const entries = entriesOf(value).toSorted((a, b) => compare(a.key, b.key));
  const items = entries.map((entry) => {
    const item = change(entry.unknownKey ?? text(entry.key, entry.keySpan), present(entry.value));
    return entry.unknownKey || isOptional(entry.value) ? maybe(item) : item;
  });
  return derived(list(items, span), value.fromInput);
}

/** With optional items it is the most that there can be, and counts as an input. */
export function length(value: Value, span: Span): Value {
  return distribute([value], span, ([known]) => {
    const { fromInput } = known;
    if (known.kind === 'string') return derived(scalar(known.value.length, span), fromInput);
    if (known.kind === 'scalar' && !isNull(known)) return failure('it has no length', span);
    const isObject = known.kind === 'object';
    const parts = isObject ? known.entries.map((e) => e.unknownKey ?? e.value) : itemsOf(known);
    if (!parts.every(isOne)) return undecided([known], span);
    return derived(scalar(parts.length, span), parts.some(isOptional) ? 'setting' : fromInput);
  });
}

/** 0, 1, … for as many turns as a `count` may ask for. An unknown count gives one unknown turn. */
export function indexesTo(count: Value, span: Span): Value {
  const options = viableOptions(count);
  const gap = options.find((option) => option.kind === 'unknown');
  const counts = options.map((option) => ('value' in option ? Number(option.value) || 0 : 0));
  const [fewest, most] = [Math.min(...counts), Math.max(0, ...counts)];
  // `on ? 1 : 0` gives the turn that only some deployments take.
  const indexes = itemsOf(range(0, most, 1, span)).map((item, index) => {
    if (item.kind !== 'scalar') return item;
    const marked = index === most - 1 ? { ...item, endsLoop: true } : item;
    return index < fewest ? marked : maybe(marked);
  });
  const all = list(gap ? [...indexes, gap] : indexes, span);
  return derived(all, count.kind === 'choice' ? 'setting' : count.fromInput);
}

/** `count` numbers from `start`. */
export function range(start: number, count: number, step: number, span: Span): Value {
  if (Number.isNaN(start + count + step)) return failure('a value in it is not a number', span);
  if (count > LIMITS.valueSize) return tooLarge(span);
  return list(
    Array.from({ length: Math.max(0, count) }, (_, i) => scalar(start + i * step, span)),
    span,
  );
}

export function join(value: Value, separator: Value, span: Span): Value {
  return mapOptions(value, (option) => {
    const items = itemsOf(option);
    if (items.flatMap(optionsOf).some(isAbsent))
      return unknown('it joins a list that varies', span);
    const parts = items.flatMap((item, index) => (index > 0 ? [separator, item] : [item]));
    return derived(interpolate(parts, span), option.fromInput);
  });
}

/** `separator` is a string or a list of them. */
export function split(value: Value, separator: Value, span: Span): Value {
  return distribute([value, separator], span, ([whole, by]) => {
    const separators = (by.kind === 'list' ? by.items : [by]).map((v) =>
      v.kind === 'string' ? v.value : undefined,
    );
    if (whole.kind !== 'string' || separators.includes(undefined))
      return undecided([whole, by], span);
    return derived(list(splitAt(whole, separators as string[]), span), whole.fromInput);
  });
}

/** Unlike `\s`, this leaves a byte-order mark, as Go and .NET do. */
const SPACE = /\p{White_Space}/u;

export function trim(value: Value, span: Span): Value {
  return distribute([value], span, ([whole]) => {
    if (whole.kind !== 'string') return whole;
    let [start, end] = [0, whole.value.length];
    while (start < end && SPACE.test(whole.value[start])) start++;
    while (start < end && SPACE.test(whole.value[end - 1])) end--;
    return end - start === whole.value.length ? whole : sliceOf(whole, start, end);
  });
}
