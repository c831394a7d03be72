import { resolve } from 'node:path';
import { type Drift, driftOf } from '../../analysis/drift.js';
import type { FileOf, Lock } from '../../analysis/drift-lock.js';
import type { ExpandedRole } from '../../analysis/effective.js';
import type { Catalog } from '../../catalog/catalog.js';
import { readText } from '../../disk/files.js';
import { fileAndLine } from '../../source/source.js';
import { counted, inProse } from '../../wording/words.js';
import { relativePath, repositoryOf } from '../files/paths.js';
import { parseLock } from './format.js';

/** What wildcards are compared with. */
export interface Baseline {
  driftOf(catalog: Catalog, roles: readonly ExpandedRole[]): Drift;
  /** Says which wildcards the lock does not cover, if any. */
  staleness(drift: Drift): string | undefined;
}

export function readLock(path: string, cwd: string): Lock {
  const shown = relativePath(cwd, path);
  return parseLock(readText(path, shown), shown);
}

export function baselineOf(lock: Lock, cwd: string): Baseline {
  return {
    driftOf: (catalog, roles) => driftOf(lock, catalog, roles, filesFrom(cwd)),
    staleness,
  };
}

/** A lock names files from the repository's root, so that it holds from any folder. */
export function filesFrom(cwd: string): FileOf {
  const root = repositoryOf(cwd);
  return ({ span }) => relativePath(root, resolve(cwd, span.source.path));
}

function staleness({ edited }: Drift): string | undefined {
  const places = new Set(
    edited.map(({ pattern }) => {
      return `${pattern.text} (${fileAndLine(pattern.span)})`;
    }),
  );
  if (places.size === 0) return undefined;
  return (
    `the lock file does not cover ${counted(places.size, 'wildcard')} that an edit added or ` +
    `widened, which is not drift: ${inProse([...places])}; \`overreach lock\` brings it up to date`
  );
}
