// What a lint could not see, for the commands that do not print its findings.
import { fileAndLine } from '../source/source.js';
import type { Checked } from './check.js';

type Findings = Pick<Checked, 'findings'>;

/** One line for each file whose roles could not be read, unless the config lets it pass. */
export function unreadLines(result: Findings): string[] {
  return linesOf('unreadable-file', result);
}

/** One line for each place where a wildcard may be hidden in what is unresolved. */
export function unresolvedLines(result: Findings): string[] {
  return linesOf('unresolved-expression', result);
}

function linesOf(id: string, { findings }: Findings): string[] {
  return findings
    .filter(({ rule }) => rule === id)
    .map(({ span, message }) => `${fileAndLine(span)}: ${message}`);
}
