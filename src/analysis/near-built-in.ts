// How a role that grants `*` differs from the built-in roles that do.

import type { BuiltInRole } from '../built-in/built-in-roles.js';
import { CONTRIBUTOR, OWNER } from '../built-in/core-roles.js';
import type { Catalog } from '../catalog/catalog.js';
import { type BlockPlane, effectiveSet, grantedBy } from './effective.js';
import { grantsName } from './expand-roles.js';
import { withNames } from './partial-catalog.js';
import { difference } from './sets.js';

export interface Likeness {
  role: BuiltInRole;
  /** The control-plane operations that only the custom role grants, and only the built-in one. */
  plus: string[];
  less: string[];
}

/** A longer list of differences is no description that a reader can hold. */
export const MOST_DIFFERENCES = 15;

/** Gives the nearer of Owner and Contributor, if it is near. `star` is a block that grants `*`. */
export function likenessesIn(
  catalog: Catalog,
): (star: BlockPlane, all: readonly BlockPlane[]) => Likeness | undefined {
  const builtIn = [OWNER, CONTRIBUTOR].map((role) => ({ role, denied: deniedBy(role, catalog) }));
  return (star, all) => {
    const control = all.filter(({ plane }) => plane === 'control');
    const withheld = difference(star.excluded, grantedBy(control.filter((own) => own !== star)));
    const likenesses = builtIn.map(({ role, denied }) => ({
      role,
      plus: [...denied].filter(([key]) => grantsName(control, key)).map(([, name]) => name),
      less: catalog.namesOf(withheld.filter((id) => !denied.has(catalog.keys[id]))),
    }));
    const size = ({ plus, less }: Likeness): number => plus.length + less.length;
    const [nearest] = likenesses.sort((a, b) => size(a) - size(b));
    return size(nearest) <= MOST_DIFFERENCES ? nearest : undefined;
  };
}

/** The names of what a built-in role excludes, by their keys. */
function deniedBy({ blocks: [{ notActions }] }: BuiltInRole, given: Catalog): Map<string, string> {
  const spelledOut = notActions.map((name) => ({ name, plane: 'control' as const }));
  const catalog = withNames(given, spelledOut);
  const ids = effectiveSet(catalog, 'control', notActions);
  return new Map(ids.map((id) => [catalog.keys[id], catalog.names[id]]));
}
