// An assignment that is missing from the head's reading may only have left the check.
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Diff, Unchecked } from '../../analysis/diff.js';

/**
 * Moves the assignments whose file still exists, unread, from the removed ones to `unchecked`.
 * `assigning` are the files with assignments that only the base's config takes in.
 */
export function withUncheckedAssignments(
  diff: Diff,
  cwd: string,
  read: readonly string[],
  assigning: readonly string[] = [],
): Diff {
  const looked = new Set(read);
  const files = new Set(assigning);
  const assignments = diff.access.assignments.filter(({ after, holding }) => {
    const { path } = holding.assignment.span.source;
    const left = !after && !looked.has(path) && existsSync(resolve(cwd, path));
    if (left) files.add(path);
    return !left;
  });
  const unchecked = [...files].map(
    (file): Unchecked => ({ assignments: true, file, reason: 'the file is now left out' }),
  );
  return {
    ...diff,
    access: { ...diff.access, assignments },
    unchecked: [...diff.unchecked, ...unchecked],
  };
}
