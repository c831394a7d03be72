import { execFile } from 'node:child_process';
import { devNull } from 'node:os';
import { dirname } from 'node:path';
import { UserError } from '../../wording/user-error.js';

const TIMEOUT_MS = 5 * 60_000;
/** These would point git at another repository, or have it print what it sends. */
const DROPPED = /^GIT_(DIR|WORK_TREE|INDEX_FILE|COMMON_DIR|OBJECT_DIRECTORY|TRACE.*|CURL_VERBOSE)$/;

export interface Call {
  input?: string;
  /** Passed through the environment, since anyone on the machine can read a command line. */
  config?: Record<string, string>;
  /** The protocols that git may use. None by default, so that nothing is fetched on the side. */
  protocols?: string;
  /** Exit statuses other than 0 that are no failure. */
  accept?: number[];
}

/** Runs git in one repository, and gives its output. Throws a `UserError` with git's reason. */
export type Git = (args: string[], call?: Call) => Promise<Buffer>;

/** Only commands that read objects are run here: no hook, filter or monitor of the repository's. */
export function gitIn(folder: string, settings: string[] = []): Git {
  const fixed = [`core.hooksPath=${devNull}`, 'core.fsmonitor=false', ...settings];
  const lead = ['-C', folder, ...fixed.flatMap((setting) => ['-c', setting])];
  return (args, call = {}) =>
    new Promise((done, fail) => {
      const options = {
        // Windows looks for a program in the working directory first.
        cwd: dirname(process.execPath),
        env: environment(call),
        encoding: 'buffer' as const,
        maxBuffer: Number.POSITIVE_INFINITY,
        timeout: TIMEOUT_MS,
      };
      const child = execFile('git', [...lead, ...args], options, (error, stdout, stderr) => {
        if (!error || call.accept?.includes(Number(error.code))) done(stdout);
        else if (error.code === 'ENOENT') fail(new UserError('git is not installed'));
        else fail(new UserError(`git ${args[0]}: ${error.killed ? 'timed out' : reason(stderr)}`));
      });
      // Git may exit before it has read its input, and then its status tells why.
      child.stdin?.on('error', () => {}).end(call.input);
    });
}

function environment({ config = {}, protocols = 'none' }: Call): NodeJS.ProcessEnv {
  const env = Object.fromEntries(Object.entries(process.env).filter(([key]) => !DROPPED.test(key)));
  let count = Number(env.GIT_CONFIG_COUNT) || 0;
  for (const [key, value] of Object.entries(config)) {
    env[`GIT_CONFIG_KEY_${count}`] = key;
    env[`GIT_CONFIG_VALUE_${count++}`] = value;
  }
  return {
    ...env,
    GIT_CONFIG_COUNT: String(count),
    GIT_ALLOW_PROTOCOL: protocols,
    GIT_NO_LAZY_FETCH: '1',
    GIT_NO_REPLACE_OBJECTS: '1',
    GIT_TERMINAL_PROMPT: '0',
    LC_ALL: 'C',
  };
}

function reason(stderr: Buffer): string {
  const lines = stderr.toString().trim().split('\n');
  const line = lines.find((text) => text.startsWith('fatal: ')) ?? lines[0];
  return line.replace(/^(fatal|error): /, '') || 'it failed';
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
