import { isNull, optionsOf, type Value } from '../values/value.js';
import { booleanOf } from './data.js';
import type { Scope } from './model.js';
import { choice, derived, failure, isFailure, mapOptions } from './values.js';

// An error that nothing catches stops the deployment, so the evaluator is lenient and keeps what it
// can of the value. Inside `try` or `can` an error picks the result, and must be seen.

/** `result`, unless one of the parts that it is made from fails where that is caught. */
export function raising(parts: () => Value[], scope: Scope, result: () => Value): Value {
  if (!scope.catching) return result();
  const all = parts();
  const certain = all.find((part) => isFailure(part) && !part.fromInput);
  if (certain) return certain;
  const possible = all.flatMap(optionsOf).find(isFailure);
  return possible ? choice([result(), possible], possible.span) : result();
}

/** A value, with a failure for each option that is not what is wanted, or may not be. */
export function expecting(value: Value, wanted: string, is: (option: Value) => boolean): Value {
  return mapOptions(value, (option) => {
    if (isFailure(option) || (option.kind !== 'unknown' && is(option))) return option;
    const error = derived(failure(`it is not ${wanted}`, option.span), option.fromInput);
    if (option.kind === 'unknown' && option.encoded) return option;
    return option.kind === 'unknown' ? choice([option, error], option.span) : error;
  });
}

export function asCondition(test: Value): Value {
  return expecting(test, 'true or false', (v) => 'value' in v && booleanOf(v.value) !== undefined);
}

export function asKey(key: Value): Value {
  return expecting(key, 'text', (option) => 'value' in option && !isNull(option));
}
