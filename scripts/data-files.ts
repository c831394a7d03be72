// Azure's operations and built-in roles are other people's data, so the repository holds neither.
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { readPin } from '../src/catalog/pin.js';

const ROOT = resolve(import.meta.dirname, '..');
const { date } = readPin();

export interface DataFiles {
  /** A table with the columns `operation` and `plane`. */
  operations: string;
  builtInRoles: string;
}

/** Where `npm run data` puts them. The date keeps a moved pin from using the old ones. */
export const DOWNLOADED: DataFiles = {
  operations: resolve(ROOT, `build/data/operations-${date}.tsv`),
  builtInRoles: resolve(ROOT, `build/data/built-in-roles-${date}.json`),
};

export const SHARED_FOLDER = resolve(ROOT, '../shared');

export const SHARED: DataFiles = {
  operations: resolve(SHARED_FOLDER, 'catalog/operations-2026-08-22.tsv'),
  builtInRoles: resolve(SHARED_FOLDER, 'builtin-roles/built-in-roles-2026-08-22.json'),
};

/** What tests and benchmarks use, if either is there. */
export const DATA: DataFiles | undefined = [DOWNLOADED, SHARED].find((files) =>
  Object.values(files).every((path) => existsSync(path)),
);
