import { spanKey } from '../../text/source.js';
import { type Pattern, patternsOf, type Role } from '../role.js';

export function patternKey({ span, text }: Pattern): string {
  return `${spanKey(span)} ${text}`;
}

/**
 * Tells whether a fragment is only the data that some of these roles were made from, and so is
 * checked there. One that is handed on is a role of its own, which no other's exclusions narrow.
 */
export function echoOf(
  roles: Role[],
  keyOf: (pattern: Pattern) => string = patternKey,
): (fragment: Role) => boolean {
  const holders = new Map<string, Role[]>();
  for (const role of roles) {
    for (const key of patternsOf(role).map(keyOf)) {
      if (!holders.get(key)?.push(role)) holders.set(key, [role]);
    }
  }
  return (fragment) => {
    const own = new Set(patternsOf(fragment).map(keyOf));
    const standsFor = ({ blocks }: Role): boolean =>
      !fragment.handedOn ||
      blocks.every(({ notActions, notDataActions }) =>
        [...notActions, ...notDataActions].every((exclusion) => own.has(keyOf(exclusion))),
      );
    return own.size > 0 && [...own].every((key) => holders.get(key)?.some(standsFor));
  };
}
