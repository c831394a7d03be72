import { existsSync, realpathSync } from 'node:fs';
import { dirname } from 'node:path';
import { readText } from '../../disk/files.js';
import { UserError } from '../../wording/user-error.js';
import { contains, isInside, relativePath, repositoryOf } from '../files/paths.js';
import { type Git, gitIn } from './git.js';
import { type Revision, textAt } from './revision.js';

/** A working tree, and the commit that it is compared with. */
export interface Sides {
  cwd: string;
  base: Revision;
  /** The working tree's repository, which need not have the base. */
  checkout: Git;
  /** What a sparse checkout leaves out, from the root. */
  omitted: ReadonlySet<string>;
}

/** One file on both sides. */
export interface Edit {
  /** From the working directory. */
  file: string;
  before?: string;
  after?: string;
  changed: boolean;
}

/** Nothing for a file that git has on neither side: an earlier step made it, not the change. */
export async function editOf(absolute: string, sides: Sides): Promise<Edit | undefined> {
  const root = repositoryOf(sides.cwd);
  if (!contains(root, absolute)) return undefined;
  const path = relativePath(root, absolute);
  const file = relativePath(sides.cwd, absolute);
  if (sides.omitted.has(path)) {
    throw new UserError(`the sparse checkout leaves out ${file}, which the check needs`);
  }
  const present = existsSync(absolute) && isInside(root, absolute);
  const real = present ? relativePath(realpathSync(root), realpathSync(absolute)) : path;
  const holder = present ? relativePath(root, repositoryOf(dirname(`${root}/${real}`))) : '';
  const before =
    (await textAt(sides.base, path)) ??
    (holder ? await textInSubmodule(sides.base, root, holder, real) : undefined);
  if (before === undefined && !(present && (await isTracked(sides.checkout, holder || real)))) {
    return undefined;
  }
  const after = present ? readText(absolute, file) : undefined;
  const [a, b] = [before, after].map((text) => text?.replaceAll('\r\n', '\n'));
  return { file, before, after, changed: a !== b };
}

async function isTracked(git: Git, path: string): Promise<boolean> {
  return (await git(['ls-files', '-z', '--', `:(literal)${path}`])).length > 0;
}

async function textInSubmodule(
  { git, commit }: Revision,
  root: string,
  folder: string,
  path: string,
): Promise<string | undefined> {
  const entry = await git(['ls-tree', '--full-tree', commit, '--', folder]);
  const [, id] = /^160000 commit (\w+)/.exec(entry.toString()) ?? [];
  const inner = { git: gitIn(`${root}/${folder}`), commit: id };
  return id ? textAt(inner, path.slice(folder.length + 1)) : undefined;
}
