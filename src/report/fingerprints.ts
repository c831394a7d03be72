import { createHash } from 'node:crypto';
import type { Finding } from '../rules/finding.js';
import { type Span, textOf } from '../source/source.js';

/**
 * Made of what a finding is about, not of where it stands or of what the catalog counts today.
 * Findings that are alike are numbered in the order in which they are given.
 */
export function fingerprinter(fileOf: (span: Span) => string): (finding: Finding) => string {
  const counts = new Map<string, number>();
  return ({ rule, span, role, placed }) => {
    const subject = placed
      ? [placed.list, placed.glob.key]
      : textOf(span)
          .split(/[\r\n]/)[0]
          .trim();
    const hash = hashOf([rule, fileOf(span), role?.name, subject]);
    counts.set(hash, (counts.get(hash) ?? 0) + 1);
    return `${hash}:${counts.get(hash)}`;
  };
}

export function hashOf(identity: unknown): string {
  return createHash('sha256').update(JSON.stringify(identity)).digest('hex').slice(0, 32);
}
