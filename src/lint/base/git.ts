import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { UserError } from '../../wording/user-error.js';
import { gitArguments, gitOptions, type NetworkAccess, reasonIn } from '../files/git-command.js';
import { isRepository, repositoryOf } from '../files/paths.js';

/** The mode that git gives a submodule's entry in a tree. */
export const SUBMODULE = '160000';

interface GitOptions extends NetworkAccess {
  input?: string;
  /** Exit statuses other than 0 that are no failure. */
  accept?: number[];
}

/** Runs git in one repository, and gives its output. Throws a `UserError` with git's reason. */
export type Git = (args: string[], call?: GitOptions) => Promise<Buffer>;

/** Only commands that read objects are run here: no hook, filter or monitor of the repository's. */
export function gitIn(folder: string): Git {
  const lead = gitArguments(folder);
  return (args, call = {}) =>
    new Promise((done, fail) => {
      const options = gitOptions(call);
      const child = execFile('git', [...lead, ...args], options, (error, stdout, stderr) => {
        if (!error || call.accept?.includes(Number(error.code))) done(stdout);
        else if (error.code === 'ENOENT') fail(new UserError('git is not installed'));
        else
          fail(new UserError(`git ${args[0]}: ${error.killed ? 'timed out' : reasonIn(stderr)}`));
      });
      // Git may exit before it has read its input, and then its status tells why.
      child.stdin?.on('error', () => {}).end(call.input);
    });
}

/** The commit that a ref names, if any. The ref goes in as input, where it cannot be an option. */
export async function commitOf(git: Git, ref: string): Promise<string | undefined> {
  if (!/^[^\r\n]+$/.test(ref)) return undefined;
  const answer = await git(['cat-file', '--batch-check'], { input: `${ref}^{commit}\n` });
  return /^([\da-f]{40,64}) commit \d+\n$/.exec(answer.toString())?.[1];
}

export async function requireCommit(git: Git, ref: string): Promise<string> {
  const commit = await commitOf(git, ref);
  if (commit) return commit;
  throw new UserError(`"${ref}" names no commit here; in a shallow clone, fetch it first`);
}

/** Where two commits parted. */
export async function mergeBaseOf(git: Git, a: string, b: string): Promise<string | undefined> {
  return (await git(['merge-base', a, b], { accept: [1] })).toString().trim() || undefined;
}

/** Read from the commit itself, since a shallow clone hides its parents. */
export async function parentsOf(git: Git, commit: string): Promise<string[]> {
  const [header] = (await git(['cat-file', 'commit', commit])).toString().split('\n\n');
  return [...header.matchAll(/^parent ([\da-f]+)$/gm)].map(([, parent]) => parent);
}

export function requireRepository(cwd: string): string {
  const root = repositoryOf(cwd);
  if (isRepository(root)) return root;
  throw new UserError('this folder is in no git repository, so there is no base to compare with');
}

/** What a sparse checkout leaves out of the working tree, and so was not deleted. */
export async function sparseOmissions(git: Git, root: string): Promise<Set<string>> {
  const entries = (await git(['ls-files', '-z', '-t'])).toString().split('\0');
  const skipped = entries.filter((entry) => entry.startsWith('S ')).map((entry) => entry.slice(2));
  return new Set(skipped.filter((path) => !existsSync(join(root, path))));
}
