// What an edit to the lock file or a catalog file does, as clauses that follow its name.

import type { Lock } from '../../analysis/drift-lock.js';
import type { Catalog } from '../../catalog/catalog.js';
import { catalogOfText } from '../../catalog/load.js';
import { UserError } from '../../wording/user-error.js';
import { counted, inProse } from '../../wording/words.js';
import { parseLock } from '../lock/format.js';
import type { Edit } from './edit.js';

export function lockEffects({ file, before, after }: Edit): string[] {
  if (after === undefined) return ['is deleted, so drift is no longer checked'];
  if (before === undefined) return ['is added, so drift is measured from now on'];
  try {
    const [then, now] = [before, after].map((text) => parseLock(text, file));
    const locked = new Set(wildcardsIn(now));
    const unlocked = wildcardsIn(then).filter((wildcard) => !locked.has(wildcard));
    const effects = [
      ...clauseOn('now accepts', beyond(now.operations, then.operations), 'more operation'),
      ...clauseOn('no longer locks', unlocked, 'wildcard'),
    ];
    return effects.length > 0 ? effects : ['changes what drift is measured from'];
  } catch (error) {
    if (error instanceof UserError) return ['replaces a lock file that could not be read'];
    throw error;
  }
}

export async function catalogEffects({ file, before }: Edit, now: Catalog): Promise<string[]> {
  if (before === undefined) {
    return [`is a new catalog, so wildcards are measured on its ${counted(now.size, 'operation')}`];
  }
  try {
    const then = await catalogOfText(before, file, () => {});
    const moved = now.names.filter((_, id) => {
      const old = then.find(now.keys[id]);
      return old >= 0 && then.markOf(old) !== now.markOf(id);
    });
    const effects = [
      ...clauseOn('drops from the catalog', beyond(then, now), 'operation'),
      ...clauseOn('adds to the catalog', beyond(now, then), 'operation'),
      ...clauseOn('changes the plane of', moved, 'operation'),
    ];
    const { complete } = now.info;
    if (complete !== then.info.complete)
      effects.push(`is now ${complete ? 'complete' : 'partial'}`);
    return effects;
  } catch (error) {
    if (error instanceof UserError) return ['replaces a catalog that could not be read'];
    throw error;
  }
}

function beyond(catalog: Catalog, other: Catalog): string[] {
  return catalog.names.filter((_, id) => other.find(catalog.keys[id]) < 0);
}

function wildcardsIn({ roles }: Lock): string[] {
  return roles.flatMap(({ name, wildcards }) =>
    wildcards
      .flatMap(({ actions = [], dataActions = [] }) => [...actions, ...dataActions])
      .map((pattern) => `${pattern} of ${name}`),
  );
}

function clauseOn(verb: string, items: string[], noun: string): string[] {
  const names = inProse(items.map((item) => `\`${item}\``));
  return items.length > 0 ? [`${verb} ${counted(items.length, noun)}: ${names}`] : [];
}
