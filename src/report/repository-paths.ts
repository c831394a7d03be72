import { dirname, isAbsolute, resolve } from 'node:path';
import { contains, isRepository, relativePath, repositoryOf } from '../lint/files/paths.js';

/** CI systems find a file by its path from the repository's root, wherever the lint ran. */
export function fromRoot(cwd: string): (path: string) => string {
  const { GITHUB_WORKSPACE, BUILD_SOURCESDIRECTORY, CI_PROJECT_DIR } = process.env;
  // A job can get its files with no `.git` beside them.
  const workspace = GITHUB_WORKSPACE || BUILD_SOURCESDIRECTORY || CI_PROJECT_DIR || [];
  return (path) => {
    if (isAbsolute(path)) return path;
    const absolute = resolve(cwd, path);
    const repositories = [cwd, dirname(absolute)].map(repositoryOf).filter(isRepository);
    const root = repositories.concat(workspace).find((folder) => contains(folder, absolute));
    return root ? relativePath(root, absolute) : path;
  };
}
