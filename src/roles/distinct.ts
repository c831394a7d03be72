import { groupedBy } from '../collections/grouped.js';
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
  const nameOf = (role: Role): string => `${spanKey(role.span)} ${role.name}`;
  const namesakes = groupedBy(byReading.values(), nameOf);
  return [...byReading.values()].map((role) =>
    namesakes.get(nameOf(role))?.length === 1 ? { ...role, variant: undefined } : role,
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
