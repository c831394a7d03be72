// Reads what a declaration says, where null and the empty string say nothing.
import { memberOf } from '../evaluator/access.js';
import { scalar, text } from '../evaluator/values.js';
import type { Referent, Value } from '../values/value.js';
import { statedOptions } from './describe.js';

export function isStated(value: Value | undefined): boolean {
  return statedOptions(value).length > 0;
}

/** The first of these arguments that is stated. */
export function firstArgument(resource: Referent, names: string[]): Value | undefined {
  return names.map((name) => resource.argument(name)).find(isStated);
}

/** An object's member, which is null if it lacks one. Any member of an unknown is unknown. */
export function memberNamed(
  owner: Value | undefined,
  key: string,
  { ignoresCase = true } = {},
): Value | undefined {
  if (!owner) return undefined;
  const { span } = owner;
  return memberOf(owner, text(key, span), {
    span,
    ignoresCase,
    fallback: () => scalar(null, span),
  });
}
