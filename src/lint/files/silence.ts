// A path that the user names is never passed in silence.

import { resolve } from 'node:path';
import { seemsToHideRole } from '../../readers/signs.js';
import { patternsOf, type Reading, type Unreadable } from '../../roles/role.js';
import type { Source } from '../../source/source.js';
import { relativePath } from './paths.js';
import { STANDARD_INPUT } from './walk.js';

/** The files in which a reading found a role, a resource or an error. */
function filesIn({ roles, resources = [], unreadable }: Reading): Set<string> {
  const parts = roles.flatMap((role) => [role, ...patternsOf(role), ...role.unresolved]);
  return new Set([...parts, ...resources, ...unreadable].map(({ span }) => span.source.path));
}

/** Those files of a guessed language that gave nothing, although they look as if they should. */
export function misread(guessed: Source[], reading: Reading): Unreadable[] {
  const doubtful = guessed.filter(({ text }) => seemsToHideRole(text));
  const fruitful = doubtful.length > 0 ? filesIn(reading) : undefined;
  return doubtful
    .filter(({ path }) => !fruitful?.has(path))
    .map((source) => {
      const start = Math.max(0, source.text.search(/actions/i));
      const message = 'it seems to hold a role, but in no form that Overreach reads';
      return { span: { source, start, end: start }, message, doubtful: true };
    });
}

/** The named paths that gave nothing, where others did. If none did, the report says so. */
export function emptyPaths(cwd: string, paths: readonly string[], reading: Reading): string[] {
  const fruitful = paths.length > 1 ? [...filesIn(reading)] : [];
  if (fruitful.length === 0) return [];
  return paths.filter((written) => {
    const path = written === '-' ? STANDARD_INPUT : relativePath(cwd, resolve(cwd, written));
    return path !== '' && !fruitful.some((file) => file === path || file.startsWith(`${path}/`));
  });
}
