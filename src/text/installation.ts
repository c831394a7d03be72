import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** A file that ships with Overreach. This module lies two folders down, in src/ and in dist/. */
export function installedPath(path: string): string {
  return join(dirname(fileURLToPath(import.meta.url)), '..', '..', path);
}
