// Large packages that most runs never use. Readers cannot wait for an `import()`, so these are
// required at their first use, and the bundle keeps each in a file of its own.
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { once } from '../caching/cached.js';
import { installedPath } from './installation.js';

function onFirstUse<Package>(name: string): () => Package {
  return once(() => {
    const vendored = installedPath(`dist/lib/vendor/${name}.cjs`);
    return createRequire(vendored)(existsSync(vendored) ? vendored : name);
  });
}

export const minimatch: () => typeof import('minimatch') = onFirstUse('minimatch');
export const re2js: () => typeof import('re2js') = onFirstUse('re2js');
export const yaml: () => typeof import('yaml') = onFirstUse('yaml');
