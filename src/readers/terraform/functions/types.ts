import { addTo } from '../../../collections/grouped.js';
import { booleanOf, type Data, fingerprintOf, numberOf, toData } from '../../../evaluator/data.js';
import { measure } from '../../../evaluator/measure.js';
import { distinct, withItems } from '../../../evaluator/primitives.js';
import {
  choice,
  derived,
  failure,
  isAbsent,
  isFailure,
  mapOptions,
  maybe,
  present,
  scalar,
  text,
} from '../../../evaluator/values.js';
import type { Span } from '../../../source/source.js';
import {
  isNull,
  type ListValue,
  type ObjectValue,
  optionsOf,
  type Value,
} from '../../../values/value.js';
import { compareText } from '../../../wording/words.js';

// Terraform converts values between types without being asked, and `==` then minds the type.

type Primitive = 'string' | 'number' | 'bool';

/** Null and what is unknown stay as they are. */
export function toPrimitive(given: Value, type: Primitive): Value {
  return mapOptions(given, (value) => {
    const { span, fromInput } = value;
    if (isNull(value) || value.kind === 'unknown') return value;
    if (type === 'string' && value.kind === 'string') return value;
    const read = { string: String, number: numberOf, bool: booleanOf }[type];
    const data = 'value' in value ? read(value.value) : undefined;
    if (data === undefined) return derived(failure(`it is not a ${type}`, span), fromInput);
    return derived(typeof data === 'string' ? text(data, span) : scalar(data, span), fromInput);
  });
}

/** The values, converted to the type that they have in common. Undefined if they have none. */
export function unified(values: Value[]): Value[] | undefined {
  const options = values.flatMap(optionsOf);
  const known = options.filter((option) => option.kind !== 'unknown' && !isNull(option));
  if (known.every(({ kind }) => kind === 'string')) return values;
  const open = options.some((option) => option.kind === 'unknown' && !isFailure(option));
  if (known.length === 1 && !open) return values;
  const converted = unifiedOptions(known, open);
  if (!converted) return undefined;
  const now = new Map(known.map((option, index) => [option, converted[index]]));
  return values.map((value) =>
    optionsOf(value).every((option) => (now.get(option) ?? option) === option)
      ? value
      : mapOptions(value, (option) => now.get(option) ?? option),
  );
}

/** `open` says that a value of unknown type is among them. */
function unifiedOptions(values: Value[], open: boolean): Value[] | undefined {
  if (values.every((value) => value.kind === 'list' || value.kind === 'object')) {
    if (values.some(({ kind }) => kind !== values[0].kind)) return undefined;
    const lazy = values.some((value) => measure(value).defers);
    return lazy ? values : unifiedCollections(values, open);
  }
  if (!values.every((value) => 'value' in value)) return undefined;
  const types = new Set(values.map(({ value }) => typeof value));
  if (types.has('string')) return values.map((value) => toPrimitive(value, 'string'));
  return types.size === 1 ? values : undefined;
}

type Collection = ListValue | ObjectValue;

/** Tuples or objects of one shape are unified place by place. Others become lists, sets or maps. */
function unifiedCollections(all: Collection[], open: boolean): Value[] | undefined {
  const alike = all.every((each) => each.typed !== true) && new Set(all.map(shapeOf)).size === 1;
  const groups = new Map<unknown, Value[]>();
  for (const [place, part] of all.flatMap(partsOf)) {
    const key = alike && place;
    addTo(groups, key, part);
  }
  const converted = new Map<unknown, Value[]>();
  for (const [key, group] of groups) {
    const parts = unified(group);
    if (!parts) return undefined;
    converted.set(key, parts.toReversed());
  }
  // We do not keep the type of an empty list, which may have made text of the others' numbers.
  const unsure = all.some((each) => each.typed && partsOf(each).length === 0);
  const typed = alike ? (open || all.some((each) => each.typed) ? 'maybe' : undefined) : true;
  const lists = all.filter((each) => each.kind === 'list' && each.typed === true) as ListValue[];
  const isSet = lists.length > 0 && lists.every((each) => each.isSet);
  return all.map((each) => {
    const parts = partsOf(each).map(([place]) => converted.get(alike && place)?.pop() as Value);
    const whole = withParts(each, unsure ? parts.map(doubted) : parts, typed);
    if (whole.kind === 'object' || isSet === (whole.isSet === true)) return whole;
    return isSet ? toSet(whole, whole.span) : { ...whole, isSet };
  });
}

function doubted(part: Value): Value {
  return part.kind === 'scalar' && !isNull(part) ? derived(part, 'setting') : part;
}

function shapeOf(value: Collection): string {
  if (value.kind === 'list') return `${value.items.length}`;
  return JSON.stringify(value.entries.map(({ key }) => key).sort());
}

function partsOf(value: Collection): [place: string | number, part: Value][] {
  if (value.kind === 'list') return [...value.items.entries()];
  return value.entries.map((entry) => [entry.key, entry.value]);
}

/** What has not changed keeps its identity, by which a choice tells its options apart. */
function withParts(value: Collection, parts: Value[], typed: Collection['typed']): Collection {
  if (partsOf(value).every(([, part], index) => part === parts[index])) {
    return value.typed === typed ? value : { ...value, typed };
  }
  if (value.kind === 'list') return { ...value, typed, items: parts };
  return { ...value, typed, entries: value.entries.map((e, i) => ({ ...e, value: parts[i] })) };
}

/** A list or a map. Elements with no type in common stay as they are, beside the failure. */
export function toCollection(given: Value): Value {
  return mapOptions(given, (value) => {
    if (value.kind !== 'list' && value.kind !== 'object') return value;
    if (measure(value).defers) return { ...value, typed: true };
    const own = partsOf(value).map(([, part]) => part);
    const parts = unified(own);
    const whole = withParts(value, parts ?? own, true);
    const result = whole.kind === 'list' && whole.isSet ? { ...whole, isSet: false } : whole;
    return parts ? result : orMismatch(result);
  });
}

export function orMismatch(value: Value): Value {
  return choice([value, failure('its values are not of one type', value.span)], value.span);
}

export function toSet(value: Value, span: Span): Value {
  if (isNull(value)) return value;
  const items = withItems(value, span, (all) => unified(all) ?? all);
  const set = inOrder(distinct(items, span), span);
  return set.kind === 'list' ? { ...set, isSet: true, typed: true } : set;
}

/** Sorted as a set is. What is unknown comes first, so that no place after it is taken for sure. */
export function inOrder(value: Value, span: Span): Value {
  return withItems(value, span, (items) =>
    items
      .flatMap(alternativesOf)
      .map((item) => ({ item, rank: rankOf(toData(present(item))) }))
      .sort(({ rank: a }, { rank: b }) =>
        typeof a === 'number' && typeof b === 'number' ? a - b : compareText(`${a}`, `${b}`),
      )
      .map(({ item }) => item),
  );
}

/** Each string that an item may be has its own place in the order. */
function alternativesOf(item: Value): Value[] {
  const options = optionsOf(item).filter((option) => !isAbsent(option));
  const apart = options.length > 1 && options.every(({ kind }) => kind === 'string');
  return apart ? options.map(maybe) : [item];
}

function rankOf(data: Data | undefined): string | number {
  if (data === undefined) return '';
  if (data === null) return '\uffff';
  return typeof data === 'object' ? spelling(data) : typeof data === 'number' ? data : `${data}`;
}

/** The text by which Terraform orders a set of collections. */
function spelling(data: Data): string {
  if (data === null) return '~';
  if (typeof data === 'boolean') return data ? 'T' : 'F';
  if (typeof data !== 'object') return JSON.stringify(data);
  const parts = Object.values(data).map((part) => `${spelling(part)};`);
  return Array.isArray(data) ? `[${parts.join('')}]` : `<${parts.join('')}>`;
}

/** For two values with equal contents. We do not keep the type of a null or of an empty list. */
export function sameType(a: Value, b: Value): boolean | undefined {
  if ((a.kind !== 'list' && a.kind !== 'object') || b.kind !== a.kind) return true;
  if (a.typed === 'maybe' || b.typed === 'maybe') return undefined;
  const isSet = (value: Collection): boolean => value.kind === 'list' && value.isSet === true;
  if (a.typed !== b.typed || isSet(a) !== isSet(b)) return false;
  const others = new Map(partsOf(b));
  const verdicts = partsOf(a).map(([place, part]) =>
    isNull(part) ? undefined : sameType(part, others.get(place) as Value),
  );
  if (verdicts.includes(false)) return false;
  return verdicts.includes(undefined) || (a.typed && verdicts.length === 0) ? undefined : true;
}

/** Whether an item that equals `sought` in its contents surely does in its type. */
export function matchesInType(items: Value[], sought: Value): boolean {
  if (sought.kind !== 'list' && sought.kind !== 'object') return !isNull(sought);
  const print = fingerprintOf(sought);
  return items.every((item) => fingerprintOf(item) !== print || sameType(item, sought) === true);
}

/** As it comes back from JSON or YAML, which have only tuples and objects. */
export function untyped(given: Value): Value {
  if (measure(given).defers) return given;
  return mapOptions(given, (value) => {
    if (value.kind !== 'list' && value.kind !== 'object') return value;
    const parts = partsOf(value).map(([, part]) => untyped(part));
    const whole = withParts(value, parts, undefined);
    return whole.kind === 'list' && whole.isSet ? { ...whole, isSet: false } : whole;
  });
}
