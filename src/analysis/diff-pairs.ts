import { groupedBy } from '../collections/grouped.js';
import { globOf } from '../pattern/glob.js';
import { LISTS, type Role } from '../roles/role.js';
import { textOf } from '../source/source.js';
import { field, optionsOf, type Value } from '../values/value.js';

export interface Pair {
  before?: Role;
  after?: Role;
  /** `after`, or `before` if the role was removed. */
  role: Role;
}

/** A role's file, by a path that is the same at the base and at the head. */
type FileOf = (role: Role) => string;

/** Tells which role of the base each role of the head is, by the surest sign that they share. */
export function pairRoles(
  base: readonly Role[],
  head: readonly Role[],
  fileOf: FileOf = (role) => role.span.source.path,
): Pair[] {
  const name = (role: Role): string => role.name.toLowerCase();
  const variant = (role: Role): string => role.variant ?? '';
  const contents = new Map([...base, ...head].map((role) => [role, contentOf(role)]));
  const content = (role: Role): string => contents.get(role) ?? '';
  const left = { before: new Set(base), after: new Set(head) };
  const pairs: Pair[] = [];
  const pair = (before: Role, after: Role): void => {
    pairs.push({ before, after, role: after });
    left.before.delete(before);
    left.after.delete(after);
  };
  const pairBy = (signs: FileOf[], onlyIfUnique: boolean = false): void => {
    const earlier = bySigns(left.before, signs);
    for (const [key, later] of bySigns(left.after, signs)) {
      const candidates = earlier.get(key) ?? [];
      if (onlyIfUnique && candidates.length + later.length !== 2) continue;
      for (const [i, before] of candidates.slice(0, later.length).entries()) pair(before, later[i]);
    }
  };

  pairBy([name, fileOf, variant, content]);
  pairBy([name, fileOf, variant]);
  // One reading stood for all variable files on one side, and they differ on the other.
  const earlier = bySigns(left.before, [name, fileOf]);
  for (const [key, later] of bySigns(left.after, [name, fileOf])) {
    const candidates = earlier.get(key) ?? [];
    const shared = [candidates, later].some((roles) => roles.length === 1 && !roles[0].variant);
    if (shared) for (const before of candidates) for (const after of later) pair(before, after);
  }
  pairBy([name, content]);
  pairBy([name, variant]);
  pairBy([name], true);
  pairBy([content, fileOf], true);
  // The same grants alone are no sign: under another name, file and scope they are a new role.
  pairBy([content, (role) => scopeOf(role) ?? `${name(role)} ${fileOf(role)}`], true);
  pairBy([fileOf, variant], true);
  return [
    ...pairs,
    ...[...left.after].map((role) => ({ after: role, role })),
    ...[...left.before].map((role) => ({ before: role, role })),
  ];
}

function bySigns(roles: Iterable<Role>, signs: FileOf[]): Map<string, Role[]> {
  return groupedBy(roles, (role) => JSON.stringify(signs.map((sign) => sign(role))));
}

/** Where a role can be assigned. A scope that cannot be known is told by how it is written. */
function scopeOf({ definition }: Role): string | undefined {
  const written = (value: Value): string[] => {
    if (value.kind === 'list') return value.items.flatMap(optionsOf).flatMap(written);
    return [(value.kind === 'string' ? value.value : textOf(value.span)).toLowerCase()];
  };
  const scopes = optionsOf(definition && field(definition.object, 'assignablescopes'));
  if (scopes.length > 0) return scopes.flatMap(written).sort().join();
  // With no name of its own a role is called after its file, so that a move seems to rename it.
  if (!definition?.name) return '';
  // Terraform assigns a role where it defines it, unless it says otherwise.
  return /\bscope\s*=\s*(.*)/.exec(textOf(definition.object.span))?.[1].trim();
}

function contentOf({ blocks }: Role): string {
  const texts = blocks.map((block) =>
    JSON.stringify(LISTS.map((list) => block[list].map(({ text }) => globOf(text).key).sort())),
  );
  return texts.sort().join();
}
