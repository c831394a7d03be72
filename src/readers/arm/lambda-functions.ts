import {
  entriesFor,
  groupedByKey,
  merged,
  type Turn,
  turnsOf,
} from '../../evaluator/collections.js';
import type { Builtin, Call } from '../../evaluator/model.js';
import { withItems } from '../../evaluator/primitives.js';
import {
  choice,
  derived,
  list,
  maybe,
  object,
  present,
  presentTruthOf,
  truthOf,
} from '../../evaluator/values.js';
import type { Entry, Value } from '../../values/value.js';

/** By lower-case name. */
export const LAMBDA_FUNCTIONS: Record<string, Builtin> = {
  filter: (call) =>
    listFrom(call, ({ value, key, certain }) => {
      const wanted = value.kind === 'unknown' || truthOf(call.invoke(1, value, key));
      return wanted === false ? [] : [held(value, certain && wanted === true)];
    }),
  map: (call) =>
    listFrom(call, (turn) => [held(call.invoke(1, turn.value, turn.key), turn.certain)]),
  reduce: (call) =>
    turnsOf(call.arg(0)).reduce((total, { value, key, certain }) => {
      const next = call.invoke(2, total, value, key);
      return certain ? next : choice([next, total], call.span);
    }, call.arg(1)),
  sort: (call) => withItems(call.arg(0), call.span, (items) => sorted(items, call)),
  toobject: (call) => objectFrom(call, merged(keyed(call), true)),
  groupby: (call) =>
    objectFrom(
      call,
      groupedByKey(keyed(call), true).map((group) => {
        const members = group.map((entry) => entry.value);
        return { ...group[0], value: list(members, call.span) };
      }),
    ),
  mapvalues: (call) =>
    objectFrom(
      call,
      turnsOf(call.arg(0)).flatMap(({ key, value, certain }) =>
        entriesFor(key, held(call.invoke(1, value), certain)),
      ),
    ),
};

/** Items that the lambda does not tell apart keep their order. */
function sorted(items: Value[], call: Call): Value[] {
  let sure = true;
  const before = (a: Value, b: Value): number => {
    const truth = presentTruthOf(call.invoke(1, present(a), present(b)));
    sure &&= truth !== undefined;
    return Number(truth === true);
  };
  const ordered = items.toSorted((a, b) => before(b, a) - before(a, b));
  // In an order that we do not know, a place may hold any item.
  return sure ? ordered : items.map(maybe);
}

function held(value: Value, certain: boolean): Value {
  return certain || value.kind === 'unknown' ? value : maybe(value);
}

function listFrom(call: Call, itemsFor: (turn: Turn) => Value[]): Value {
  const source = call.arg(0);
  return derived(list(turnsOf(source).flatMap(itemsFor), call.span), source.fromInput);
}

function objectFrom(call: Call, entries: Entry[]): Value {
  return derived(object(entries, call.span), call.arg(0).fromInput);
}

/** An entry for each item, under the key that the first lambda gives it. */
function keyed(call: Call): Entry[] {
  return turnsOf(call.arg(0)).flatMap(({ value, certain }) => {
    const kept = call.expressions.length > 2 ? call.invoke(2, value) : value;
    return entriesFor(call.invoke(1, value), held(kept, certain));
  });
}
