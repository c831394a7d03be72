import { readdirSync, statSync } from 'node:fs';
import { join, posix, resolve, sep } from 'node:path';
import type { BuiltInRoles } from '../../built-in/built-in-roles.js';
import { lowerBound } from '../../collections/sorted.js';
import { decode } from '../../source/encoding.js';
import type { Source } from '../../source/source.js';
import type { Workspace } from '../../source/workspace.js';
import { LIMITS } from '../../values/limits.js';
import { causeOf } from '../../wording/user-error.js';
import { readBytes } from './bytes.js';
import { type Listing, listingOf } from './listing.js';
import { contains, isInside, relativePath } from './paths.js';
import type { FoundFiles } from './walk.js';

export const TOO_LARGE = `it is larger than the limit of ${LIMITS.fileBytes / 2 ** 20} MiB`;
const OUTSIDE = 'it is outside the repository';

/** `sources` holds the files read so far, and gains those that readers open. */
export function workspaceOf(
  cwd: string,
  found: FoundFiles,
  sources: Map<string, Source>,
  claimed: string[],
  builtInRoles: BuiltInRoles,
): Workspace {
  const allowed = (absolute: string): boolean =>
    found.roots.some((root) => isInside(root, absolute));

  const open: Workspace['open'] = (written, isWanted) => {
    const known = sources.get(written);
    if (known) return known;
    const absolute = resolve(cwd, written);
    const path = relativePath(cwd, absolute);
    if (path !== written && sources.has(path)) return open(path);
    // Checked by name first, so that no message tells what exists outside.
    if (!found.roots.some((root) => contains(root, absolute))) return OUTSIDE;
    try {
      if (!found.named.has(path) && !allowed(absolute)) return OUTSIDE;
      if (!statSync(absolute).isFile()) return 'it is not a file';
      const bytes = readBytes(absolute, isWanted && ((start) => isWanted(decode(start).text)));
      if (!(bytes instanceof Uint8Array)) return TOO_LARGE;
      // A file that was passed over reads as empty, and must not be kept as that.
      if (isWanted && bytes.length === 0) return 'it is of another kind';
      const source = { path, ...decode(bytes) };
      sources.set(path, source);
      return source;
    } catch (error) {
      return causeOf(error);
    }
  };

  const entries = (folder: string, kind: keyof Listing, names?: RegExp): string[] => {
    const wanted = (listing: Listing): string[] =>
      listing[kind].filter((name) => names?.test(name) ?? true).sort();
    const walked = found.listings.get(`${folder}/`);
    if (walked) return wanted(walked).map((name) => `${folder}/${name}`);
    const absolute = resolve(cwd, folder);
    try {
      const all = allowed(absolute) ? readdirSync(absolute, { withFileTypes: true }) : [];
      return wanted(listingOf(all)).map((name) => relativePath(cwd, join(absolute, name)));
    } catch {
      return [];
    }
  };

  return {
    cwd: withSlashes(cwd),
    roots: found.roots.map(withSlashes),
    isChecked: (path) => found.files[lowerBound(found.files, path)] === path,
    claimed,
    open,
    list: (folder, names) => entries(folder, 'files', names),
    folders: (folder) => entries(folder, 'folders'),
    builtInRoles,
  };
}

/** `C:\a` becomes `/C:/a`. */
function withSlashes(path: string): string {
  return posix.join('/', resolve(path).replaceAll(sep, '/'));
}
