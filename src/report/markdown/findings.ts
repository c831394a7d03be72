import { worstFirst } from '../../lint/verdict.js';
import type { Finding, Severity } from '../../rules/finding.js';
import type { Span } from '../../source/source.js';
import { fileAndLine } from '../../source/source.js';
import { counted, inProse } from '../../wording/words.js';
import { namesItsPattern, roleNames } from '../wording.js';
import type { Room } from './fit.js';
import { capitalised, code, foldedAfter, paragraphs, prose, table } from './syntax.js';

export const ICONS: Record<Severity, string> = { error: '❌', warning: '⚠️', notice: 'ℹ️' };

/** A span's place, as Markdown. */
export type Place = (span: Span) => string;

export function plainPlace(span: Span): string {
  return code(fileAndLine(span));
}

export function sentenceOf(finding: Finding): string {
  const { placed, message } = finding;
  if (!placed || namesItsPattern(finding)) return capitalised(prose(message));
  return `${code(placed.pattern.text)} ${prose(message)}`;
}

export function findingsTable(findings: readonly Finding[], room: Room, place: Place): string {
  if (findings.length === 0) return '';
  const shown = worstFirst(findings).slice(0, room.rows);
  const rows = shown.map((finding) => {
    const { severity, rule, span, help } = finding;
    const brief = help?.replace(/; `overreach expand [^`]*` lists them/, '');
    const advice = brief && room.operations > 0 ? `${prose(brief)} · ` : '';
    return [
      `${ICONS[severity]}&nbsp;${severity}`,
      `${sentenceOf(finding)}<br><sub>${advice}${rule}</sub>`,
      [inProse(roleNames(finding).map(code)), place(span)].filter(Boolean).join('<br>'),
    ];
  });
  const rest = findings.length - shown.length;
  return paragraphs(
    foldedAfter(rows, 'finding', (some) => table(['Severity', 'Finding', 'Where'], some)),
    rest > 0 && `${counted(rest, 'more finding')} did not fit here. The log has them all.`,
  );
}
