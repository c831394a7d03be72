import { type Entry, isOne, optionsOf, type Value } from '../values/value.js';
import { compareText } from '../wording/words.js';
import { asCondition, asKey, expecting, raising } from './catching.js';
import { entriesFor, entriesOf, groupedByKey, merged, type Turn, turnsOf } from './collections.js';
import { isDoomed } from './measure.js';
import type { Evaluate, Loop, Scope } from './model.js';
import { charge, spend, withNames } from './scope.js';
import { derived, failure, isFailure, isOptional, list, maybe, object, truthOf } from './values.js';

/** What the turns of a loop have given. */
interface Gathered {
  items: Value[];
  entries: Entry[];
  /** Each value that was worked out on the way, for `try` to see whether one fails. */
  steps: Value[];
}

export function loop(expression: Loop, scope: Scope, evaluate: Evaluate): Value {
  const { span } = expression;
  const collection = evaluate(expression.collection, scope);
  if (isFailure(collection)) return collection;
  const gathered: Gathered = { items: [], entries: [], steps: [] };
  for (const turn of inOrder(charge(collection, scope) ?? collection)) {
    const stop = spend(scope.budget, 1, span);
    if (stop) {
      gathered.items.push(stop);
      gathered.entries.push(...entriesOf(stop));
      break;
    }
    takeTurn(turn, expression, scope, evaluate, gathered);
  }
  const parts = (): Value[] => [
    expecting(collection, 'a collection', ({ kind }) => kind === 'list' || kind === 'object'),
    ...gathered.steps,
    ...(expression.grouped ? [] : repeatedKeys(gathered.entries)),
  ];
  return raising(parts, scope, () =>
    derived(resultOf(expression, collection, gathered), collection.fromInput),
  );
}

/** An object is walked in the order of its keys. */
function inOrder(collection: Value): Turn[] {
  const turns = turnsOf(collection);
  if (collection.kind === 'list') return turns;
  const textOf = ({ key }: Turn): string => (key.kind === 'string' ? key.value : '');
  return turns.sort((a, b) => compareText(textOf(a), textOf(b)));
}

function takeTurn(
  turn: Turn,
  expression: Loop,
  scope: Scope,
  evaluate: Evaluate,
  gathered: Gathered,
): void {
  const { itemName, indexName, filter, key, body } = expression;
  const names: [string, Value][] = [[itemName, turn.value]];
  const inner = withNames(scope, indexName ? [...names, [indexName, turn.key]] : names);
  const note = (step: () => Value, certain: boolean | undefined): void => {
    if (scope.catching) gathered.steps.push(certain ? step() : maybe(step()));
  };
  const test = filter && evaluate(filter, inner);
  if (test) note(() => asCondition(test), turn.certain);
  const wanted = test ? truthOf(test) : true;
  if (wanted === false) return;
  const value = evaluate(body, inner);
  // A turn that fails, behind a filter that we cannot decide, is one that the filter leaves out.
  if (wanted === undefined && isDoomed(value)) return;
  // A loop over the indexes of a list that varies skips the turn of an item that is missing.
  const mayBeSkipped = isIndex(turn.value) && optionsOf(value).some(isFailure);
  const certain = wanted && turn.certain && !mayBeSkipped;
  const held = certain ? value : maybe(value);
  note(() => value, certain);
  // Inside `try`, a turn that may not be taken must not fail the turns that are.
  const isItem = isOne(value) || (scope.catching && isFailure(value));
  if (!key) return void gathered.items.push(isItem ? held : value);
  const name = evaluate(key, inner);
  note(() => asKey(name), certain);
  gathered.entries.push(...entriesFor(name, held));
}

function isIndex(value: Value): boolean {
  return value.kind === 'scalar' && value.fromInput === 'item';
}

function repeatedKeys(entries: Entry[]): Value[] {
  return groupedByKey(entries)
    .filter((group) => group.length > 1)
    .map(([{ key, keySpan }, ...others]) => {
      const error = failure(`the key "${key}" is given twice`, keySpan);
      return others.some(({ value }) => isOptional(value)) ? maybe(error) : error;
    });
}

function resultOf({ key, grouped, splat, span }: Loop, from: Value, gathered: Gathered): Value {
  if (key) return object(grouped ? gather(gathered.entries) : merged(gathered.entries), span);
  const items = list(gathered.items, span);
  return splat && from.kind === 'list' && from.typed ? { ...items, typed: from.typed } : items;
}

function gather(entries: Entry[]): Entry[] {
  return groupedByKey(entries).map((group) => {
    const values = group.map((entry) => entry.value);
    const all = list(values, group[0].value.span);
    return { ...group[0], value: values.every(isOptional) ? maybe(all) : all };
  });
}
