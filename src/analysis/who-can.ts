import type { BuiltInRoles } from '../built-in/built-in-roles.js';
import { type Catalog, type Ids, PLANES } from '../catalog/catalog.js';
import type { Plane } from '../catalog/entry.js';
import { globOf } from '../pattern/glob.js';
import type { Role } from '../roles/role.js';
import { accessOf, type Declared, type Holding, holdersIn } from './access.js';
import type { Grant } from './effective.js';
import { expandRoles } from './expand-roles.js';
import { namesIn, withNames } from './partial-catalog.js';
import { intersection, union } from './sets.js';

export interface Answer {
  /** What the question matches in the catalog. */
  operations: string[];
  /** The roles that the files define or assign, and that grant one of them. */
  roles: Granting[];
  /** What might grant one too: roles with a part unknown, and assignments of roles not expanded. */
  incomplete: Role[];
  unexpanded: Holding[];
}

export interface Granting {
  role: Role;
  grants: Grant[];
  holders: Holding[];
}

/** `plane` is where to take an operation to be, if a partial catalog lacks it. */
export function whoCan(
  loaded: Catalog,
  pattern: string,
  plane: Plane,
  declared: Declared,
  builtInRoles: BuiltInRoles,
): Answer {
  const named = withNames(loaded, [...namesIn(declared.roles), { name: pattern, plane }]);
  const { catalog, holdings } = accessOf(named, declared, builtInRoles);
  const [control, data] = PLANES.map((each) => catalog.match(globOf(pattern), each));
  const sought: Record<Plane, Ids> = { control, data };
  const held = [...new Set(holdings.map(({ role }) => role))].flatMap((role) => role.definitions);
  const holdersOf = holdersIn(holdings);
  const candidates = expandRoles(catalog, [...new Set([...held, ...declared.roles])]);
  const all = candidates.map(({ role, blockPlanes }) => ({
    role,
    grants: blockPlanes
      .flatMap(({ grants }) => grants)
      .filter((grant) => intersection(grant.effective, sought[grant.blockPlane.plane]).length > 0),
  }));
  return {
    operations: catalog.namesOf(union([control, data])),
    roles: all
      .filter(({ grants }) => grants.length > 0)
      .map((each) => ({ ...each, holders: holdersOf(each.role) })),
    incomplete: all
      .filter(({ role, grants }) => grants.length === 0 && role.unresolved.length > 0)
      .map(({ role }) => role),
    unexpanded: holdings.filter(({ role }) => role.definitions.length === 0),
  };
}
