// All that changes when a catalog is partial. It fails closed: absence from it proves nothing.
import { Catalog, type Ids } from '../catalog/catalog.js';
import { type Entry, type Table, tableOf } from '../catalog/entry.js';
import { covers, type Glob, overlaps, sharedBy } from '../pattern/glob.js';
import { isOperationName, trim } from '../pattern/preprocess.js';
import { LISTS, type Role } from '../roles/role.js';
import { counted } from '../wording/words.js';
import { type Spread, spreadOf } from './diameter.js';
import { wholeParts } from './distance.js';
import { type BlockPlane, isBinding, type PlacedPattern } from './effective.js';
import { has } from './sets.js';

/** Whether an operation that the catalog lacks, or has in one plane only, is so in Azure too. */
export function provesAbsence(catalog: Catalog): boolean {
  return catalog.info.complete;
}

/** "18 operations", or "at least 18 operations". */
export function amount(catalog: Catalog, count: number, noun: string): string {
  return `${provesAbsence(catalog) ? '' : 'at least '}${counted(count, noun)}`;
}

/**
 * The spread that a wildcard is judged by. On a partial catalog that is the widest it could be:
 * the whole parts before the wildcard.
 */
export function judgedSpread(
  catalog: Catalog,
  glob: Glob,
  ids: Ids,
  blockPlane: BlockPlane,
): Spread {
  const measured = spreadOf(catalog, ids);
  if (provesAbsence(catalog) || !glob.wild) return measured;
  if (ids.length === 0 && isExcluded(glob, blockPlane)) return measured;
  const diameter = wholeParts(glob.prefix);
  return { diameter, witness: measured.diameter === diameter ? measured.witness : null };
}

/** Whether all that a wildcard grants is to read. */
export function onlyReads(catalog: Catalog, glob: Glob, ids: Ids): boolean {
  if (glob.suffix.endsWith('/read')) return true;
  return provesAbsence(catalog) && ids.every((id) => catalog.keys[id].endsWith('/read'));
}

/**
 * Whether to believe that a pattern matches only in the other plane. A partial catalog has few data
 * operations, so of wildcards it can show only one among the actions that is deep in a data type.
 */
export function showsPlane(catalog: Catalog, { glob, blockPlane }: PlacedPattern): boolean {
  if (provesAbsence(catalog) || !glob.wild) return true;
  return blockPlane.plane === 'control' && wholeParts(glob.prefix) > 3;
}

/** Whether an exclusion may take anything from `granted`, all that its block's grants match. */
export function mayRemove(catalog: Catalog, exclusion: PlacedPattern, granted: Ids): boolean {
  if (exclusion.matched.some((id) => has(granted, id))) return true;
  if (provesAbsence(catalog)) return false;
  return exclusion.blockPlane.grants.some((grant) => overlaps(grant.glob, exclusion.glob));
}

/** Whether a grant may give something that a glob matches and that the catalog does not list. */
export function unlistedOverlap(catalog: Catalog, grant: PlacedPattern, glob: Glob): boolean {
  if (!overlaps(grant.glob, glob)) return false;
  const named = [grant.glob, glob].find(({ wild }) => !wild);
  // Azure enforces some operations that it does not list, so a name counts on any catalog.
  if (named ? catalog.find(named.key) >= 0 : provesAbsence(catalog)) return false;
  return sharedBy(grant.glob, glob).some((shared) => !isExcluded(shared, grant.blockPlane));
}

function isExcluded(glob: Glob, { exclusions }: BlockPlane): boolean {
  return exclusions.some((exclusion) => isBinding(exclusion) && covers(exclusion.glob, glob));
}

/** The names that roles spell out, each in the plane of its list. */
export function namesIn(roles: readonly Role[]): Entry[] {
  return roles.flatMap((role) =>
    role.blocks.flatMap((block) =>
      LISTS.flatMap((list) => {
        const plane = list === 'actions' || list === 'notActions' ? 'control' : 'data';
        return block[list].map(({ text }): Entry => ({ name: text, plane }));
      }),
    ),
  );
}

/** A partial catalog with the well-formed names that it lacks. A complete one is left as it is. */
export function withNames(catalog: Catalog, spelledOut: Iterable<Entry>): Catalog {
  if (provesAbsence(catalog)) return catalog;
  const lacking: Entry[] = [];
  for (const { name: written, plane } of spelledOut) {
    const name = trim(written);
    if (isOperationName(name) && catalog.find(name.toLowerCase()) < 0)
      lacking.push({ name, plane });
  }
  return lacking.length === 0
    ? catalog
    : new Catalog(merged(catalog, tableOf(lacking)), catalog.info);
}

function merged(a: Table, b: Table): Table {
  const size = a.keys.length + b.keys.length;
  const table: Table = { names: [], keys: [], marks: new Uint8Array(size) };
  for (let i = 0, j = 0; i + j < size; ) {
    const fromA = j === b.keys.length || (i < a.keys.length && a.keys[i] < b.keys[j]);
    const from = fromA ? a : b;
    const id = fromA ? i++ : j++;
    table.marks[table.keys.length] = from.marks[id];
    table.keys.push(from.keys[id]);
    table.names.push(from.names[id]);
  }
  return table;
}
