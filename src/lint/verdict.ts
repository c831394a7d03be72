import { compareSeverity, type Finding, SEVERITIES, type Severity } from '../rules/finding.js';
import { compareSpans } from '../source/source.js';
import type { Checked } from './check.js';
import type { Summary } from './summary.js';

export const FAIL_ON = [...SEVERITIES, 'never'] as const;
export type FailOn = (typeof FAIL_ON)[number];

export function summaryOf({ files, roles, findings, waived }: Checked): Summary {
  const count = (severity: Severity): number =>
    findings.filter((finding) => finding.severity === severity).length;
  return {
    files: files.length,
    roles: roles.length,
    errors: count('error'),
    warnings: count('warning'),
    notices: count('notice'),
    waived: waived.length,
  };
}

export function fails(findings: readonly Finding[], failOn: FailOn): boolean {
  return (
    failOn !== 'never' && findings.some(({ severity }) => compareSeverity(severity, failOn) <= 0)
  );
}

/** By severity, then the widest wildcard first. */
export function worstFirst(findings: readonly Finding[]): Finding[] {
  const width = ({ reach }: Finding): number => reach?.diameter ?? Number.MAX_SAFE_INTEGER;
  return findings.toSorted(
    (a, b) =>
      compareSeverity(a.severity, b.severity) ||
      width(a) - width(b) ||
      compareSpans(a.span, b.span),
  );
}
