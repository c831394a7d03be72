import { UserError } from '../wording/user-error.js';
import { codePointName } from '../wording/words.js';
import { parsePattern, type Syntax, sharesSegment } from './parse.js';

export interface Fault {
  check: keyof typeof CHECKS;
  /** Whether Azure refuses the pattern, or it only looks like a mistake. */
  invalid: boolean;
  message: string;
}

interface Check {
  invalid: boolean;
  /** Says what is wrong, if anything. `syntax` is that of the trimmed pattern. */
  find(syntax: Syntax, trimmed: string, written: string): string | false | undefined;
}

const VERBS = ['read', 'write', 'delete', 'action'];

const CHECKS = {
  empty: {
    invalid: true,
    find: (_, trimmed) => trimmed === '' && 'is empty',
  },
  character: {
    invalid: true,
    find: ({ illegal }) => illegal && `holds ${describe(illegal.text)}, which no pattern may`,
  },
  oneWildcard: {
    invalid: true,
    find: ({ wildcards }) =>
      wildcards > 1 && `has ${wildcards} wildcards, and Azure allows one in a pattern`,
  },
  whiteSpace: {
    invalid: false,
    find: (_, trimmed, written) => trimmed !== written && 'has white space around it',
  },
  separators: {
    invalid: false,
    find: (_, trimmed) => {
      if (trimmed.endsWith('/')) return 'ends in a slash, as no operation does';
      if (trimmed.startsWith('/')) return 'starts with a slash, as no operation does';
      const doubled = /\/\/|\.\./.exec(trimmed);
      return doubled ? `has "${doubled[0]}" in it, as no operation does` : undefined;
    },
  },
  lastWildcard: {
    invalid: false,
    find: ({ segments }) =>
      sharesSegment(segments[segments.length - 1]) &&
      'has a wildcard that shares the last segment with text, so it reaches every verb it fits',
  },
  verb: {
    invalid: false,
    find: ({ segments }) => {
      const { text, wildcards } = segments[segments.length - 1];
      const fine = text === '' || wildcards > 0 || VERBS.includes(text.toLowerCase());
      return !fine && `ends in "${text}", not in read, write, delete, action or *`;
    },
  },
} satisfies Record<string, Check>;

// Nearly every pattern is like this, and needs no closer look.
const ORDINARY = /^\w+\.\w+(?:\/\w+)*\/(?:(?:\*\/(?:\w+\/)*)?(?:read|write|delete|action)|\*)$/i;
const NONE: readonly Fault[] = [];

/** The preprocessing rules that a pattern breaks, gravest first. */
export function faultsOf(written: string): readonly Fault[] {
  if (written.length < 1000 && ORDINARY.test(written)) return NONE;
  const trimmed = trim(written);
  const syntax = parsePattern(trimmed);
  return Object.entries(CHECKS).flatMap(([check, { invalid, find }]) => {
    const message = find(syntax, trimmed, written);
    return message ? [{ check: check as Fault['check'], invalid, message }] : [];
  });
}

/** For a pattern that the user typed, where there is no line to report a finding on. */
export function requireValid(pattern: string): void {
  const fault = faultsOf(pattern).find(({ invalid }) => invalid);
  if (fault) throw new UserError(`"${pattern}" ${fault.message}`);
}

/** Unlike `String.trim`, this leaves a no-break space or a byte-order mark to be reported. */
export function trim(written: string): string {
  let start = 0;
  let end = written.length;
  if (written.charCodeAt(0) > 32 && written.charCodeAt(end - 1) > 32) return written;
  while (start < end && ' \t\r\n'.includes(written[start])) start++;
  while (end > start && ' \t\r\n'.includes(written[end - 1])) end--;
  return written.slice(start, end);
}

/** A malformed pattern as its author probably meant it, so that a slip hides no overreach. */
export function repaired(written: string): string {
  return written
    .normalize('NFKC')
    .replace(/[^A-Za-z0-9._{}$:/*-]/g, '')
    .replace(/([/.*])\1+/g, '$1')
    .replace(/^\/|\/$/g, '');
}

/** Whether a text could be the name of an operation. */
export function isOperationName(text: string): boolean {
  return /^[^./*]+\.[^/*]+\/[^*]+$/.test(text) && faultsOf(text).length === 0;
}

function describe(character: string): string {
  if (character === ' ') return 'a space';
  if (/[!-~]/.test(character)) return `the character "${character}"`;
  const visible = /[\p{L}\p{N}\p{P}\p{S}]/u.test(character);
  const kind = visible ? `look-alike character "${character}"` : 'invisible character';
  return `the ${kind} (${codePointName(character)})`;
}
