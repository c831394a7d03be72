import { existsSync, mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { assignmentsIn } from '../../assignments/from-resources.js';
import { withScratch } from '../../disk/scratch.js';
import type { Deployment } from '../../needs/need.js';
import type { Reading } from '../../roles/role.js';
import { decode } from '../../source/encoding.js';
import { UserError } from '../../wording/user-error.js';
import { deploymentsOf } from '../deployments.js';
import { contains, relativePath, repositoryOf } from '../files/paths.js';
import { readRoles } from '../files/read-roles.js';
import { findFiles } from '../files/walk.js';
import type { Job } from '../lint.js';
import type { Git } from './git.js';
import { writeSnapshot } from './snapshot.js';

/** A commit, in a repository that has it. */
export interface Revision {
  git: Git;
  commit: string;
}

/** The roles that a job's paths and config take in at a commit, named as in the working tree. */
export async function readRevision(
  { git, commit }: Revision,
  job: Pick<Job, 'cwd' | 'paths' | 'config' | 'builtInRoles' | 'loadedCatalog'>,
  omitted: ReadonlySet<string> = new Set(),
): Promise<Reading & { files: string[]; deployments: Deployment[] }> {
  const { cwd, paths, config, builtInRoles } = job;
  const root = repositoryOf(cwd);
  const named = paths.map((path) => {
    if (path !== '-' && contains(root, resolve(cwd, path))) {
      return relativePath(root, resolve(cwd, path));
    }
    throw new UserError(`${path} is not in the repository, so it has no earlier version`);
  });
  return withScratch(async (folder) => {
    const inner = join(folder, relativePath(root, cwd));
    // The mark of a repository's root, which keeps readers inside the copy.
    for (const needed of [join(folder, '.git'), inner]) mkdirSync(needed, { recursive: true });
    await writeSnapshot(git, commit, folder, { root, named: new Set(named), omitted });
    const present = named.map((path) => join(folder, path)).filter((path) => existsSync(path));
    const found = findFiles(inner, present, config, 'commit');
    const reading = await readRoles(inner, found, { builtInRoles });
    // An argument may open a file when it is first asked for, and the copy is about to go.
    assignmentsIn(reading.resources);
    const deployments = await deploymentsOf(inner, config, job.loadedCatalog, builtInRoles);
    return { ...reading, files: found.files, deployments };
  });
}

/** One file's text at a commit, by its path from the root. */
export async function textAt({ git, commit }: Revision, path: string): Promise<string | undefined> {
  if (/[\r\n]/.test(path) || path.startsWith('../')) return undefined;
  const answer = await git(['cat-file', '--batch', '--follow-symlinks'], {
    input: `${commit}:${path}\n`,
  });
  const start = answer.indexOf('\n') + 1;
  const found = /^[\da-f]+ blob \d+\n$/.test(answer.toString('latin1', 0, start));
  return found ? decode(answer.subarray(start, -1)).text : undefined;
}
