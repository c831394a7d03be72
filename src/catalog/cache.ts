import { existsSync, readdirSync, rmSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { readText, writeAtomically } from '../disk/files.js';
import type { Note } from '../wording/note.js';
import { UserError } from '../wording/user-error.js';

export function cachePath(name: string): string {
  const { OVERREACH_CACHE_DIR, XDG_CACHE_HOME, RUNNER_TOOL_CACHE, LOCALAPPDATA } = process.env;
  const caches = XDG_CACHE_HOME || RUNNER_TOOL_CACHE || LOCALAPPDATA || join(homedir(), '.cache');
  return join(OVERREACH_CACHE_DIR || join(caches, 'overreach'), name);
}

/** A cache that cannot be written costs only time. */
export function writeCached(name: string, content: string | Uint8Array, note: Note): void {
  try {
    writeAtomically(cachePath(name), content);
    if (isCacheShared()) dropOlder(name);
  } catch (error) {
    note(`the download was not cached: ${(error as UserError).message}`);
  }
}

/** Such a cache is uploaded after each job, and may have to lie inside the checked repository. */
function dropOlder(kept: string): void {
  const kindOf = (name: string): string | undefined => /^(.+)-[\da-f]{40}\.json$/.exec(name)?.[1];
  for (const name of readdirSync(cachePath(''))) {
    const isOlder = name !== kept && kindOf(name) !== undefined && kindOf(name) === kindOf(kept);
    if (isOlder) rmSync(cachePath(name), { force: true });
  }
  if (!existsSync(cachePath('.gitignore'))) {
    writeAtomically(cachePath('.gitignore'), 'listing-*.json\nbuilt-in-roles-*.json\n');
  }
}

/** There, a cache is restored from wherever other jobs and branches could write to it. */
export function isCacheShared(): boolean {
  const { CI, GITHUB_ACTIONS, TF_BUILD } = process.env;
  return Boolean(CI || GITHUB_ACTIONS || TF_BUILD);
}

/** Nothing if the file is missing or damaged. */
export function readCached<Content>(
  name: string,
  parse: (text: string, file: string) => Content,
  note: Note,
): Content | undefined {
  const path = cachePath(name);
  if (!existsSync(path)) return undefined;
  try {
    return parse(readText(path), path);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    note(`ignoring a damaged cache: ${error.message}`);
    return undefined;
  }
}
