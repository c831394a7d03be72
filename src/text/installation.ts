import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** A file that ships with Overreach. This module lies two folders down, in src/ and in dist/. */
export function installedPath(path: string): string {
  return join(dirname(fileURLToPath(import.meta.url)), '..', '..', path);
}

export function version(): string {
  return JSON.parse(readFileSync(installedPath('package.json'), 'utf8')).version;
}
