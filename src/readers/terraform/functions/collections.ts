import { memberOf } from '../../../evaluator/access.js';
import { type Builtin, type Call, pure } from '../../../evaluator/call.js';
import { entriesFor, isExact, itemsOf, merged } from '../../../evaluator/collections.js';
import { compute, distribute, fingerprintOf, undecided } from '../../../evaluator/data.js';
import * as shared from '../../../evaluator/primitives.js';
import { tooLarge } from '../../../evaluator/strings.js';
import {
  choice,
  derived,
  failure,
  list,
  mapOptions,
  maybe,
  object,
  present,
  scalar,
} from '../../../evaluator/values.js';
import type { Span } from '../../../source/source.js';
import { LIMITS } from '../../../values/limits.js';
import { isNull, optionsOf, type Value } from '../../../values/value.js';
import { compareText } from '../../../wording/words.js';
import { SPLAT } from '../syntax/lower.js';

export function toSet(value: Value, span: Span): Value {
  if (isNull(value)) return value;
  const set = shared.distinct(value, span);
  return set.kind === 'list' ? { ...set, isSet: true } : set;
}

function sorted(value: Value, span: Span): Value {
  const textOf = (item: Value): string => {
    const there = present(item);
    return 'value' in there ? `${there.value}` : '';
  };
  return shared.withItems(value, span, (items) =>
    items.toSorted((a, b) => compareText(textOf(a), textOf(b))),
  );
}

/** Applies a function to the first argument and the numbers after it. */
function withNumbers(
  { args, span }: Call,
  apply: (subject: Value, ...numbers: number[]) => Value,
): Value {
  const [subject, ...rest] = args;
  if (!subject) return failure('an argument is missing', span);
  if (rest.some((value) => value.kind === 'unknown' || value.fromInput === 'setting')) {
    return shared.withItems(subject, span, (items) => items.map(maybe));
  }
  return distribute(rest, span, (known) =>
    apply(subject, ...known.map((v) => Number('value' in v ? v.value : Number.NaN))),
  );
}

function element({ arg, span }: Call): Value {
  return mapOptions(arg(0), (from) => {
    const count = itemsOf(from).length;
    const index = compute([arg(1)], span, (at) => ((Number(at) % count) + count) % count);
    return memberOf(from, index, { span });
  });
}

function zipmap({ arg, span }: Call): Value {
  const [keys, values] = [itemsOf(arg(0)), itemsOf(arg(1))];
  const paired = keys.length === values.length;
  const entries = keys.flatMap((key, index) =>
    entriesFor(
      key,
      paired ? values[index] : memberOf(arg(1), undecided([arg(0), arg(1)], span), { span }),
    ),
  );
  return derived(object(merged(entries), span), arg(0).fromInput, arg(1).fromInput);
}

function setproduct({ args, span }: Call): Value {
  const lists = args.map(itemsOf);
  if (lists.reduce((size, items) => size * items.length, lists.length) > LIMITS.valueSize)
    return tooLarge(span);
  const rows = lists.reduce<Value[][]>(
    (made, items) => made.flatMap((row) => items.map((item) => [...row, item])),
    [[]],
  );
  const tuples = rows.map((row) =>
    isExact(row) ? list(row, span) : maybe(list(row.map(present), span)),
  );
  return list(tuples, span);
}

function range({ args, span }: Call): Value {
  if (args.length === 1) return shared.indexesTo(args[0], span);
  return distribute(args, span, (known) => {
    const [start, limit, given] = known.map((v) => Number('value' in v ? v.value : Number.NaN));
    const step = given ?? (limit < start ? -1 : 1);
    const numbers = shared.range(start, Math.ceil((limit - start) / step), step, span);
    return derived(numbers, ...known.map((value) => value.fromInput));
  });
}

function chunks(items: Value[], size: number, span: Span): Value[] {
  const step = size >= 1 ? size : items.length || 1;
  return Array.from({ length: Math.ceil(items.length / step) }, (_, i) =>
    list(items.slice(i * step, (i + 1) * step), span),
  );
}

function isBlank(value: Value): boolean {
  return isNull(value) || (value.kind === 'string' && value.value === '');
}

export const COLLECTIONS: Record<string, Builtin> = {
  [SPLAT]: ({ arg, span }) =>
    mapOptions(arg(0), (v) =>
      v.kind === 'list' || v.kind === 'unknown' ? v : list(isNull(v) ? [] : [v], span),
    ),
  concat: ({ args, span }) => shared.concat(args, span),
  flatten: ({ arg, span }) => shared.flatten(arg(0), span),
  distinct: ({ arg, span }) => shared.distinct(arg(0), span),
  compact: ({ arg, span }) =>
    shared.withItems(arg(0), span, (items) =>
      items
        .filter((item) => !optionsOf(item).every(isBlank))
        .map((item) => {
          const kept = optionsOf(item).filter((option) => !isBlank(option));
          return kept.length === optionsOf(item).length ? item : maybe(choice(kept, item.span));
        }),
    ),
  toset: ({ arg, span }) => toSet(arg(0), span),
  tolist: ({ arg, span }) =>
    mapOptions(arg(0), (v) => (v.kind === 'list' && v.isSet ? sorted(v, span) : v)),
  tomap: ({ arg }) => arg(0),
  sort: ({ arg, span }) => sorted(arg(0), span),
  reverse: ({ arg, span }) => shared.withItems(arg(0), span, (items) => items.toReversed()),
  slice: (call) =>
    withNumbers(call, (from, start, end) =>
      shared.withExactItems(from, call.span, (items) => items.slice(start, end)),
    ),
  chunklist: ({ arg, span }) =>
    distribute([arg(1)], span, ([size]) =>
      shared.withItems(arg(0), span, (items) =>
        chunks(items, Number('value' in size && size.value), span),
      ),
    ),
  setunion: ({ args, span }) => toSet(shared.concat(args, span), span),
  setintersection: ({ arg, args, span }) =>
    toSet(shared.intersection([arg(0), ...args.slice(1)], span), span),
  setsubtract: ({ arg, span }) => {
    const removed = shared.membership(arg(1));
    const kept = (item: Value): boolean | undefined =>
      removed(item) === undefined ? undefined : !removed(item);
    return toSet(shared.filter(arg(0), span, kept), span);
  },
  setproduct,
  merge: ({ args, span }) => shared.merge(args, span),
  keys: ({ arg, span }) => shared.mapEntries(arg(0), span, (key) => key),
  values: ({ arg, span }) => shared.mapEntries(arg(0), span, (_, value) => value),
  zipmap,
  lookup: ({ arg, args, span }) =>
    memberOf(arg(0), arg(1), { span, fallback: args.length > 2 ? () => arg(2) : undefined }),
  element,
  one: ({ arg, span }) =>
    memberOf(arg(0), scalar(0, span), { span, fallback: () => scalar(null, span) }),
  index: ({ arg, span }) =>
    distribute([arg(0), arg(1)], span, ([from, item]) => {
      const prints = itemsOf(from).map(fingerprintOf);
      const at = prints.indexOf(fingerprintOf(item));
      if (prints.includes(undefined)) return undecided([from], span);
      return at < 0
        ? failure('the list lacks the item', span)
        : derived(scalar(at, span), from.fromInput, item.fromInput);
    }),
  contains: ({ arg, span }) => shared.contains(arg(0), arg(1), span),
  length: ({ arg, span }) => shared.length(arg(0), span),
  range,
  alltrue: pure((all) =>
    Array.isArray(all) ? all.every((each) => `${each}` === 'true') : undefined,
  ),
  anytrue: pure((all) =>
    Array.isArray(all) ? all.some((each) => `${each}` === 'true') : undefined,
  ),
  sum: pure((all) =>
    Array.isArray(all) ? all.reduce<number>((sum, each) => sum + Number(each), 0) : undefined,
  ),
};
