// Who holds what: assignments, with the roles that they name looked up and expanded.
import type { Assignment, RoleReference } from '../assignments/assignment.js';
import { idOfRole } from '../assignments/role-reference.js';
import type { BuiltInRole, BuiltInRoles } from '../built-in/built-in-roles.js';
import type { Catalog, Ids } from '../catalog/catalog.js';
import { groupedBy } from '../collections/grouped.js';
import type { FreeAssigner } from '../conditions/hold.js';
import { roleOfBuiltIn } from '../roles/of-built-in.js';
import type { Role } from '../roles/role.js';
import { compareSpans, spanKey } from '../source/source.js';
import { freeAssignersIn } from './assigners.js';
import { type BlockPlane, grantedBy } from './effective.js';
import { expandWithinLimit } from './expand-roles.js';
import { namesIn, withNames } from './partial-catalog.js';

/** The role that some assignments give. Those that give the same role share one. */
export interface AssignedRole {
  name: string | null;
  /** A GUID, in lower case. */
  id: string | null;
  /** Known to be built in. */
  builtIn: boolean;
  /** Each reading of its definition. None if it is only named, or not known at all. */
  definitions: Role[];
  /** Those of all its definitions. */
  blockPlanes: BlockPlane[];
  operations: Ids;
}

export interface Holding {
  assignment: Assignment;
  role: AssignedRole;
}

export interface Access {
  /** The one that ids refer to. Built-in roles must not change the catalog that judges definitions. */
  catalog: Catalog;
  builtInRoles: BuiltInRoles;
  holdings: Holding[];
  /** For judging a condition that lists roles. */
  freeAssigner: FreeAssigner;
}

/** What some files say of access. */
export interface Declared {
  roles: readonly Role[];
  assignments: readonly Assignment[];
}

export function accessOf(loaded: Catalog, declared: Declared, builtInRoles: BuiltInRoles): Access {
  const holdings = holdingsOf(declared, builtInRoles);
  const freeAssigner = freeAssignersIn(declared.roles, builtInRoles);
  return { catalog: expandHoldings(loaded, holdings), builtInRoles, holdings, freeAssigner };
}

/** Looks up the roles, and leaves them for `expandHoldings`. */
export function holdingsOf({ roles, assignments }: Declared, builtIns: BuiltInRoles): Holding[] {
  if (assignments.length === 0) return [];
  const custom = customRoleFinder(roles);
  const known = new Map<string, AssignedRole>();
  return assignments.map((assignment) => {
    const { name, id, definedAt } = assignment.role;
    const key = JSON.stringify([name?.toLowerCase(), id, definedAt && spanKey(definedAt)]);
    const role = known.get(key) ?? lookUp(assignment.role, custom, builtIns);
    known.set(key, role);
    return { assignment, role };
  });
}

/** Fills in what each role grants, and gives the catalog that its ids refer to. */
export function expandHoldings(loaded: Catalog, holdings: readonly Holding[]): Catalog {
  const roles = new Set(holdings.map(({ role }) => role));
  const definitions = [...new Set([...roles].flatMap((role) => role.definitions))];
  const catalog = withNames(loaded, namesIn(definitions));
  const { expanded } = expandWithinLimit(catalog, definitions);
  const planesOf = new Map(expanded.map(({ role, blockPlanes }) => [role, blockPlanes]));
  for (const role of roles) {
    role.definitions = role.definitions.filter((definition) => planesOf.has(definition));
    role.blockPlanes = role.definitions.flatMap((definition) => planesOf.get(definition) ?? []);
    role.operations = grantedBy(role.blockPlanes);
  }
  return catalog;
}

/** Gives those who hold a definition, in the order of their files and places. */
export function holdersIn(holdings: readonly Holding[]): (definition: Role) => Holding[] {
  const byRole = groupedBy(holdings, ({ role }) => role);
  const byDefinition = groupedBy(
    [...byRole].flatMap(([role, own]) =>
      role.definitions.map((definition) => ({ definition, own })),
    ),
    ({ definition }) => definition,
  );
  return (definition) =>
    (byDefinition.get(definition) ?? [])
      .flatMap(({ own }) => own)
      .sort((a, b) => compareSpans(a.assignment.span, b.assignment.span));
}

type Finder = (reference: RoleReference) => Role[];

function lookUp(reference: RoleReference, custom: Finder, builtIns: BuiltInRoles): AssignedRole {
  const { name = null, id = null, definedAt } = reference;
  const unexpanded = { blockPlanes: [], operations: [] };
  // Azure refuses a custom role with a built-in one's name, so a look-alike cannot hide Owner.
  const builtIn = definedAt ? undefined : builtInFor(reference, builtIns);
  if (builtIn) {
    const definitions = [roleOfBuiltIn(builtIn)];
    return { name: builtIn.name, id: builtIn.id, builtIn: true, definitions, ...unexpanded };
  }
  const definitions = custom(reference);
  const [first] = definitions;
  return {
    name: name ?? first?.name ?? null,
    id,
    builtIn: first?.builtIn ?? false,
    definitions,
    ...unexpanded,
  };
}

function builtInFor({ name, id }: RoleReference, builtIns: BuiltInRoles): BuiltInRole | undefined {
  const key = id ?? name;
  return key === undefined ? undefined : builtIns.find(key);
}

function customRoleFinder(roles: readonly Role[]): Finder {
  const byFile = groupedBy(roles, (role) => role.span.source.path);
  const byName = groupedBy(roles, (role) => role.name.toLowerCase());
  const byId = groupedBy(roles, idOfRole);
  return ({ name, id, definedAt }) => {
    const named = (name && byName.get(name.toLowerCase())) || [];
    if (!definedAt) return (id && byId.get(id)) || named;
    const there = (byFile.get(definedAt.source.path) ?? []).filter(
      ({ span }) => span.start < definedAt.end && definedAt.start < span.end,
    );
    // One declaration in a loop defines several roles.
    const same = there.filter((role) => role.name.toLowerCase() === name?.toLowerCase());
    return same.length > 0 ? same : there.length > 0 ? there : named;
  };
}
