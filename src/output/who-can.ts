import type { Holding } from '../analysis/access.js';
import type { Answer, Granting } from '../analysis/who-can.js';
import { principalInWords, scopeInWords } from '../assignments/wording.js';
import type { Catalog } from '../catalog/catalog.js';
import { groupedBy } from '../collections/grouped.js';
import { roleInWords } from '../report/diff/assignments.js';
import { jsonText, reportedAssignment } from '../report/json.js';
import { catalogData, catalogLine, quoted } from '../report/wording.js';
import type { Unreadable } from '../roles/role.js';
import { fileAndLine, locate, type Span } from '../source/source.js';
import { inertParagraphs } from '../wording/lines.js';
import { counted, inProse, shortened } from '../wording/words.js';

export function whoCanText(answer: Answer, unreadable: Unreadable[], catalog: Catalog): string {
  const gaps = gapsOf(answer, unreadable).map(
    ({ span, reason }) => `? ${fileAndLine(span)}: ${reason}`,
  );
  const holders = answer.roles.flatMap((granting) => granting.holders);
  const principals = new Set(holders.map(({ assignment }) => assignment.principal.text));
  const { operations } = answer;
  const what =
    operations.length === 1
      ? operations[0]
      : `one of the ${counted(operations.length, 'operation')}`;
  const others = gaps.length > 0 ? '; others may, where marked "?"' : '';
  const who = `${counted(answer.roles.length, 'role')} and ${counted(principals.size, 'principal')}`;
  const parts = [
    ...answer.roles.map(linesOf),
    gaps,
    [`In these files, ${who} have ${what}${others}.`, catalogLine(catalog)],
  ];
  return inertParagraphs(parts);
}

function linesOf({ role, grants, holders }: Granting): string[] {
  const patterns = inProse([...new Set(grants.map(({ pattern }) => shortened(pattern.text)))]);
  const where = isInFiles(role.span) ? fileAndLine(grants[0].pattern.span) : 'built in';
  const guarded = grants.every(({ blockPlane }) => blockPlane.block.condition);
  const remarks = [where, role.variant].filter(Boolean).join(', ');
  return [
    `role ${quoted(role.name)} (${remarks}), by ${patterns}${guarded ? ', under a condition' : ''}`,
    ...(holders.length > 0 ? holders.map(holderLine) : ['  assigned to nobody in these files']),
  ];
}

function holderLine({ assignment }: Holding): string {
  const { span, principal, scope, condition, eligible, conditional, switchedOff } = assignment;
  const clauses = [
    `${principalInWords(principal, quoted)} on ${scopeInWords(scope, quoted)}`,
    condition && 'under a condition',
    eligible && 'once activated',
    switchedOff ? 'switched off for now' : conditional && 'in some deployments',
  ];
  return `  ${clauses.filter(Boolean).join(', ')} (${fileAndLine(span)})`;
}

/** Fields are only ever added. */
export function whoCanJson(answer: Answer, unreadable: Unreadable[], catalog: Catalog): string {
  const placeData = (span: Span): object => {
    const { file, line } = locate(span);
    return isInFiles(span) ? { file, line } : { file: null, line: null };
  };
  return jsonText({
    version: 1,
    catalog: catalogData(catalog),
    operations: answer.operations,
    roles: answer.roles.map(({ role, grants, holders }) => ({
      name: role.name,
      builtIn: role.builtIn,
      ...placeData(role.span),
      variant: role.variant,
      patterns: [...new Set(grants.map(({ pattern }) => pattern.text))],
      assignments: holders.map(reportedAssignment),
    })),
    unknown: gapsOf(answer, unreadable).map(({ span, reason }) => ({
      ...placeData(span),
      reason,
    })),
  });
}

function gapsOf(answer: Answer, unreadable: Unreadable[]): { span: Span; reason: string }[] {
  const byRole = groupedBy(answer.unexpanded, (holding) => roleInWords(holding, quoted));
  return [
    ...[...byRole].map(([role, [first, ...rest]]) => ({
      span: first.assignment.span,
      reason: `${role} is assigned here${rest.length > 0 ? ` and ${counted(rest.length, 'more time')}` : ''}, and what it grants is not known`,
    })),
    ...answer.incomplete.map(({ name, unresolved: [{ span, reason }] }) => ({
      span,
      reason: `a part of role ${quoted(name)} is not known: ${reason}`,
    })),
    ...unreadable.map(({ span, message }) => ({ span, reason: `this was not read: ${message}` })),
  ];
}

function isInFiles({ source }: Span): boolean {
  return source.path !== '';
}
