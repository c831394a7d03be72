import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** No telemetry, and no look for a newer release. */
const OFFLINE = {
  CHECKPOINT_DISABLE: '1',
  DOTNET_CLI_TELEMETRY_OPTOUT: '1',
  POWERSHELL_TELEMETRY_OPTOUT: '1',
  POWERSHELL_UPDATECHECK: 'Off',
};

/**
 * A function that runs a program from the `PATH`, such as `tofu` or `pwsh`, and gives its `status`,
 * `stdout` and `stderr`. Undefined where it is not installed, for `describe.skipIf(!tofu)`.
 */
export function installed(name) {
  const program = (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, name))
    .find((path) => existsSync(path));
  if (!program) return undefined;
  return (args, { env, ...options } = {}) => {
    const result = spawnSync(program, args, {
      encoding: 'utf8',
      maxBuffer: 64 * 1024 * 1024,
      env: { ...process.env, ...OFFLINE, ...env },
      ...options,
    });
    if (result.error) throw result.error;
    return result;
  };
}
