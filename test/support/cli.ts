import { spawnSync } from 'node:child_process';
import { join, resolve } from 'node:path';
import { folder } from './folder.js';

export const ROOT = resolve(import.meta.dirname, '../..');
export const CLI = join(process.env.OVERREACH_INSTALLATION ?? ROOT, 'dist/cli.js');

/** Runs the built command with an empty cache, and with no listing within reach. */
export function overreach(
  args,
  { cwd = ROOT, env = {}, input = '', node = [], timeout = 60_000 } = {},
) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [...node, CLI, ...args], {
    cwd,
    input,
    timeout,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    env: {
      PATH: process.env.PATH,
      OVERREACH_CACHE_DIR: folder(),
      OVERREACH_CATALOG_URL: 'http://127.0.0.1:1',
      ...env,
    },
  });
  return { status, stdout, stderr };
}
