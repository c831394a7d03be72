// The check mark lands on the event's commit, so that commit is what is checked, whole. Where the
// checkout holds something else, or only a part, we check a copy and leave the checkout as it is.

import { cpSync, lstatSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import {
  commitOf,
  type Git,
  gitIn,
  parentsOf,
  requireCommit,
  SUBMODULE,
  sparseOmissions,
} from '../lint/base/git.js';
import { isRepository } from '../lint/files/paths.js';
import { causeOf, UserError } from '../wording/user-error.js';
import { counted } from '../wording/words.js';
import { isOurs } from './checkout.js';
import type { Event } from './event.js';
import { fetchInto, fetchMissing, repositoryBeside } from './fetch.js';
import type { Remarks } from './remarks.js';

/** These win over every `.gitattributes`, so that no filter runs and no byte changes. */
const AS_STORED = '* -filter -text -ident -working-tree-encoding\n';

interface TreeOptions {
  event: Event;
  token: string;
  /** Where a copy may go. */
  folder: string;
  remarks: Remarks;
}

/** The folder to check: the checkout at `root`, or a copy. Throws if the commit cannot be had. */
export async function treeToCheck(root: string, options: TreeOptions): Promise<string> {
  const { event, folder, remarks } = options;
  if (readdirSync(root).length === 0) {
    throw new UserError('the workspace is empty: run actions/checkout before this step');
  }
  const git = gitIn(root);
  const held = isRepository(root) ? await commitOf(git, 'HEAD').catch(() => undefined) : undefined;
  // A push may well check another repository, or files that came from no checkout.
  const wanted = event.pull?.head ?? (held && isOurs(root) ? event.commit : undefined);
  if (wanted && !held && event.name === 'pull_request') {
    remarks.caution(
      'Git cannot read the checkout, so it may not be the head of this pull request.',
    );
  } else if (wanted && !(held && (await isOrMerges(git, held, wanted)))) {
    const holds = `holds ${held?.slice(0, 7) ?? 'no commit'}, not ${wanted.slice(0, 7)}`;
    await withCause(`the checkout ${holds}, which could not be fetched`, () =>
      copyCommit(root, wanted, options),
    );
    // Under this event the base is the safe thing to check out, and so no mistake.
    if (event.name !== 'pull_request_target') {
      const fetched = 'That commit was fetched and checked, without any file that a step made.';
      remarks.warn(`The checkout ${holds}. ${fetched}`);
    }
    return folder;
  }
  const omitted = held ? (await sparseOmissions(git, root)).size : 0;
  if (!held || omitted === 0) return root;
  await withCause('the checkout is sparse, and the rest could not be fetched', () =>
    copyCompleted(root, held, options),
  );
  remarks.note(`The checkout is sparse, so ${counted(omitted, 'file')} came from the commit.`);
  return folder;
}

async function isOrMerges(git: Git, commit: string, wanted: string): Promise<boolean> {
  // What a push names may be an annotated tag.
  if (commit === (await commitOf(git, wanted))) return true;
  return (await parentsOf(git, commit))[1] === wanted;
}

async function withCause(what: string, work: () => Promise<void>): Promise<void> {
  try {
    await work();
  } catch (error) {
    throw new UserError(`${what}: ${causeOf(error)}`);
  }
}

async function copyCommit(root: string, wanted: string, options: TreeOptions): Promise<void> {
  const { event, token, folder } = options;
  const git = await repositoryBeside(root, folder, wanted);
  const commit = (await currentMerge(git, event, token)) ?? wanted;
  await fetchMissing(git, [commit], token);
  await writeTree(git, await requireCommit(git, commit), folder, root);
}

/** GitHub rebuilds the merge some time after a push, and not at all if there are conflicts. */
async function currentMerge(git: Git, { pull }: Event, token: string): Promise<string | undefined> {
  if (!pull) return undefined;
  try {
    await fetchInto(git, [`refs/pull/${pull.number}/merge`], token);
    const merge = await requireCommit(git, 'FETCH_HEAD');
    return (await isOrMerges(git, merge, pull.head)) ? merge : undefined;
  } catch {
    return undefined;
  }
}

/** What earlier steps made or changed is kept. */
async function copyCompleted(root: string, commit: string, options: TreeOptions): Promise<void> {
  const { token, folder } = options;
  const git = await repositoryBeside(root, folder, commit);
  await fetchMissing(git, [commit], token);
  const filter = (path: string): boolean => !['.git', 'node_modules'].includes(basename(path));
  cpSync(root, folder, { recursive: true, verbatimSymlinks: true, filter });
  await writeTree(git, commit, folder, root);
}

/** Writes those files of a commit that `folder` lacks, with the submodules that `root` has. */
async function writeTree(git: Git, commit: string, folder: string, root: string): Promise<void> {
  mkdirSync(join(folder, '.git', 'info'), { recursive: true });
  writeFileSync(join(folder, '.git', 'info', 'attributes'), AS_STORED);
  await git(['update-ref', '--no-deref', 'HEAD', commit]);
  await git(['read-tree', commit]);
  const index = (await git(['ls-files', '-z', '--stage'])).toString();
  const entries = [...index.matchAll(/(\d+) (\w+) \d\t([^\0]+)\0/g)];
  const lacking = entries
    .map(([, , , path]) => path)
    .filter((path) => !lstatSync(join(folder, path), { throwIfNoEntry: false }));
  await git(['checkout-index', '-z', '--stdin'], { input: lacking.map((p) => `${p}\0`).join('') });
  for (const [, mode, id, path] of entries) {
    const [source, target] = [join(root, path), join(folder, path)];
    if (mode !== SUBMODULE || !isRepository(source)) continue;
    const inner = await repositoryBeside(source, target, id);
    if (!(await commitOf(inner, id))) {
      throw new UserError(`the submodule ${path} lacks its commit ${id.slice(0, 7)}`);
    }
    await writeTree(inner, id, target, source);
  }
}
