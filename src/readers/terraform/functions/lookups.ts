import { memberOf } from '../../../evaluator/access.js';
import { isExact, itemsOf } from '../../../evaluator/collections.js';
import { compute, distribute, fingerprintOf, undecided } from '../../../evaluator/data.js';
import type { Call } from '../../../evaluator/model.js';
import { derived, failure, mapOptions, scalar } from '../../../evaluator/values.js';
import type { Value } from '../../../values/value.js';
import { matchesInType, orMismatch, unified } from './types.js';

export function numberIn(value: Value): number {
  return Number('value' in value ? value.value : Number.NaN);
}

export function element({ arg, span, scope }: Call): Value {
  return mapOptions(arg(0), (from) => {
    const items = itemsOf(from);
    const count = items.length;
    // An index wraps around, and where it then lands depends on the length.
    const reached = arg(1).fromInput ? [] : items.slice(0, numberIn(arg(1)) + 1 || count);
    if (from.kind === 'list' && !isExact(reached))
      return memberOf(from, undecided([from], span), { span });
    const index = compute([arg(1)], span, (at) => ((Number(at) % count) + count) % count);
    return memberOf(from, index, { span, exactKeys: scope.exactKeys });
  });
}

/** The default is converted to the type of a map's elements. */
export function lookup({ arg, args, span, scope }: Call): Value {
  const { exactKeys } = scope;
  if (args.length < 3) return memberOf(arg(0), arg(1), { span, exactKeys });
  const from = arg(0);
  const sample = from.kind === 'object' && from.typed === true && from.entries[0]?.value;
  const both = sample ? unified([arg(2), sample]) : [arg(2)];
  const found = memberOf(from, arg(1), { span, exactKeys, fallback: () => both?.[0] ?? arg(2) });
  const fits = !sample || (both && (both[1] === sample || !('value' in sample)));
  return fits || !scope.catching ? found : orMismatch(found);
}

export function one({ arg, span }: Call): Value {
  return mapOptions(arg(0), (from) =>
    itemsOf(from).filter((item) => isExact([item])).length > 1
      ? failure('it has more than one item', span)
      : memberOf(from, scalar(0, span), { span, fallback: () => scalar(null, span) }),
  );
}

export function index({ arg, span }: Call): Value {
  return distribute([arg(0), arg(1)], span, ([from, item]) => {
    const prints = [item, ...itemsOf(from)].map(fingerprintOf);
    if (prints.includes(undefined) || !matchesInType(itemsOf(from), item)) {
      return undecided([from, item], span);
    }
    const at = prints.indexOf(prints[0], 1) - 1;
    if (at < 0) return failure('the list lacks the item', span);
    return derived(scalar(at, span), from.fromInput, item.fromInput);
  });
}
