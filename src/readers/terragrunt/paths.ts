// Terragrunt's functions give absolute paths, and a workspace takes relative ones.
import { posix } from 'node:path';
import type { Workspace } from '../../source/workspace.js';

export function absolute(path: string, { cwd }: Workspace): string {
  return posix.resolve(cwd, path);
}

export function relative(path: string, { cwd }: Workspace): string {
  return posix.isAbsolute(path) ? between(cwd, path) : path;
}

export function between(from: string, to: string): string {
  return posix.relative(from, to) || '.';
}

/** The root of the repository that holds a folder. */
export function repositoryOf(folder: string, { roots }: Workspace): string {
  const around = roots.filter((root) => !/^\.\.(\/|$)/.test(between(root, folder)));
  return around.sort().at(-1) ?? folder;
}

/** A workspace that takes both kinds, since inputs may carry a path into a module. */
export function withAbsolutePaths(workspace: Workspace): Workspace {
  const alike = (folder: string, paths: string[]): string[] =>
    posix.isAbsolute(folder) ? paths.map((path) => absolute(path, workspace)) : paths;
  return {
    ...workspace,
    open: (path) => workspace.open(relative(path, workspace)),
    list: (folder, names) => alike(folder, workspace.list(relative(folder, workspace), names)),
    folders: (folder) => alike(folder, workspace.folders(relative(folder, workspace))),
  };
}
