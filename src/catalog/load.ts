import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { readText, writeAtomically } from '../disk/files.js';
import { installedPath } from '../disk/installation.js';
import type { Note } from '../wording/note.js';
import { UserError } from '../wording/user-error.js';
import { cachePath, isCacheShared, readCached, writeCached } from './cache.js';
import type { Catalog } from './catalog.js';
import { noteIfFew } from './few-providers.js';
import { formatCatalog, isOwnFormat, parseCatalog } from './format.js';
import { readPin } from './pin.js';
import { isRemote, type Remote } from './remote.js';

export const CATALOG_NAMES = ['bundled', 'pinned', 'latest'];
/** What `catalog update` last fetched. */
const CURRENT = 'current.txt';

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
  if (isRemote(choice)) return fetchCatalog(choice, note);
  if (choice !== undefined) return readFromFile(choice, cwd, note);
  const cached = readCached(CURRENT, parseCatalog, note);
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
  return parseCatalog(readText(path), path);
}

async function readFromFile(file: string, cwd: string, note: Note): Promise<Catalog> {
  const path = file === '-' ? file : resolve(cwd, file);
  if (file !== '-' && !existsSync(path)) {
    throw new UserError(`no catalog at ${file}: name a file, or bundled, pinned or latest`);
  }
  const catalog = await catalogOfText(readText(path, file), file, note);
  noteIfFew(catalog, file, note);
  return catalog;
}

/** Our own format, or an export from Azure. */
export async function catalogOfText(text: string, file: string, note: Note): Promise<Catalog> {
  if (isOwnFormat(text)) return parseCatalog(text, file);
  return (await import('./import.js')).catalogIn({ file, text }, note);
}

async function fetchCatalog(which: Remote, note: Note): Promise<Catalog> {
  const pin = readPin();
  // Our own format loads faster, but only the listing itself can be checked against the pin.
  const cacheFile = isCacheShared() ? { name: `listing-${pin.blob}.json`, note } : undefined;
  const name = which === 'pinned' && !cacheFile && `pinned-${pin.blob}.txt`;
  const cached = name && readCached(name, parseCatalog, note);
  if (cached) return cached;
  const { downloadCatalog } = await import('./download.js');
  const catalog = await downloadCatalog(which, pin, note, cacheFile);
  if (name) writeCached(name, formatCatalog(catalog, catalog.info), note);
  return catalog;
}
