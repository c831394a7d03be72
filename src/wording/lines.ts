import { inert } from './words.js';

/** Lines that hold untrusted text, as a terminal or a CI log may show them. */
export function inertLines(lines: readonly string[]): string {
  return lines.map((line) => `${inert(line)}\n`).join('');
}

/** The same, with a blank line between the groups that have any. */
export function inertParagraphs(groups: readonly (readonly string[])[]): string {
  return groups
    .filter((lines) => lines.length > 0)
    .map(inertLines)
    .join('\n');
}
