import { once } from '../../../caching/cached.js';
import { memberOf } from '../../../evaluator/access.js';
import { pure } from '../../../evaluator/call.js';
import { asKey, raising } from '../../../evaluator/catching.js';
import { entriesFor, isExact, itemsOf, merged } from '../../../evaluator/collections.js';
import { type Data, distribute, undecided } from '../../../evaluator/data.js';
import type { Builtin, Call } from '../../../evaluator/model.js';
import * as shared from '../../../evaluator/primitives.js';
import {
  choice,
  derived,
  failure,
  isOptional,
  list,
  mapOptions,
  maybe,
  object,
  scalar,
} from '../../../evaluator/values.js';
import { isBlank, isNull, optionsOf, type Value, viableOptions } from '../../../values/value.js';
import { SPLAT } from '../syntax/lower.js';
import { element, index, lookup, numberIn, one } from './lookups.js';
import { ofSets, setproduct, subtract } from './sets.js';
import { listing, signed } from './signatures.js';
import { inOrder, matchesInType, toCollection, toSet, unified } from './types.js';

/** The most numbers that `range` gives. */
const LONGEST_RANGE = 1024;

/** A function that gives a list or a map if it is given only those, and else a tuple or an object. */
function keepingType(
  builtin: Builtin,
  sources: (call: Call) => Value[] = ({ arg }) => [arg(0)],
): Builtin {
  return (call) => {
    const options = sources(call)
      .flatMap(optionsOf)
      .filter((option) => !isNull(option));
    const types = options.map((v) =>
      v.kind === 'list' || v.kind === 'object' ? v.typed : 'maybe',
    );
    const result = builtin(call);
    if (types.length === 0 || types.includes(undefined)) return result;
    return mapOptions(result, (v) => {
      if (v.kind !== 'list' && v.kind !== 'object') return v;
      return { ...v, typed: types.includes('maybe') ? 'maybe' : true };
    });
  };
}

/** Lists are converted to one type, if they have one. */
function concat(call: Call): Value {
  const joined = keepingType(
    ({ args, span }) => shared.concat(args, span),
    ({ args }) => args,
  )(call);
  if (joined.kind !== 'list' || joined.typed !== true) return joined;
  const items = unified(joined.items);
  return items ? { ...joined, items } : { ...joined, typed: undefined };
}

/** Maps give a map only if their elements are of one type, which we do not keep. */
function merge(call: Call): Value {
  const result = keepingType(
    ({ args, span }) => shared.merge(args, span),
    ({ args }) => args,
  )(call);
  return result.kind === 'object' && result.typed ? { ...result, typed: 'maybe' } : result;
}

function slice({ arg, args, span }: Call): Value {
  const bounds = args.slice(1);
  const isOpen = (bound: Value): boolean =>
    bound.kind === 'unknown' || bound.fromInput === 'setting';
  if (bounds.flatMap(viableOptions).some(isOpen)) {
    return shared.withItems(arg(0), span, (items) => items.map(maybe));
  }
  return distribute([arg(0), ...bounds], span, ([from, ...numbers]) => {
    const [start, end] = numbers.map(numberIn);
    const items = itemsOf(from);
    if (start < 0 || start > end || (end > items.length && isExact(items))) {
      return failure('its bounds are outside the list', span);
    }
    return shared.withExactItems(from, span, (all) => all.slice(start, end));
  });
}

function zipmap({ arg, span, scope }: Call): Value {
  const [keys, values] = [itemsOf(arg(0)), itemsOf(arg(1))];
  // Lists that vary go together only if they vary alike, as a map's keys and its values do.
  const paired =
    keys.length === values.length &&
    keys.every((key, at) => isOptional(key) === isOptional(values[at]));
  const entries = keys.flatMap((key, at) =>
    entriesFor(
      key,
      paired ? values[at] : memberOf(arg(1), undecided([arg(0), arg(1)], span), { span }),
    ),
  );
  const result = derived(object(merged(entries), span), arg(0).fromInput, arg(1).fromInput);
  const uneven = failure('its lists differ in length', span);
  const errors = paired
    ? keys.map(asKey)
    : [isExact([...keys, ...values]) ? uneven : maybe(uneven)];
  return raising(
    () => errors,
    scope,
    () => result,
  );
}

function range({ args, span, scope }: Call): Value {
  const [first] = args;
  const countsDown = optionsOf(first).some((option) => numberIn(option) < 0);
  if (args.length === 1 && first.kind !== 'scalar' && !countsDown)
    return shared.indexesTo(first, span);
  return distribute(args, span, (known) => {
    const [start, limit, given] = [...(known.length === 1 ? [0] : []), ...known.map(numberIn)];
    const step = given ?? (limit < start ? -1 : 1);
    const count = Math.ceil((limit - start) / step);
    if ((limit - start) * step < 0 || step === 0 || (scope.catching && count > LONGEST_RANGE)) {
      return failure('its step does not lead to its limit', span);
    }
    return derived(shared.range(start, count, step, span), ...known.map((v) => v.fromInput));
  });
}

function chunklist({ arg, span }: Call): Value {
  return distribute([arg(1)], span, ([size]) => {
    if (numberIn(size) < 0) return failure('its size is negative', span);
    return shared.withItems(arg(0), span, (items) => {
      const step = numberIn(size) >= 1 ? numberIn(size) : items.length || 1;
      return Array.from({ length: Math.ceil(items.length / step) }, (_, i) =>
        toCollection(list(items.slice(i * step, (i + 1) * step), span)),
      );
    });
  });
}

function compact({ arg, span }: Call): Value {
  return shared.withItems(arg(0), span, (items) =>
    items
      .filter((item) => !optionsOf(item).every(isBlank))
      .map((item) => {
        const kept = optionsOf(item).filter((option) => !isBlank(option));
        return kept.length === optionsOf(item).length ? item : maybe(choice(kept, item.span));
      }),
  );
}

const graphemes = once(() => new Intl.Segmenter());

/** What Terraform counts as the characters of a string. */
export function charactersOf(whole: string): string[] {
  if (/^[\n -~]*$/.test(whole)) return whole.split('');
  return Array.from(graphemes().segment(whole), ({ segment }) => segment);
}

function length({ arg, span }: Call): Value {
  return mapOptions(arg(0), (value) =>
    value.kind === 'string'
      ? derived(scalar(charactersOf(value.value).length, span), value.fromInput)
      : shared.length(value, span),
  );
}

function sort({ arg, span }: Call): Value {
  const nulls = itemsOf(arg(0)).some(isNull);
  return nulls ? failure('it sorts a null', span) : inOrder(arg(0), span);
}

function ofItems(apply: (items: Data[]) => Data | undefined): Builtin {
  return pure((all) => (Array.isArray(all) ? apply(all) : undefined));
}

export const COLLECTIONS: Record<string, Builtin> = {
  [SPLAT]: ({ arg, span }) =>
    mapOptions(arg(0), (v) =>
      v.kind === 'list' || v.kind === 'unknown'
        ? v
        : derived(list(isNull(v) ? [] : [v], span), v.fromInput),
    ),
  concat: signed(['sequence', 'sequence*'], concat),
  flatten: signed(['items'], ({ arg, span }) => shared.flatten(arg(0), span)),
  distinct: signed(
    ['list'],
    listing(({ arg, span }) => shared.distinct(arg(0), span)),
  ),
  compact: signed(['strings'], listing(compact)),
  toset: signed(['list?'], ({ arg, span }) => toSet(arg(0), span)),
  tolist: signed(['list?'], ({ arg }) => arg(0)),
  tomap: signed(['map?'], ({ arg }) => toCollection(arg(0))),
  sort: signed(['strings'], listing(sort)),
  reverse: signed(
    ['items'],
    keepingType(({ arg, span }) => shared.withItems(arg(0), span, (items) => items.toReversed())),
  ),
  slice: signed(['sequence', 'number', 'number'], keepingType(slice)),
  chunklist: signed(['list', 'number'], listing(chunklist)),
  setunion: signed(['list', 'list*'], ofSets(shared.concat)),
  setintersection: signed(['list', 'list*'], ofSets(shared.intersection)),
  setsubtract: signed(['list', 'list'], ofSets(subtract)),
  setproduct: signed(['items', 'items', 'items*'], listing(setproduct)),
  merge: signed(['map?*'], merge),
  keys: signed(
    ['map'],
    keepingType(({ arg, span }) => shared.mapEntries(arg(0), span, (key) => key)),
  ),
  values: signed(
    ['map'],
    keepingType(({ arg, span }) => shared.mapEntries(arg(0), span, (_, value) => value)),
  ),
  zipmap: signed(
    ['strings', 'sequence'],
    keepingType(zipmap, ({ arg }) => [arg(1)]),
  ),
  lookup: signed(['map', 'string', 'any='], lookup),
  element: signed(['sequence', 'number'], element),
  one: signed(['items'], one),
  index: signed(['sequence', 'value'], index),
  contains: signed(['items', 'any'], ({ arg, span }) =>
    matchesInType(itemsOf(arg(0)), arg(1))
      ? shared.contains(arg(0), arg(1), span)
      : undecided([], span),
  ),
  length: signed(['value'], length),
  range: signed(['number', 'number=', 'number='], listing(range)),
  alltrue: signed(
    ['bools'],
    ofItems((all) => all.every((each) => each === true)),
  ),
  anytrue: signed(
    ['bools'],
    ofItems((all) => all.includes(true)),
  ),
  sum: signed(
    ['numbers'],
    ofItems((all) =>
      all.length === 0 || all.includes(null)
        ? undefined
        : all.reduce<number>((sum, each) => sum + Number(each), 0),
    ),
  ),
};
