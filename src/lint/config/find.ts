import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { UserError } from '../../wording/user-error.js';
import { isInside, relativePath, repositoryOf } from '../files/paths.js';
import { type Config, NO_CONFIG } from './config.js';

export const CONFIG_FILES = ['', '.github/'].flatMap((folder) =>
  ['yml', 'yaml', 'json'].map((extension) => `${folder}.overreach.${extension}`),
);

/** The named config, or the nearest one from the working directory up to the repository's root. */
export async function loadConfig(cwd: string, named?: string): Promise<Config> {
  const found = named === undefined ? nearestConfig(cwd) : { file: resolve(cwd, named), root: cwd };
  const root = found?.root ?? repositoryOf(cwd);
  const config = found
    ? await (await import('./read.js')).readConfig(found.file, root, cwd)
    : NO_CONFIG;
  return { ...config, root, pathFromRoot: (path) => relativePath(root, resolve(cwd, path)) };
}

function nearestConfig(cwd: string): { file: string; root: string } | undefined {
  const top = repositoryOf(cwd);
  for (let root = cwd; ; root = dirname(root)) {
    const files = CONFIG_FILES.map((name) => join(root, name)).filter((file) => existsSync(file));
    const shown = files.map((file) => relativePath(cwd, file));
    if (files.length > 1) throw new UserError(`keep one config, not ${shown.join(' and ')}`);
    if (files.length === 1) {
      if (isInside(top, files[0])) return { file: files[0], root };
      throw new UserError(
        `${shown[0]} is a link that leaves the repository; name it with --config`,
      );
    }
    if (root === top) return undefined;
  }
}
