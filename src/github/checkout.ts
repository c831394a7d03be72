import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { contains, isRepository, repositoryOf } from '../lint/files/paths.js';

const DEEPEST = 3;

/** The repository's root, from which GitHub counts paths. It may be a folder of the workspace. */
export function checkoutIn(workspace: string, paths: readonly string[]): string {
  const holders = new Set(paths.map(repositoryOf).filter(isRepository));
  const named = [...holders].filter((root) => contains(workspace, root));
  const candidates = [...new Set([...named, ...checkoutsUnder(workspace, DEEPEST)])];
  const holding = candidates.filter((root) =>
    paths.every((path) => contains(root, path) || path === workspace),
  );
  return holding.find(isOurs) ?? (holding.length === 1 ? holding[0] : workspace);
}

function checkoutsUnder(folder: string, depth: number): string[] {
  if (isRepository(folder)) return [folder];
  if (depth === 0) return [];
  try {
    return readdirSync(folder, { withFileTypes: true })
      .filter((entry) => entry.isDirectory() && entry.name !== 'node_modules')
      .flatMap(({ name }) => checkoutsUnder(join(folder, name), depth - 1));
  } catch {
    return [];
  }
}

/** A job may check out other repositories beside the one whose workflow it runs. */
export function isOurs(root: string): boolean {
  const repository = process.env.GITHUB_REPOSITORY?.toLowerCase();
  try {
    const config = readFileSync(join(root, '.git', 'config'), 'utf8').toLowerCase();
    const remotes = [...config.matchAll(/^\s*url\s*=.*[/:]([^/:]+\/[^/]+?)(?:\.git)?\s*$/gm)];
    return remotes.some(([, name]) => name === repository);
  } catch {
    return false;
  }
}
