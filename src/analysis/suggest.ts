// The built-in roles that cover some operations with the least to spare.
import type { BuiltInRole } from '../built-in/built-in-roles.js';
import { type Catalog, type Ids, PLANES } from '../catalog/catalog.js';
import type { Plane } from '../catalog/entry.js';
import { evaluate, YES } from '../conditions/evaluate.js';
import { parseCondition } from '../conditions/parse.js';
import { roleOfBuiltIn } from '../roles/of-built-in.js';
import type { Block } from '../roles/role.js';
import { compareText } from '../wording/words.js';
import { bestCovers, type Cover, type Offer } from './cover.js';
import { grantedBy } from './effective.js';
import { expandRoles } from './expand-roles.js';
import { namesIn, withNames } from './partial-catalog.js';
import { type Sensitive, sensitiveIn, sensitivityOf } from './sensitive.js';
import { difference, intersection, union } from './sets.js';

/** Operations by name, in any letter case. */
export type Wanted = Record<Plane, readonly string[]>;

export interface Suggestion {
  roles: BuiltInRole[];
  /** What they grant beyond what is wanted. */
  excess: Record<Plane, string[]>;
  /** The sensitive part of the excess, gravest first. */
  sensitive: Sensitive[];
}

export interface Ranking {
  /** Best first. The best role that does it alone is always among them. */
  suggestions: Suggestion[];
  /** What no built-in role grants, or the catalog lacks. There is then no suggestion. */
  uncovered: string[];
}

/** More roles than this are harder to keep than a custom one. */
export const MOST_ROLES = 3;

/** A set that spans both planes. An operation's id is doubled, and odd in the data plane. */
type Items = Ids;

interface RoleOffer extends Offer {
  role: BuiltInRole;
}

/** A built-in role with what each of its blocks grants. */
interface Candidate {
  role: BuiltInRole;
  blocks: { block: Block; granted: Items }[];
  granted: Items;
  sensitive: Items;
}

/** Ranks by the least sensitive excess, then the least excess, then the fewest roles. */
export function suggest(
  catalog: Catalog,
  builtInRoles: readonly BuiltInRole[],
  wanted: Wanted,
  count: number,
): Ranking {
  return suggestForEach(catalog, builtInRoles, [wanted], count)[0];
}

/** The same for several sets of operations, with the roles expanded once. */
export function suggestForEach(
  loadedCatalog: Catalog,
  builtInRoles: readonly BuiltInRole[],
  sets: readonly Wanted[],
  count: number,
): Ranking[] {
  // Of roles that grant the same, the one with the plainest name is the one that people know.
  const current = builtInRoles
    .filter(({ name }) => !/deprecated/i.test(name))
    .sort((a, b) => a.name.length - b.name.length || compareText(a.name, b.name));
  const spelledOut = sets.flatMap((wanted) =>
    PLANES.flatMap((plane) => wanted[plane].map((name) => ({ name, plane }))),
  );
  const catalog = withNames(loadedCatalog, [...spelledOut, ...namesIn(current.map(roleOfBuiltIn))]);
  const candidates = candidatesOf(catalog, current);
  return sets.map((wanted) => rankingOf(catalog, candidates, wanted, count));
}

function candidatesOf(catalog: Catalog, roles: readonly BuiltInRole[]): Candidate[] {
  const sensitive = itemsOf(() =>
    [...catalog.names.keys()].filter((id) => sensitivityOf(catalog.names[id])),
  );
  return expandRoles(catalog, roles.map(roleOfBuiltIn)).map(({ blockPlanes }, index) => {
    const blocks = blockPlanes.map((blockPlane) => {
      const odd = PLANES.indexOf(blockPlane.plane);
      return {
        block: blockPlane.block,
        granted: grantedBy([blockPlane]).map((id) => id * 2 + odd),
      };
    });
    const granted = union(blocks.map((block) => block.granted));
    return { role: roles[index], blocks, granted, sensitive: intersection(granted, sensitive) };
  });
}

function rankingOf(
  catalog: Catalog,
  candidates: Candidate[],
  wanted: Wanted,
  count: number,
): Ranking {
  const idOf = (name: string): number => catalog.find(name.toLowerCase());
  const unknown = [...wanted.control, ...wanted.data].filter((name) => idOf(name) < 0);
  const items = itemsOf((plane) => wanted[plane].map(idOf).filter((id) => id >= 0));
  const offers = candidates.flatMap((candidate) => offerOf(catalog, candidate, items) ?? []);
  const lacking = difference(items, union(offers.map(({ covered }) => covered)));
  const uncovered = [...unknown, ...catalog.namesOf(lacking.map(operationOf))];
  if (uncovered.length > 0) return { suggestions: [], uncovered };

  const covers = bestCovers(items, offers, { most: MOST_ROLES, count });
  if (!covers.some(({ choices }) => choices.length === 1)) {
    covers.push(...bestCovers(items, offers, { most: 1, count: 1 }));
  }
  return { suggestions: covers.map((cover) => suggestionOf(catalog, cover)), uncovered };
}

function itemsOf(idsIn: (plane: Plane) => Ids): Items {
  const items = PLANES.flatMap((plane, odd) => idsIn(plane).map((id) => id * 2 + odd));
  return [...new Set(items)].sort((a, b) => a - b);
}

const operationOf = (item: number): number => item >> 1;

function offerOf(catalog: Catalog, candidate: Candidate, wanted: Items): RoleOffer | undefined {
  const { role, blocks, granted, sensitive } = candidate;
  const covered = union(
    blocks.map((own) => unguarded(catalog, own.block, intersection(own.granted, wanted))),
  );
  if (covered.length === 0) return undefined;
  return {
    role,
    covered,
    excess: difference(granted, wanted),
    grave: difference(sensitive, wanted),
  };
}

/** An operation that a condition may refuse cannot be relied on. */
function unguarded(catalog: Catalog, block: Block, items: Items): Items {
  if (block.condition === undefined || items.length === 0) return items;
  const parsed = parseCondition(block.condition);
  if ('fault' in parsed) return [];
  return items.filter(
    (item) => evaluate(parsed.expression, { operation: catalog.keys[operationOf(item)] }) === YES,
  );
}

function suggestionOf(catalog: Catalog, { choices, excess, grave }: Cover<RoleOffer>): Suggestion {
  const namesOfPlane = (odd: number): string[] =>
    catalog.namesOf(excess.filter((item) => item % 2 === odd).map(operationOf));
  return {
    roles: choices.map(({ role }) => role),
    excess: { control: namesOfPlane(0), data: namesOfPlane(1) },
    sensitive: sensitiveIn(catalog, [...new Set(grave.map(operationOf))]),
  };
}
