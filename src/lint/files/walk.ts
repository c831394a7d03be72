import { type Dirent, readdirSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { cached } from '../../caching/cached.js';
import { KNOWN_NAME } from '../../readers/formats.js';
import { isReadOnlyWhenNamed } from '../../readers/names.js';
import { causeOf, UserError } from '../../wording/user-error.js';
import type { Config } from '../config/config.js';
import { type Ignores, ignoresAbove, ignoresIn, isIgnored } from './gitignore.js';
import { type Listing, listingOf } from './listing.js';
import { contains, isInside, relativePath, repositoryOf } from './paths.js';
import { type Tracks, trackedIn } from './tracked.js';

/** What tools download. It is left out unless git tracks it. */
const SKIPPED = new Set(['node_modules', '.terraform', '.terragrunt-cache']);
export const STANDARD_INPUT = '<stdin>';

export interface FoundFiles {
  /** Sorted, and relative to the working directory. */
  files: string[];
  /** Those that the user named, which are read whatever they are called. */
  named: Set<string>;
  /** The repositories that hold them. A role may refer to files only in these. */
  roots: string[];
  /** What each folder that was walked holds, by its path with a slash at the end. */
  listings: Map<string, Listing>;
  /** Folders that could not be listed, each with the cause. */
  closed: [path: string, cause: string][];
  /** Links that were not followed, because they lead out of the repository or nowhere. */
  strayLinks: string[];
  /** Why git could not say whether it tracks what was left out. */
  gitFailure?: string;
}

/** The files to look into, under the paths that the user named. In a `commit`, all are tracked. */
export function findFiles(
  cwd: string,
  paths: readonly string[],
  config: Config,
  tree: 'working' | 'commit' = 'working',
): FoundFiles {
  const home = repositoryOf(cwd);
  const tracksIn = cached((root: string): Tracks => {
    if (tree === 'commit') return () => true;
    return trackedIn(root, (cause) => {
      found.gitFailure = cause;
    });
  });
  const found: FoundFiles = {
    files: [],
    named: new Set(),
    roots: [home],
    listings: new Map(),
    closed: [],
    strayLinks: [],
  };
  for (const written of paths) {
    if (written === '-') {
      found.named.add(STANDARD_INPUT);
      continue;
    }
    const absolute = resolve(cwd, written);
    const path = relativePath(cwd, absolute);
    const folder = isFolder(absolute, written);
    const root = contains(home, absolute)
      ? home
      : repositoryOf(folder ? absolute : dirname(absolute));
    found.roots.push(root);
    if (!folder) found.named.add(path);
    else {
      const wanted = filterFor(path, config);
      const walk = { found, root: isInside(root, absolute) ? root : absolute, wanted, tracksIn };
      found.roots.push(walk.root);
      const place = { ignores: ignoresAbove(absolute), repository: repositoryOf(absolute) };
      walkFolder(absolute, path ? `${path}/` : '', place, walk);
    }
  }
  found.files = found.files
    .concat([...found.named])
    .sort()
    .filter((path, at, sorted) => at === 0 || path !== sorted[at - 1]);
  found.roots = [...new Set(found.roots)];
  return found;
}

/** A folder that the user names is checked even if the config would leave all of it out. */
function filterFor(folder: string, { include, exclude }: Config): (path: string) => boolean {
  const named = folder !== '';
  const including = named && !include?.(folder, true) ? undefined : include;
  const excluding = named && exclude?.(folder) ? undefined : exclude;
  return (path) => (including?.(path) ?? true) && !excluding?.(path);
}

function isFolder(absolute: string, written: string): boolean {
  try {
    return statSync(absolute).isDirectory();
  } catch (error) {
    throw new UserError(`cannot read ${written}: ${causeOf(error)}`);
  }
}

interface Walk {
  found: FoundFiles;
  root: string;
  wanted(path: string): boolean;
  tracksIn(repository: string): Tracks;
}

/** What holds in a folder because of those above it. */
interface Inherited {
  /** Undefined inside a folder that is left out as a whole. */
  ignores: Ignores[] | undefined;
  repository: string;
}

function walkFolder(folder: string, prefix: string, above: Inherited, walk: Walk): void {
  const { found, wanted } = walk;
  let entries: Dirent[];
  try {
    entries = readdirSync(folder, { withFileTypes: true });
  } catch (error) {
    if (wanted(prefix)) found.closed.push([prefix || '.', causeOf(error)]);
    return;
  }
  const listing = listingOf(entries);
  found.listings.set(prefix, listing);
  const { ignores, repository } = inheritedIn(folder, listing, above);
  const isTracked = (name: string): boolean => walk.tracksIn(repository)(join(folder, name));
  for (const entry of entries) {
    const { name } = entry;
    if (name === '.git') continue;
    if (entry.isDirectory()) {
      const leftOut = !ignores || SKIPPED.has(name) || isIgnored(ignores, `${name}/`);
      if (leftOut && !isTracked(name)) continue;
      const inner = leftOut
        ? undefined
        : ignores.map((file) => ({ ...file, prefix: `${file.prefix}${name}/` }));
      walkFolder(join(folder, name), `${prefix}${name}/`, { ignores: inner, repository }, walk);
    } else if (isCandidate(name) && wanted(prefix + name)) {
      if ((!ignores || isIgnored(ignores, name)) && !isTracked(name)) continue;
      // A link to a folder is never followed: what it shows of the repository is walked anyway.
      if (entry.isFile() || leadsToFile(join(folder, name), walk.root))
        found.files.push(prefix + name);
      else if (entry.isSymbolicLink() && KNOWN_NAME.test(name))
        found.strayLinks.push(prefix + name);
    }
  }
}

function inheritedIn(folder: string, { files, folders }: Listing, above: Inherited): Inherited {
  const own = files.includes('.gitignore') ? ignoresIn(folder) : [];
  const isRepository = files.includes('.git') || folders.includes('.git');
  return {
    ignores: above.ignores?.concat(own),
    repository: isRepository ? folder : above.repository,
  };
}

function isCandidate(name: string): boolean {
  return !isReadOnlyWhenNamed(name) && !name.startsWith('.overreach.');
}

function leadsToFile(link: string, root: string): boolean {
  try {
    return isInside(root, link) && statSync(link).isFile();
  } catch {
    return false;
  }
}
