// Other people's data, which is kept out of the repository. Tests that need it skip without it.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { DATA, DOWNLOADED, SHARED, SHARED_FOLDER } from '../../scripts/data-files.js';

/**
 * Azure's operations and built-in roles, from `npm run data` or else the shared folder. They move
 * with the pin, so a test of them states no exact count.
 */
export const hasListing = DATA !== undefined;
export const { operations: COMPLETE_CATALOG, builtInRoles: BUILT_IN_ROLES } = DATA ?? DOWNLOADED;
export const listedOperations = () => rowsOf(COMPLETE_CATALOG);
export const listedRoles = () => JSON.parse(readFileSync(BUILT_IN_ROLES, 'utf8'));

/** The shared folder also has a corpus, an older listing, and values computed on its own listing. */
export const hasShared = existsSync(SHARED.operations);
export const SHARED_CATALOG = SHARED.operations;
export const shared = (...path) => join(SHARED_FOLDER, ...path);
export const sharedRows = (path) => rowsOf(shared(path));

function rowsOf(file) {
  const [head, ...rows] = readFileSync(file, 'utf8')
    .split('\n')
    .filter(Boolean)
    .map((line) => line.split('\t'));
  return rows.map((row) => Object.fromEntries(head.map((key, i) => [key, row[i]])));
}
