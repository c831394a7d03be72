import type { Expression } from '../evaluator/model.js';
import type { Resource } from '../resources/resource.js';
import { LIMITS } from '../values/limits.js';
import type { Role } from './role.js';

/**
 * Reads a definition once for each way in which its own conditions and selections can go, so that
 * `ro ? a : b` among the grants pairs with `ro ? c : d` among the exclusions. One reading of all
 * ways at once is always safe, and is kept where pairing would gain nothing or cost too much.
 */
export function eachCase(resource: Resource, read: (inCase: Resource) => Role[]): Role[] {
  const together = read(resource);
  if (!together.some(gainsByPairing)) return together;
  const cases = [new Map<string, number>()];
  const roles: Role[] = [];
  for (const picks of cases) {
    if (cases.length > LIMITS.cases) return together;
    const assume = (subject: Expression, count: number): number | undefined => {
      const key = count <= LIMITS.cases ? keyOf(subject, count) : undefined;
      if (key === undefined) return undefined;
      if (picks.has(key)) return picks.get(key);
      for (let other = 1; other < count; other++) cases.push(new Map(picks).set(key, other));
      picks.set(key, 0);
      return 0;
    };
    roles.push(...read(resource.assuming?.(assume) ?? resource));
  }
  return roles;
}

function gainsByPairing({ blocks }: Role): boolean {
  return blocks.some(
    (block) =>
      [...block.actions, ...block.dataActions].some((pattern) => pattern.conditional) &&
      [...block.notActions, ...block.notDataActions].some((pattern) => pattern.conditional),
  );
}

/** The same for expressions that are written alike, and so have one value in one scope. */
function keyOf(subject: Expression, count: number): string | undefined {
  if (subject.span.end - subject.span.start > 500) return undefined;
  let opaque = false;
  const key = JSON.stringify([count, subject], (name, part) => {
    opaque ||= part === 'native' || part === 'unknown';
    return name === 'span' || name === 'keySpan' ? undefined : part;
  });
  return opaque ? undefined : key;
}
