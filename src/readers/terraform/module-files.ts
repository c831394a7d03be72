// Which files make up a module, and what each is.
import { posix } from 'node:path';
import { cached } from '../../caching/cached.js';
import { groupedBy } from '../../collections/grouped.js';
import type { Source } from '../../source/source.js';
import type { Workspace } from '../../source/workspace.js';

export const CONFIGURATION = /\.(tf|tofu)(\.json)?$/i;
const VARIABLES = /\.tfvars(\.json)?$/i;

export function isVariableFile(path: string): boolean {
  return VARIABLES.test(path);
}

export function isConfiguration(path: string): boolean {
  return CONFIGURATION.test(path);
}

export function isJsonSyntax(path: string): boolean {
  return /\.json$/i.test(path);
}

export function isOverride(path: string): boolean {
  return /(^|[/_])override\.(tf|tofu)(\.json)?$/.test(path);
}

function isHidden(path: string): boolean {
  return posix.basename(path).startsWith('.');
}

/** Gives a module's files, with those that override others last. */
export function moduleFiles(checked: Source[], workspace: Workspace): (folder: string) => Source[] {
  const named = new Map(checked.map((source) => [source.path, source]));
  const byFolder = groupedBy(checked, ({ path }) => posix.dirname(path));
  return cached((folder: string) => {
    const own = (byFolder.get(folder) ?? []).map(({ path }) => path);
    const paths = new Set(workspace.list(folder).concat(own).filter(isConfiguration));
    // OpenTofu reads main.tofu in place of main.tf. A file that is named alone is still read.
    const shadowed = (path: string): boolean => {
      const twin = path.replace(/\.tf(\.json)?$/, '.tofu$1');
      return twin !== path && paths.has(twin) && (named.has(twin) || !named.has(path));
    };
    // Likewise a hidden file, which Terraform leaves out.
    const ignored = (path: string): boolean =>
      isHidden(path) && !(named.has(path) && own.every(isHidden));
    return [...paths]
      .filter((path) => !shadowed(path) && !ignored(path))
      .map((path) => named.get(path) ?? workspace.open(path))
      .filter((source) => typeof source !== 'string')
      .sort((a, b) => Number(isOverride(a.path)) - Number(isOverride(b.path)));
  });
}
