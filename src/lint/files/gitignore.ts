import { lstatSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import ignore, { type Ignore } from 'ignore';
import { once } from '../../caching/cached.js';
import { decode } from '../../source/encoding.js';
import { relativePath, repositoryOf } from './paths.js';

/** One `.gitignore`, with the way from its folder to the folder being walked. */
export interface Ignores {
  rules(): Ignore;
  prefix: string;
  /** No rule fits a name that holds none of these, so most names are never tested. */
  stems: string[];
}

/** The rules of a folder's own `.gitignore`. Git does not follow a link there, and nor do we. */
export function ignoresIn(folder: string, prefix: string = ''): Ignores[] {
  const file = join(folder, '.gitignore');
  try {
    if (!lstatSync(file, { throwIfNoEntry: false })?.isFile()) return [];
    const { text } = decode(readFileSync(file));
    const rules = once(() => ignore({ ignorecase: false, allowRelativePaths: true }).add(text));
    return [{ rules, prefix, stems: stemsIn(text) }];
  } catch {
    // Without its rules more is checked, never less.
    return [];
  }
}

/** The plain text at the end of each rule, or just before a wildcard that ends it. */
function stemsIn(text: string): string[] {
  const lines = text.split(/[\r\n]+/).map((line) => line.trimEnd());
  const stems = lines
    .filter((line) => line && !line.startsWith('#'))
    .map(
      (rule) =>
        rule
          .replace(/\*?\/?$/, '')
          .split(/[^\w.-]/)
          .pop() ?? '',
    );
  return [...new Set(stems)];
}

/** The rules of the folders above, outermost first. None if they ignore a folder that was named. */
export function ignoresAbove(folder: string): Ignores[] {
  const top = repositoryOf(folder);
  const above: Ignores[] = [];
  for (let inner = folder; inner !== top; inner = dirname(inner)) {
    const outer = dirname(inner);
    above.unshift(...ignoresIn(outer, `${relativePath(outer, folder)}/`));
  }
  return isIgnored(above, '') ? [] : above;
}

/** A folder's name ends in a slash. The innermost file that speaks of a name decides. */
export function isIgnored(stack: Ignores[], name: string): boolean {
  for (let i = stack.length - 1; i >= 0; i--) {
    const { rules, prefix, stems } = stack[i];
    if (name !== '' && !stems.some((stem) => name.includes(stem))) continue;
    const { ignored, unignored } = rules().test(prefix + name);
    if (ignored || unignored) return ignored;
  }
  return false;
}
