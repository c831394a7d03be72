import { once } from '../caching/cached.js';
import { addTo } from '../collections/grouped.js';
import { spanKey } from '../source/source.js';
import { withoutPassedFiles } from './passed-files.js';
import { type Origin, type Pattern, patternKey, patternsOf, type Role } from './role.js';

/**
 * Tells whether a fragment is only the data that some of these roles were made from, and so is
 * checked there. One that is handed on is a role of its own, which no other's exclusions narrow.
 */
export function consumedBy(
  roles: Role[],
  keyOf: (pattern: Pattern) => string = patternKey,
): (fragment: Role) => boolean {
  const holders = new Map<string, Role[]>();
  for (const role of roles) {
    for (const key of patternsOf(role).map(keyOf)) addTo(holders, key, role);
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

/**
 * Role-shaped data that a real definition takes in is checked there, with all its exclusions. A
 * whole document that a resource takes in is still checked, but need not be as Azure would have it.
 */
export function withoutConsumedFragments(all: Role[]): Role[] {
  const roles = withoutPassedFiles(all);
  const from = (...origins: Origin[]): Role[] =>
    roles.filter(({ origin }) => origins.includes(origin));
  // By place alone, since a template's text differs from what it yields.
  const byPlace = ({ span }: Pattern): string => spanKey(span);
  const isConsumed = once(() => consumedBy(from('document', 'resource'), byPlace));
  const resources = from('resource');
  const isTakenIn = resources.length > 0 ? consumedBy(resources, byPlace) : () => false;
  return roles
    .filter((role) => role.origin !== 'fragment' || !isConsumed()(role))
    .map((role) =>
      role.origin === 'document' && isTakenIn(role) ? { ...role, origin: 'resource' } : role,
    );
}
