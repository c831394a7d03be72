// Each comment starts with a hidden line that says what it is about. Later versions must still
// read these, or they would repeat every comment on every open pull request.

import { roleKey } from '../analysis/diff-assignment-pairs.js';
import { relativePath } from '../lint/files/paths.js';
import { hashOf } from '../report/fingerprints.js';
import { roleNames } from '../report/wording.js';
import type { Finding } from '../rules/finding.js';
import type { Selection } from './inputs.js';

/** Who we are on a pull request. */
export interface Author {
  login: string;
  /** Tells apart jobs that check different parts of one repository. */
  scope: string;
}

/** What a finding is about, in terms that outlast its line and its wording. */
export interface Subject {
  fault: string;
  role: string;
}

export function scopeOf({ paths, config, preset }: Selection, root: string): string {
  const relative = (path: string): string => relativePath(root, path);
  return digest([paths.map(relative).filter(Boolean).sort(), config && relative(config), preset]);
}

export function subjectOf(finding: Finding): Subject {
  const { rule, placed, message, holding } = finding;
  if (holding) {
    const { principal, scope } = holding.assignment;
    const who = [principal.text, scope.text].map((text) => text.toLowerCase());
    return { fault: digest([rule, roleKey(holding), ...who]), role: digest(who) };
  }
  const what = placed ? [placed.list, placed.glob.key] : message.replace(/\d+/g, '');
  return { fault: digest([rule, what]), role: digest(roleNames(finding).sort()) };
}

export function markerOf({ scope }: Author, words: string[]): string {
  return `<!-- overreach v1 ${[scope, ...words].join(' ')} -->`;
}

/** The words of our marker. Anyone can paste one, so the author decides. */
export function markedWords(
  { login, scope }: Author,
  comment: { user: { login: string } | null; body?: string },
): string[] | undefined {
  const [, marked, words] = /^<!-- overreach v1 (\w+) ([\w ]+) -->/.exec(comment.body ?? '') ?? [];
  return comment.user?.login === login && marked === scope ? words.split(' ') : undefined;
}

function digest(value: unknown): string {
  return hashOf(value).slice(0, 12);
}
