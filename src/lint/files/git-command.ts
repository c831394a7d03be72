import { devNull } from 'node:os';
import { dirname } from 'node:path';

const TIMEOUT_MS = 5 * 60_000;
/** These would point git at another repository, or have it print what it sends. */
const DROPPED = /^GIT_(DIR|WORK_TREE|INDEX_FILE|COMMON_DIR|OBJECT_DIRECTORY|TRACE.*|CURL_VERBOSE)$/;

export interface NetworkAccess {
  /** Passed through the environment, since anyone on the machine can read a command line. */
  config?: Record<string, string>;
  /** The protocols that git may use. None by default, so that nothing is fetched on the side. */
  protocols?: string;
}

interface ProcessOptions {
  cwd: string;
  env: NodeJS.ProcessEnv;
  encoding: 'buffer';
  maxBuffer: number;
  timeout: number;
}

/** What goes before git's command, so that it runs no hook or monitor of the repository's. */
export function gitArguments(folder: string, settings: string[] = []): string[] {
  const fixed = [`core.hooksPath=${devNull}`, 'core.fsmonitor=false', ...settings];
  return ['-C', folder, ...fixed.flatMap((setting) => ['-c', setting])];
}

export function gitOptions(access: NetworkAccess = {}): ProcessOptions {
  return {
    // Windows looks for a program in the working directory first.
    cwd: dirname(process.execPath),
    env: environment(access),
    encoding: 'buffer',
    maxBuffer: Number.POSITIVE_INFINITY,
    timeout: TIMEOUT_MS,
  };
}

function environment({ config = {}, protocols = 'none' }: NetworkAccess): NodeJS.ProcessEnv {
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

export function reasonIn(stderr: Buffer): string {
  const lines = stderr.toString().trim().split('\n');
  const line = lines.find((text) => text.startsWith('fatal: ')) ?? lines[0];
  return line.replace(/^(fatal|error): /, '') || 'it failed';
}
