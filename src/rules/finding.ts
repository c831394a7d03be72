import type { Spread } from '../analysis/diameter.js';
import type { Use } from '../analysis/effective.js';
import type { Ids } from '../catalog/catalog.js';
import type { Role } from '../roles/role.js';
import type { Span } from '../source/source.js';

/** Gravest first. */
export const SEVERITIES = ['error', 'warning', 'notice'] as const;
export type Severity = (typeof SEVERITIES)[number];

/** What a rule yields. */
export interface Hit {
  span: Span;
  /** One line. For a pattern it reads on from the pattern: "grants 18 operations…". */
  message: string;
  /** Where it differs from the rule's default. */
  severity?: Severity;
  /** Evidence, a line each. */
  details?: string[];
  /** What to write instead. */
  help?: string;
  role?: Role;
  /** The pattern that it is about. */
  use?: Use;
  /** The operations that it is about, in the run's catalog. */
  reach?: Reach;
}

export interface Reach extends Spread {
  ids: Ids;
}

/** Other patterns to write in place of one. */
export interface Fix {
  /** One line, with the catalog that the fix was checked against. */
  description: string;
  patterns: string[];
  /** The text that replaces a stretch of the pattern's file. */
  edit: { span: Span; text: string };
  /** The operations that the role would lose. */
  dropped: string[];
}

/** A hit that is reported: not off, waived or folded away, and merged with its repeats. */
export interface Finding extends Hit {
  rule: string;
  severity: Severity;
  /** Every role in which it was found. `role` is the first. */
  roles: Role[];
  /** Grants exactly the same catalog operations. */
  fix?: Fix;
  /** Grants only what the author seems to have meant. Never applied unasked. */
  narrower?: Fix;
}

/** Negative where `a` is graver. */
export function compareSeverity(a: Severity, b: Severity): number {
  return SEVERITIES.indexOf(a) - SEVERITIES.indexOf(b);
}

/** A hit on a pattern. Node 20 is slow to make, and to read, an object that starts with a spread. */
export function at(use: Use, said: Omit<Hit, 'span' | 'role' | 'use'>): Hit {
  return { span: use.pattern.span, role: use.side.role, use, ...said };
}
