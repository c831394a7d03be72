// Trivy and Checkov, kept to the languages in which they read Azure's resources.
import { type SpawnSyncReturns, spawnSync } from 'node:child_process';

const ARGUMENTS: Record<string, string[]> = {
  trivy: [
    ...['config', '.', '--misconfig-scanners', 'azure-arm,terraform,terraformplan-json', '--quiet'],
    ...['--skip-check-update', '--skip-version-check', '--disable-telemetry'],
  ],
  checkov: [
    ...['--directory', '.', '--framework', 'arm', 'bicep', 'terraform', '--quiet', '--compact'],
    ...['--soft-fail', '--skip-download', '--download-external-modules', 'false'],
  ],
};

/**
 * Trivy fetches the Terraform modules that a repository names, whatever its flags, so both run with
 * no network. In a namespace of their own, Checkov's workers also end when it is stopped.
 */
const ISOLATION = ['--map-root-user', '--net', '--pid', '--fork', '--kill-child'];

export interface Rival {
  name: string;
  version: string;
  /** Where it may keep its caches. */
  home: string;
}

export interface Timing {
  name: string;
  milliseconds: number;
  outcome: 'finished' | 'stopped' | 'failed';
}

function isolated(
  command: string[],
  home: string,
  cwd: string = home,
  timeout: number = 30_000,
): SpawnSyncReturns<string> {
  return spawnSync('unshare', [...ISOLATION, ...command], {
    cwd,
    env: {
      PATH: process.env.PATH,
      HOME: home,
      TMPDIR: home,
      CKV_SKIP_PACKAGE_UPDATE_CHECK: 'true',
    },
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
    timeout,
    killSignal: 'SIGKILL',
  });
}

/** Those on the PATH, if Linux's `unshare` can take the network from them. */
export function rivalsAtHand(home: string): Rival[] {
  return Object.keys(ARGUMENTS).flatMap((name) => {
    const { status, stdout } = isolated([name, '--version'], home);
    return status === 0
      ? [{ name, version: /\d[\d.]+/.exec(stdout)?.[0] ?? '(no version stated)', home }]
      : [];
  });
}

export function timingOf(
  { name, home }: Rival,
  repository: string,
  mostMilliseconds: number,
): Timing {
  const start = performance.now();
  const { status, error } = isolated(
    [name, ...ARGUMENTS[name]],
    home,
    repository,
    mostMilliseconds,
  );
  const milliseconds = performance.now() - start;
  const stopped = error && 'code' in error && error.code === 'ETIMEDOUT';
  return {
    name,
    milliseconds,
    outcome: stopped ? 'stopped' : status === 0 ? 'finished' : 'failed',
  };
}
