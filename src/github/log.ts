import { error, info, notice, warning } from '@actions/core';
import { type Annotation, annotationsOf, caveatAnnotations } from '../report/annotations.js';
import type { Caveat } from '../report/caveats.js';
import { briefDiffText } from '../report/diff/formats.js';
import { textReport } from '../report/text.js';
import { printable } from '../wording/words.js';
import type { Change } from './change.js';
import { isDrift, type Outcome } from './outcome.js';

const COMMANDS = { error, warning, notice };

export function annotateCaveats(caveats: Caveat[], change: Change): void {
  issue(caveatAnnotations(caveats), change);
}

export function annotate({ all, counting }: Outcome, change: Change): void {
  // Drift is never new, but nobody would learn of it if `only-new` hid it.
  const drift = all.findings
    .filter((finding) => isDrift(finding) && !counting.findings.includes(finding))
    .map((finding) => ({ ...finding, severity: 'warning' as const }));
  issue(annotationsOf([...counting.findings, ...drift]), change);
}

function issue(annotations: Annotation[], { headLines }: Change): void {
  for (const { severity, message, properties } of annotations) {
    const inHead = headLines?.get(properties.file);
    const startLine = inHead?.(properties.startLine);
    const endLine = inHead?.(properties.endLine) ?? startLine;
    COMMANDS[severity](message, startLine ? { ...properties, startLine, endLine } : properties);
  }
}

/** GitHub shows only the first few annotations, so the log has everything. */
export function logReport({ all, counting }: Outcome): void {
  if (counting.diff) info(briefDiffText(counting.diff));
  for (const { file, effect } of counting.policy ?? [])
    info(`note: ${printable(`${file} ${effect}`)}`);
  info(textReport(all));
  const old = all.findings.length - counting.findings.length;
  if (old > 0) info(`Of these findings, only-new leaves out ${old} that the base already had.`);
}
