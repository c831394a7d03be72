// A role that is missing from the head's reading was either deleted, or has only left the check.
import { existsSync, lstatSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Diff, Unchecked } from '../../analysis/diff.js';
import { readText } from '../../disk/files.js';
import { patternsOf, type Role } from '../../roles/role.js';
import { LIMITS } from '../../values/limits.js';
import type { Config } from '../config/config.js';
import { isInside, relativePath, repositoryOf } from '../files/paths.js';
import { takesIn } from './earlier-config.js';
import type { Sides } from './edit.js';

const EXCLUDED = 'the config now leaves its file out';

/** What the head's side of a comparison read. */
export interface Head {
  config: Config;
  /** The files that were looked into. */
  files: readonly string[];
  /** The roles of the working tree that only the base's config takes in. */
  excluded?: readonly Role[];
}

/** Moves the roles that still exist from the removed ones to `unchecked`. */
export async function withUnchecked(diff: Diff, head: Head, sides: Sides): Promise<Diff> {
  const { config, excluded = [] } = head;
  const unchecked = excluded.map((role) => uncheckedOf(role, EXCLUDED));
  const removed = diff.roles.filter(({ after }) => !after);
  const holding = new Set(diff.roles.flatMap(({ after }) => after?.span.source.path ?? []));
  for (const { span } of diff.unreadable) holding.add(span.source.path);
  const added = removed.length > 0 ? await addedFiles(sides, holding) : [];
  const read = new Set(head.files);

  const departureOf = (role: Role): Unchecked | undefined => {
    const { path } = role.span.source;
    if (!read.has(path) && existsSync(resolve(sides.cwd, path))) {
      const unread = 'its file is now ignored by git, or is a link that is not followed';
      return uncheckedOf(role, takesIn(config, path) ? unread : EXCLUDED);
    }
    const file = added.find(({ text }) => livesOn(role, text))?.file;
    if (!file) return undefined;
    const which = takesIn(config, file) ? 'is not read' : 'the config leaves out';
    return { ...uncheckedOf(role, `it moved from ${path} to a file that ${which}`), file };
  };
  const left = removed.filter(({ role }) => {
    const departure = departureOf(role);
    if (departure) unchecked.push(departure);
    return departure;
  });
  const distinct = new Map(unchecked.map((each) => [`${each.role}\n${each.file}`, each]));
  return {
    ...diff,
    roles: diff.roles.filter((role) => !left.includes(role)),
    unchecked: [...distinct.values()],
  };
}

function uncheckedOf({ name, span }: Role, reason: string): Unchecked {
  return { role: name, file: span.source.path, reason };
}

/** The new files that gave no role although they speak of actions, in lower case. */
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
    return text.includes('actions') ? { file, text } : [];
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

/** A text holds the role if it names it with a pattern, or has most of the lines of its file. */
function livesOn(role: Role, text: string): boolean {
  const has = (part: string): boolean => text.includes(part.toLowerCase());
  if (has(role.name) && patternsOf(role).some((pattern) => has(pattern.text))) return true;
  const lines = role.span.source.text.split('\n').map((line) => line.trim());
  const telling = lines.filter((line) => /\w/.test(line));
  return telling.filter(has).length * 2 > telling.length;
}
