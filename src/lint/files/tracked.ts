import { once } from '../../caching/cached.js';
import { lowerBound } from '../../collections/sorted.js';
import { gitArguments, gitOptions, reasonIn } from './git-command.js';
import { isRepository, relativePath } from './paths.js';

/** Whether git tracks a file, or anything in a folder. The path is absolute. */
export type Tracks = (path: string) => boolean;

/** Git is asked at the first question, which a fresh checkout seldom has. */
export function trackedIn(root: string, failed: (cause: string) => void): Tracks {
  const tracked = once(() => (isRepository(root) ? trackedPaths(root, failed) : []));
  return (absolute) => {
    const paths = tracked();
    if (paths.length === 0) return false;
    const path = relativePath(root, absolute);
    if (paths[lowerBound(paths, path)] === path) return true;
    return paths[lowerBound(paths, `${path}/`)]?.startsWith(`${path}/`) ?? false;
  };
}

function trackedPaths(root: string, failed: (cause: string) => void): string[] {
  // Importing it would add to the start of every run.
  const { spawnSync } = process.getBuiltinModule('node:child_process');
  // In a container the checkout is often another user's. Listing it runs nothing of theirs.
  const lead = gitArguments(root, [`safe.directory=${root}`]);
  const { error, status, stdout, stderr } = spawnSync(
    'git',
    [...lead, 'ls-files', '-z'],
    gitOptions(),
  );
  if (status === 0) return stdout.toString().split('\0').slice(0, -1).sort();
  failed(error ? 'git could not be run' : reasonIn(stderr));
  return [];
}
