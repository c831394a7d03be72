import { homedir } from 'node:os';
import { join } from 'node:path';

export function cachePath(name: string): string {
  const { OVERREACH_CACHE_DIR, XDG_CACHE_HOME, RUNNER_TOOL_CACHE, LOCALAPPDATA } = process.env;
  const caches = XDG_CACHE_HOME || RUNNER_TOOL_CACHE || LOCALAPPDATA || join(homedir(), '.cache');
  return join(OVERREACH_CACHE_DIR || join(caches, 'overreach'), name);
}
