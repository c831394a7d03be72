import { isExact, itemsOf } from '../../../evaluator/collections.js';
import type { Builtin, Call } from '../../../evaluator/model.js';
import * as shared from '../../../evaluator/primitives.js';
import { tooLarge } from '../../../evaluator/strings.js';
import { list, maybe, present } from '../../../evaluator/values.js';
import type { Span } from '../../../source/source.js';
import { LIMITS } from '../../../values/limits.js';
import type { Value } from '../../../values/value.js';
import { orMismatch, toSet, unified } from './types.js';

export function setproduct({ args, span }: Call): Value {
  const lists = args.map((value) => itemsOf(value)).map((items) => unified(items) ?? items);
  if (lists.reduce((size, items) => size * items.length, lists.length) > LIMITS.valueSize)
    return tooLarge(span);
  const rows = lists.reduce<Value[][]>(
    (made, items) => made.flatMap((row) => items.map((item) => [...row, item])),
    [[]],
  );
  const tuples = rows.map((row) =>
    isExact(row) ? list(row, span) : maybe(list(row.map(present), span)),
  );
  const hasSet = args.some((value) => value.kind === 'list' && value.isSet);
  return hasSet ? toSet(list(tuples, span), span) : list(tuples, span);
}

/** A function of sets, whose items are first converted to one type. */
export function ofSets(apply: (sets: Value[], span: Span) => Value): Builtin {
  return ({ args, span, scope }) => {
    const sets = unified(args);
    const result = toSet(apply(sets ?? args, span), span);
    return sets || !scope.catching ? result : orMismatch(result);
  };
}

export function subtract([from, others]: Value[], span: Span): Value {
  const removed = shared.membership(others);
  return shared.filter(from, span, (item) =>
    removed(item) === undefined ? undefined : !removed(item),
  );
}
