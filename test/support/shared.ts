import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

/** Other people's data, kept beside the repository. Tests that need it skip without it. */
const SHARED = resolve(import.meta.dirname, '../../../shared');

export const hasShared = existsSync(join(SHARED, 'catalog'));
export const shared = (...path) => join(SHARED, ...path);
export const COMPLETE_CATALOG = shared('catalog/operations-2026-08-22.tsv');
export const BUILT_IN_ROLES = shared('builtin-roles/built-in-roles-2026-08-22.json');

export function sharedRows(path) {
  const [head, ...rows] = readFileSync(shared(path), 'utf8')
    .split('\n')
    .filter(Boolean)
    .map((line) => line.split('\t'));
  return rows.map((row) => Object.fromEntries(head.map((key, i) => [key, row[i]])));
}
