// Sentences that every report shares. They hold untrusted text, which each report escapes.

import type { Catalog } from '../catalog/catalog.js';
import type { CatalogInfo } from '../catalog/entry.js';
import type { Checked } from '../lint/check.js';
import { summaryOf } from '../lint/verdict.js';
import type { Role } from '../roles/role.js';
import type { Finding } from '../rules/finding.js';
import { counted, inProse, numeral, printable, shortened } from '../wording/words.js';

export const NO_ROLES = 'No Azure role definitions were found.';

export function roleNames({ roles }: Finding): string[] {
  return [...new Set(roles.map(({ name }) => name))];
}

/** A pattern with no wildcard is itself the operation that the message starts with. */
export function namesItsPattern({ placed, message }: Finding): boolean {
  return message.toLowerCase().startsWith(`grants ${placed?.glob.key},`);
}

/** The message as a sentence of its own, for where the pattern is not shown beside it. */
export function headline(finding: Finding): string {
  const { placed, message } = finding;
  if (!placed) return message;
  const { text } = placed.pattern;
  const named = namesItsPattern(finding);
  return `${named || text.trim() === '' ? 'this pattern' : shortened(text)} ${message}`;
}

/** `in "A" and "B"`, with the variable file if only some readings have the finding. */
export function whichRoles({ roles }: Finding): string {
  const distinct = [...new Set(roles.map(roleLabel))];
  return distinct.length === 0
    ? ''
    : `in ${distinct.length > 1 ? 'roles' : 'role'} ${inProse(distinct, 4)}`;
}

/** Its name, with the variable file that gave this reading. */
export function roleLabel({ name, variant }: Pick<Role, 'name' | 'variant'>): string {
  return quoted(name) + (variant ? ` (${variant})` : '');
}

export function quoted(text: string): string {
  return `"${shortened(text)}"`;
}

/** "1 error, 2 warnings in 3 roles (2 files) and 4 assignments". */
export function tally(result: Checked): string {
  const { files, roles, errors, warnings, notices, waived } = summaryOf(result);
  const assignments = result.access.holdings.length;
  if (roles + assignments + result.findings.length === 0) return NO_ROLES;
  const counts = Object.entries({ error: errors, warning: warnings, notice: notices })
    .filter(([, count]) => count > 0)
    .map(([noun, count]) => counted(count, noun));
  const scope = inProse([
    ...(files > 0 || assignments === 0
      ? [`${counted(roles, 'role')} (${counted(files, 'file')})`]
      : []),
    ...(assignments > 0 ? [counted(assignments, 'assignment')] : []),
  ]);
  return `${counts.join(', ') || 'No findings'} in ${scope}${waived > 0 ? `; ${numeral(waived)} waived` : ''}.`;
}

/** "Catalog: pinned, 2026-08-22, 22,639 operations." */
export function catalogLine({ info, size }: Catalog): string {
  const date = info.date === 'unknown' ? 'date unknown' : info.date;
  const operations = counted(size, 'operation');
  return `Catalog: ${info.source}, ${date}, ${operations}${info.complete ? '' : ' (partial)'}.`;
}

/** The last line of a report for a CI system. */
export function closingLine(result: Checked): string {
  return `${tally(result)} ${printable(catalogLine(result.loadedCatalog))}`;
}

/** The catalog, as the JSON outputs name it. */
export function catalogData({ info, size }: Catalog): CatalogInfo & { operations: number } {
  return { ...info, operations: size };
}
