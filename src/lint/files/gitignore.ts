import { lstatSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Ignore } from 'ignore';
import { decode } from '../../text/encoding.js';
import { relativePath, repositoryOf } from './paths.js';

/** One `.gitignore`, with the way from its folder to the folder being walked. */
export interface Ignores {
  rules: Ignore;
  prefix: string;
  /** A file's name must end in one of these for any rule to speak of it. */
  endings: string[];
}

/** The rules of a folder's own `.gitignore`. Git does not follow a link there, and nor do we. */
export async function ignoresIn(folder: string, prefix: string = ''): Promise<Ignores[]> {
  const file = join(folder, '.gitignore');
  try {
    if (!lstatSync(file, { throwIfNoEntry: false })?.isFile()) return [];
    const { default: ignore } = await import('ignore');
    const rules = ignore({ ignorecase: false, allowRelativePaths: true });
    const { text } = decode(readFileSync(file));
    return [{ rules: rules.add(text), prefix, endings: endingsIn(text) }];
  } catch {
    // Without its rules more is checked, never less.
    return [];
  }
}

/** The plain text at the end of each rule that can match a file. */
function endingsIn(text: string): string[] {
  const lines = text.split(/[\r\n]+/).map((line) => line.trimEnd());
  const rules = lines.filter((line) => line && !line.startsWith('#') && !line.endsWith('/'));
  return [...new Set(rules.map((rule) => rule.split(/[^\w.-]/).pop() ?? ''))];
}

/** The rules of the folders above, outermost first. None if they ignore a folder that was named. */
export async function ignoresAbove(folder: string): Promise<Ignores[]> {
  const top = repositoryOf(folder);
  const above: Ignores[] = [];
  for (let inner = folder; inner !== top; inner = dirname(inner)) {
    const outer = dirname(inner);
    above.unshift(...(await ignoresIn(outer, `${relativePath(outer, folder)}/`)));
  }
  return isIgnored(above, '') ? [] : above;
}

/** A folder's name ends in a slash. The innermost file that speaks of a name decides. */
export function isIgnored(stack: Ignores[], name: string): boolean {
  const isFile = name !== '' && !name.endsWith('/');
  for (let i = stack.length - 1; i >= 0; i--) {
    const { rules, prefix, endings } = stack[i];
    if (isFile && !endings.some((ending) => name.endsWith(ending))) continue;
    const { ignored, unignored } = rules.test(prefix + name);
    if (ignored || unignored) return ignored;
  }
  return false;
}
