import { execFile } from 'node:child_process';
import { UserError } from '../../wording/user-error.js';
import { type Access, gitArguments, gitOptions, reasonIn } from '../files/git-command.js';

export interface Call extends Access {
  input?: string;
  /** Exit statuses other than 0 that are no failure. */
  accept?: number[];
}

/** Runs git in one repository, and gives its output. Throws a `UserError` with git's reason. */
export type Git = (args: string[], call?: Call) => Promise<Buffer>;

/** Only commands that read objects are run here: no hook, filter or monitor of the repository's. */
export function gitIn(folder: string, settings: string[] = []): Git {
  const lead = gitArguments(folder, settings);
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
