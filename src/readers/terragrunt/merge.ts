import { entriesOf, merged } from '../../evaluator/collections.js';
import { combinations } from '../../evaluator/data.js';
import { concat } from '../../evaluator/primitives.js';
import { isAbsent, object } from '../../evaluator/values.js';
import type { Value } from '../../values/value.js';

/** A file's inputs over those that it includes. A `deep` merge joins lists, and merges maps. */
export function mergedInputs(under: Value, over: Value, deep: boolean): Value {
  const entries = [under, over].flatMap(entriesOf);
  return object(merged(entries, false, deep ? joined : undefined), over.span);
}

function joined(earlier: Value, later: Value): Value {
  return combinations([earlier, later], later.span, ([under, over]) => {
    if (isAbsent(under)) return over;
    // What is unknown is of the other's kind.
    const kinds = new Set([under.kind, over.kind].filter((kind) => kind !== 'unknown'));
    if (kinds.size === 1 && kinds.has('list')) return concat([under, over], over.span);
    return kinds.size === 1 && kinds.has('object') ? mergedInputs(under, over, true) : over;
  });
}
