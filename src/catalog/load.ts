import { existsSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { readText, writeAtomically } from '../text/files.js';
import { installedPath } from '../text/installation.js';
import { UserError } from '../text/user-error.js';
import { counted } from '../text/words.js';
import { cachePath } from './cache.js';
import { Catalog } from './catalog.js';
import type { Remote } from './download.js';
import { tableOf } from './entry.js';
import { formatCatalog, isOwnFormat, parseCatalog } from './format.js';
import { readPin } from './pin.js';

export const CATALOG_NAMES = ['bundled', 'pinned', 'latest'];
/** What `catalog update` last fetched. */
const CURRENT = 'current.txt';
const FEW_PROVIDERS = 50;

/** Takes what the user should know that is no finding. */
export type Note = (message: string) => void;

/**
 * `choice` is `bundled`, `pinned`, `latest` or a file. Without one, the network is left alone:
 * what `catalog update` cached is used, or else the bundled catalog.
 */
export async function loadCatalog(
  choice: string | undefined,
  note: Note,
  cwd: string = process.cwd(),
): Promise<Catalog> {
  if (choice === 'bundled') return readBundled();
  if (choice === 'pinned' || choice === 'latest') return fetchCatalog(choice, note);
  if (choice !== undefined) return readUsers(choice, cwd, note);
  const cached = readCached(CURRENT, note);
  if (cached) return cached;
  note('using the bundled catalog, which is partial; `overreach catalog update` gets the full one');
  return readBundled();
}

/** Fetches the listing, and makes it the one that is used when no catalog is named. */
export async function updateCatalog(choice: string, note: Note): Promise<[Catalog, string]> {
  const catalog = await loadCatalog(choice, note);
  writeAtomically(cachePath(CURRENT), formatCatalog(catalog, catalog.info));
  return [catalog, cachePath(CURRENT)];
}

function readBundled(): Catalog {
  const path = installedPath('catalog/operations.txt');
  return ownCatalog(readText(path), path);
}

function ownCatalog(text: string, file: string): Catalog {
  const { table, info } = parseCatalog(text, file);
  return new Catalog(table, info);
}

async function readUsers(file: string, cwd: string, note: Note): Promise<Catalog> {
  const path = file === '-' ? file : resolve(cwd, file);
  if (file !== '-' && !existsSync(path)) {
    throw new UserError(`no catalog at ${file}: name a file, or bundled, pinned or latest`);
  }
  const text = readText(path, file);
  const catalog = isOwnFormat(text) ? ownCatalog(text, file) : await exportedCatalog(text, file);
  if (catalog.info.complete && catalog.providers.length < FEW_PROVIDERS) {
    const providers = counted(catalog.providers.length, 'provider');
    note(`${file} holds only ${providers}; what wildcards reach beyond that is not seen`);
  }
  return catalog;
}

async function exportedCatalog(text: string, file: string): Promise<Catalog> {
  const { parseListing } = await import('./listing.js');
  const source = basename(file);
  const date = /\d{4}-\d\d-\d\d/.exec(source)?.[0] ?? 'unknown';
  return new Catalog(tableOf(parseListing(text, file)), { source, date, complete: true });
}

async function fetchCatalog(which: Remote, note: Note): Promise<Catalog> {
  const pin = readPin();
  const name = `pinned-${pin.blob}.txt`;
  const cached = which === 'pinned' && readCached(name, note);
  if (cached) return cached;
  const { downloadCatalog } = await import('./download.js');
  const catalog = await downloadCatalog(which, pin);
  try {
    if (which === 'pinned') writeAtomically(cachePath(name), formatCatalog(catalog, catalog.info));
  } catch (error) {
    note(`the catalog was not cached: ${(error as UserError).message}`);
  }
  return catalog;
}

function readCached(name: string, note: Note): Catalog | undefined {
  const path = cachePath(name);
  if (!existsSync(path)) return undefined;
  try {
    return ownCatalog(readText(path), path);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    note(`ignoring a damaged cache: ${error.message}`);
    return undefined;
  }
}
