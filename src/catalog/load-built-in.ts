import { existsSync } from 'node:fs';
import { relative, resolve, sep } from 'node:path';
import {
  type BuiltInListing,
  type BuiltInRoles,
  builtInRolesOf,
} from '../built-in/built-in-roles.js';
import { CORE_ROLES } from '../built-in/core-roles.js';
import { readText, writeAtomically } from '../disk/files.js';
import type { Note } from '../wording/note.js';
import { UserError } from '../wording/user-error.js';
import { parseBuiltInListing } from './built-in-listing.js';
import { cachePath, readCached } from './cache.js';
import { readPin } from './pin.js';
import { isRemote, type Remote } from './remote.js';

/** What `catalog update` last fetched. */
const CURRENT = 'built-in-roles.json';

const CORE: BuiltInListing = { roles: CORE_ROLES.all(), complete: false };

interface Fetched {
  text: string;
  listing: BuiltInListing;
}

interface Choices {
  catalog?: unknown;
  builtInRoles?: string;
}

/** Options win over the config. If neither chooses, the roles follow a catalog chosen by name. */
export function builtInChoiceFor(options: Choices, config: Choices): string | undefined {
  const catalog = options.catalog ?? config.catalog;
  const followed = catalog === 'bundled' || isRemote(catalog) ? catalog : undefined;
  return options.builtInRoles ?? config.builtInRoles ?? followed;
}

/**
 * `choice` is `bundled`, `pinned`, `latest` or a file. Without one, what `catalog update` cached is
 * used, or else the core roles. Only a file that cannot be read is an error.
 */
export function openBuiltInRoles(
  choice: string | undefined,
  note: Note,
  cwd: string = process.cwd(),
): BuiltInRoles {
  if (choice === 'bundled') return CORE_ROLES;
  if (isRemote(choice)) return downloadable(choice, note);
  if (choice === undefined) {
    return builtInRolesOf(() => readCached(CURRENT, parseBuiltInListing, note) ?? CORE);
  }
  const { listing } = readFromFile(choice, cwd);
  const file = relative(cwd, resolve(cwd, choice)).replaceAll(sep, '/');
  return { ...builtInRolesOf(() => listing), file };
}

/** Fetches the roles, and makes them the ones that are used when none are chosen. */
export async function updateBuiltInRoles(choice: string, note: Note): Promise<[number, string]> {
  const { text, listing } = isRemote(choice)
    ? await fetchListing(choice, note)
    : readFromFile(choice, process.cwd());
  writeAtomically(cachePath(CURRENT), text);
  return [listing.roles.length, cachePath(CURRENT)];
}

/** A failed download is told only to a run that then asks about a built-in role. */
function downloadable(which: Remote, note: Note): BuiltInRoles {
  let failure: UserError | undefined;
  const withoutListing = builtInRolesOf(() => {
    if (failure)
      note(`only the privileged built-in roles and Reader are known: ${failure.message}`);
    return CORE;
  });
  let known = CORE_ROLES;
  let attempt: Promise<void> | undefined;
  const download = async (): Promise<void> => {
    try {
      const { listing } = await fetchListing(which, note);
      known = builtInRolesOf(() => listing);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      [failure, known] = [error, withoutListing];
    }
  };
  return {
    download: () => (attempt ??= download()),
    find: (nameOrId) => known.find(nameOrId),
    all: () => known.all(),
    isComplete: () => known.isComplete(),
  };
}

function parsed(text: string, file: string): Fetched {
  return { text, listing: parseBuiltInListing(text, file) };
}

function readFromFile(file: string, cwd: string): Fetched {
  const path = resolve(cwd, file);
  if (existsSync(path)) return parsed(readText(path, file), file);
  throw new UserError(`no built-in roles at ${file}: name a file, or bundled, pinned or latest`);
}

async function fetchListing(which: Remote, note: Note): Promise<Fetched> {
  const pin = readPin();
  const name = `built-in-roles-${pin.builtInRoles.blob}.json`;
  return (await import('./download.js')).downloadBuiltInRoles(which, pin, { name, note });
}
