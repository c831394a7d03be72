import type { Holding } from '../analysis/access.js';
import type { Spread } from '../analysis/diameter.js';
import type { PlacedPattern } from '../analysis/effective.js';
import type { Ids } from '../catalog/catalog.js';
import type { Role } from '../roles/role.js';
import type { Span } from '../source/source.js';

/** Gravest first. */
export const SEVERITIES = ['error', 'warning', 'notice'] as const;
export type Severity = (typeof SEVERITIES)[number];

/** What a rule yields. */
export interface Problem {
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
  /** The assignment that it is about. */
  holding?: Holding;
  /** The pattern that it is about. */
  placed?: PlacedPattern;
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
  /** What it does to the role, as a clause. */
  effect: string;
  /** None where the pattern is simply removed. */
  patterns: string[];
  /** The text that replaces a stretch of the pattern's file. */
  edit: { span: Span; text: string };
  /** The operations that the role would lose. */
  dropped: string[];
  /** Why it is only ever suggested, as a clause. */
  doubt?: string;
}

/** A problem that is reported: not off, waived or folded away, and merged with its repeats. */
export interface Finding extends Problem {
  rule: string;
  severity: Severity;
  /** Every role in which it was found. `role` is the first. */
  roles: Role[];
  /** Every assignment in which it was found. `holding` is the first. */
  holdings?: Holding[];
  /** Grants exactly the same catalog operations. */
  fix?: Fix;
  /** Grants only what the author seems to have meant. Never applied unasked. */
  narrower?: Fix;
}

/** Negative where `a` is graver. */
export function compareSeverity(a: Severity, b: Severity): number {
  return SEVERITIES.indexOf(a) - SEVERITIES.indexOf(b);
}

/** A problem with one pattern of a role. */
export function problemWith(
  placed: PlacedPattern,
  said: Omit<Problem, 'span' | 'role' | 'placed'>,
): Problem {
  return { span: placed.pattern.span, role: placed.blockPlane.role, placed, ...said };
}
