import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** A file that ships with Overreach. This module lies two folders down, in src/ and in dist/. */
export function installedPath(path: string): string {
  return join(import.meta.dirname, '..', '..', path);
}

export function version(): string {
  return JSON.parse(readFileSync(installedPath('package.json'), 'utf8')).version;
}
