import { spanKey } from '../source/source.js';
import { LISTS, type Role } from './role.js';

/** Readings of one definition that come to the same are one role, and then need no variant. */
export function distinctRoles(roles: Role[]): Role[] {
  const byReading = new Map<string, Role>();
  for (const role of roles) {
    const key = readingOf(role);
    const first = byReading.get(key);
    if (!first) byReading.set(key, { ...role, instances: role.instances?.slice() });
    else first.instances?.push(...(role.instances ?? []));
  }
  const counts = new Map<string, number>();
  const nameOf = (role: Role): string => `${spanKey(role.span)} ${role.name}`;
  for (const role of byReading.values())
    counts.set(nameOf(role), (counts.get(nameOf(role)) ?? 0) + 1);
  return [...byReading.values()].map((role) =>
    counts.get(nameOf(role)) === 1 ? { ...role, variant: undefined } : role,
  );
}

function readingOf({ span, name, blocks, unresolved }: Role): string {
  return JSON.stringify([
    spanKey(span),
    name,
    blocks.map((block) => [
      block.condition,
      LISTS.map((list) => block[list].map((p) => [p.text, spanKey(p.span), p.conditional])),
    ]),
    unresolved.map((gap) => [spanKey(gap.span), gap.reason, gap.list]),
  ]);
}
