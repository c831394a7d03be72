import type { LintResult } from '../lint/lint.js';
import { findingsTable, plainPlace } from './markdown/findings.js';
import { fitted } from './markdown/fit.js';
import { paragraphs, prose } from './markdown/syntax.js';
import { catalogLine, tally } from './wording.js';

export function markdownReport(result: LintResult, limit: number = 1_000_000): string {
  return fitted(limit, (room) => {
    const findings = findingsTable(result.findings, room, plainPlace);
    const catalog = `<sub>${prose(catalogLine(result.listed))}</sub>`;
    return `${paragraphs(`### Overreach: ${tally(result)}`, findings, catalog)}\n`;
  });
}
