import { existsSync, realpathSync } from 'node:fs';
import nodePath, { dirname, join, type PlatformPath } from 'node:path';

/** How paths are shown and compared: from the working directory, with `/` on every system. */
export function relativePath(cwd: string, path: string, system: PlatformPath = nodePath): string {
  return system.relative(cwd, path).split(system.sep).join('/');
}

export function isRepository(folder: string): boolean {
  return existsSync(join(folder, '.git'));
}

/** The root of the git repository that holds a folder, or else the folder itself. */
export function repositoryOf(folder: string): string {
  for (let root = folder; ; root = dirname(root)) {
    if (isRepository(root)) return root;
    if (root === dirname(root)) return folder;
  }
}

/** By name alone. Both paths are absolute. */
export function contains(folder: string, path: string, system: PlatformPath = nodePath): boolean {
  const steps = relativePath(folder, path, system);
  return steps !== '..' && !steps.startsWith('../') && !system.isAbsolute(steps);
}

/** With symbolic links followed. Throws where either does not exist. */
export function isInside(folder: string, path: string): boolean {
  return contains(realpathSync.native(folder), realpathSync.native(path));
}
