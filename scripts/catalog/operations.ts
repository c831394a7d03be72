import type { Call } from './calls.js';

const VERBS: Record<string, string> = {
  GET: 'read',
  PUT: 'write',
  PATCH: 'write',
  DELETE: 'delete',
  POST: 'action',
};
const PROVIDER = /^[a-z]\w*(\.\w+)+$/i;
const OWN_SCOPES = /^(subscriptions|tenants|providers)$/i;

export const WELL_FORMED = /^[a-z]\w*(\.\w+)+\/([\w.-]+\/)+(read|write|delete|action)$/i;

const isPlaceholder = (segment: string): boolean => segment.includes('{');

/** The operation that Azure checks for a call, unless the URL leaves that open. */
export function operationOf({ method, url }: Call): string | undefined {
  const segments = url
    .replace(/\{?\?.*/, '')
    .split('/')
    .filter(Boolean);
  const at = segments.findLastIndex(
    (segment, i) => segment.toLowerCase() === 'providers' && PROVIDER.test(segments[i + 1] ?? ''),
  );
  if (at < 0 && !OWN_SCOPES.test(segments[0] ?? '')) return undefined;
  const provider = at < 0 ? 'Microsoft.Resources' : segments[at + 1];
  const path = at < 0 ? segments : segments.slice(at + 2);

  // Types and names alternate, and an action stands where the next type would.
  const types = path.filter((_, i) => i % 2 === 0);
  if (types.some(isPlaceholder) || !VERBS[method]) return undefined;
  if (method === 'POST' && path.length % 2 === 0) return undefined;
  // What lies under a provider that the caller names is that provider's operation.
  if (at < 0 && types.slice(0, -1).includes('providers')) return undefined;

  const name = [provider, ...types, VERBS[method]].join('/');
  return WELL_FORMED.test(name) ? name : undefined;
}

/** No URL names it, but nearly every provider has one. */
export function registrationOf(operation: string): string {
  return `${operation.split('/')[0]}/register/action`;
}

/**
 * One spelling for each provider and type, since URLs disagree: the one with more capitals,
 * as `resourceGroups` for `resourcegroups`, and then the first met.
 */
export function inBestCase(names: string[]): string[] {
  const capitals = (text: string): number => text.replace(/[^A-Z]/g, '').length;
  const prefixesOf = (name: string): [key: string, segment: string][] =>
    name.split('/').map((segment, i, all) => [
      all
        .slice(0, i + 1)
        .join('/')
        .toLowerCase(),
      segment,
    ]);
  // Types start in lower case, so a type's first capital counts against it.
  const score = (segment: string): number =>
    segment.includes('.')
      ? capitals(segment)
      : capitals(segment.slice(1)) - capitals(segment[0]) / 2;

  const best = new Map<string, string>();
  for (const [key, segment] of names.flatMap(prefixesOf)) {
    const known = best.get(key);
    if (known === undefined || score(segment) > score(known)) best.set(key, segment);
  }
  return names.map((name) =>
    prefixesOf(name)
      .map(([key]) => best.get(key))
      .join('/'),
  );
}
