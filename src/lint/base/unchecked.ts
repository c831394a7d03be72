// What is missing from the head's reading was either deleted, or has only left the check.

import { existsSync, lstatSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Diff, Unchecked } from '../../analysis/diff.js';
import type { Assignment } from '../../assignments/assignment.js';
import { distinctBy } from '../../collections/grouped.js';
import { readText } from '../../disk/files.js';
import { patternsOf, type Role } from '../../roles/role.js';
import type { Source } from '../../source/source.js';
import { LIMITS } from '../../values/limits.js';
import type { Config } from '../config/config.js';
import { isInside, relativePath, repositoryOf } from '../files/paths.js';
import { takesIn } from './earlier-config.js';
import type { Sides } from './edit.js';

const EXCLUDED = 'the config now leaves the file out';
const UNREAD = 'the file is now ignored by git, or is a link that is not followed';

/** What the head's side of a comparison read. */
interface Head {
  config: Config;
  /** The files that were looked into. */
  files: readonly string[];
  /** The roles, and the files with assignments, that only the base's config takes in. */
  excluded?: readonly Role[];
  assigning?: readonly string[];
}

/** A role or an assignment of the base that the head's reading lacks. */
interface Missing {
  source: Source;
  subject: Pick<Unchecked, 'role' | 'assignments'>;
  /** What to look for in a file that it may have moved to: its name, and its patterns or its role. */
  name: string;
  marks: string[];
}

/** Moves the roles and assignments that still exist from the removed ones to `unchecked`. */
export async function withUnchecked(diff: Diff, head: Head, sides: Sides): Promise<Diff> {
  const { config, excluded = [], assigning = [] } = head;
  const { access } = diff;
  const unchecked: Unchecked[] = [
    ...excluded.map(({ name, span }) => ({ role: name, file: span.source.path, reason: EXCLUDED })),
    ...assigning.map((file) => ({ assignments: true, file, reason: EXCLUDED })),
  ];
  const anyRemoved = [...diff.roles, ...access.assignments].some(({ after }) => !after);
  const added = anyRemoved ? await addedFiles(sides, filesAtHead(diff)) : [];
  const read = new Set(head.files);

  const departureOf = (missing: Missing): Pick<Unchecked, 'file' | 'reason'> | undefined => {
    const { path } = missing.source;
    if (!read.has(path) && existsSync(resolve(sides.cwd, path))) {
      return { file: path, reason: takesIn(config, path) ? UNREAD : EXCLUDED };
    }
    const file = added.find(({ text }) => isHeldBy(missing, text))?.file;
    if (!file) return undefined;
    const which = takesIn(config, file) ? 'is not read' : 'the config leaves out';
    return { file, reason: `it moved from ${path} to a file that ${which}` };
  };
  const isDeleted = (missing: Missing): boolean => {
    const departure = departureOf(missing);
    if (departure) unchecked.push({ ...missing.subject, ...departure });
    return !departure;
  };
  const roles = diff.roles.filter(({ after, role }) => after || isDeleted(missingRole(role)));
  const assignments = access.assignments.filter(
    ({ after, holding }) => after || isDeleted(missingAssignment(holding.assignment)),
  );
  const distinct = distinctBy(unchecked, ({ role, file }) => `${role}\n${file}`);
  return { ...diff, roles, access: { ...access, assignments }, unchecked: distinct };
}

function missingRole(role: Role): Missing {
  const { name, span } = role;
  const marks = patternsOf(role).map(({ text }) => text);
  return { source: span.source, subject: { role: name }, name, marks };
}

function missingAssignment({ span, principal, role }: Assignment): Missing {
  const subject = { assignments: true };
  return { source: span.source, subject, name: principal.text, marks: [role.written] };
}

function filesAtHead({ roles, access, unreadable }: Diff): Set<string> {
  const parts = [
    ...roles.flatMap(({ after }) => after ?? []),
    ...access.holdings.map(({ assignment }) => assignment),
    ...unreadable,
  ];
  return new Set(parts.map(({ span }) => span.source.path));
}

/** The new files that gave nothing although they speak of access, in lower case. */
async function addedFiles(
  { cwd, base, checkout }: Sides,
  holding: ReadonlySet<string>,
): Promise<{ file: string; text: string }[]> {
  const root = repositoryOf(cwd);
  const then = await base.git(['ls-tree', '-r', '-z', '--name-only', '--full-tree', base.commit]);
  const now = await checkout(['ls-files', '-z', '--cached', '--others', '--exclude-standard']);
  const earlier = new Set(then.toString().split('\0'));
  const paths = now.toString().split('\0');
  return paths.flatMap((path) => {
    const absolute = resolve(root, path);
    const file = relativePath(cwd, absolute);
    const text = earlier.has(path) || holding.has(file) ? '' : textIn(root, absolute).toLowerCase();
    return /actions|role_?(assignment|definition)/.test(text) ? { file, text } : [];
  });
}

/** Empty for what is no plain file of the repository, or is too large to read. */
export function textIn(root: string, absolute: string): string {
  try {
    const stats = lstatSync(absolute);
    const isPlain = stats.isFile() && stats.size <= LIMITS.fileBytes && isInside(root, absolute);
    return isPlain ? readText(absolute) : '';
  } catch {
    return '';
  }
}

/** Whether a file's text has the name and a mark of what is missing, or most lines of its old file. */
function isHeldBy({ source, name, marks }: Missing, text: string): boolean {
  const has = (part: string): boolean => text.includes(part.toLowerCase());
  if (has(name) && marks.some(has)) return true;
  const lines = source.text.split('\n').map((line) => line.trim());
  const telling = lines.filter((line) => /\w/.test(line));
  return telling.filter(has).length * 2 > telling.length;
}
