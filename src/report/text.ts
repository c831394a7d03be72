import type { Checked } from '../lint/check.js';
import { isTerraformOutput } from '../readers/plan/format.js';
import type { Finding, Severity } from '../rules/finding.js';
import { lineSpan, locate, type Span, textOf } from '../source/source.js';
import { type Palette, PLAIN } from '../wording/palette.js';
import { inert, printable, shortened } from '../wording/words.js';
import { IF_MEANT, waiverLines } from './waiver-hint.js';
import { catalogLine, tally, whichRoles } from './wording.js';

/** How much of a long line is shown on each side of the finding's start. */
const BEFORE = 60;
const AFTER = 140;

export function textReport(result: Checked, palette: Palette = PLAIN): string {
  const findings = result.findings.map((finding) => `${entry(finding, palette).join('\n')}\n\n`);
  const catalog = palette.dim(printable(catalogLine(result.loadedCatalog)));
  return `${findings.join('')}${palette.bold(tally(result))}\n${catalog}\n`;
}

function entry(finding: Finding, palette: Palette): string[] {
  const { rule, severity, span, message, details = [], placed, role } = finding;
  const { file, line, column } = locate(span);
  const paint = tint(severity, palette);
  // The line does not show a pattern that was computed, or whose role it is in another file.
  const subject =
    placed && placed.pattern.text !== textOf(span) ? `${shortened(placed.pattern.text)} ` : '';
  const distant =
    finding.roles.length > 1 || (role && (role.variant || role.span.source !== span.source));
  return [
    `${palette.bold(inert(`${file}:${line}:${column}`))} ${paint(severity)} ${palette.dim(rule)}`,
    ...frame(span, line, paint, palette),
    `  ${inert(subject + message)}`,
    ...details.map((detail) => `    ${inert(detail)}`),
    ...(distant ? [`  ${printable(whichRoles(finding))}`] : []),
    ...helpLines(finding, palette),
  ];
}

function helpLines(finding: Finding, palette: Palette): string[] {
  const waivers = waiverLines(finding);
  const lines = [finding.help ?? [], waivers.length > 0 ? `${IF_MEANT}:` : [], waivers].flat();
  return lines.map(
    (line, i) => `  ${i === 0 ? palette.cyan('help:') : '     '} ${printable(line)}`,
  );
}

function frame(
  span: Span,
  line: number,
  paint: (text: string) => string,
  palette: Palette,
): string[] {
  const { text } = span.source;
  const whole = lineSpan(span.source, line);
  // A plan is one line, on which a secret may stand beside the finding.
  if (whole.start === whole.end || isTerraformOutput(span.source)) return [];
  const from =
    whole.end - whole.start > BEFORE + AFTER
      ? Math.max(whole.start, span.start - BEFORE)
      : whole.start;
  const to = Math.min(whole.end, Math.max(from + BEFORE + AFTER, span.start));
  const show = (start: number, end: number): string =>
    printable(text.slice(start, end).replaceAll('\t', '  '));
  const lead = (from > whole.start ? '…' : '') + show(from, span.start);
  const marked = show(span.start, Math.min(span.end, to));
  const code = (from > whole.start ? '…' : '') + show(from, to) + (to < whole.end ? '…' : '');
  const number = String(line).padStart(4);
  const carets = paint('^'.repeat(Math.max(1, marked.length)));
  return [
    `${palette.dim(`${number} |`)} ${code}`,
    `${palette.dim(`${' '.repeat(number.length)} |`)} ${' '.repeat(lead.length)}${carets}`,
  ];
}

function tint(severity: Severity, { red, yellow, blue }: Palette): (text: string) => string {
  return { error: red, warning: yellow, notice: blue }[severity];
}
