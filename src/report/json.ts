import type { Holding } from '../analysis/access.js';
import { type ExpandedRole, effectiveOf } from '../analysis/effective.js';
import { providersOf } from '../analysis/providers.js';
import type { Catalog } from '../catalog/catalog.js';
import type { Checked } from '../lint/check.js';
import { summaryOf } from '../lint/verdict.js';
import { textsOf } from '../roles/role.js';
import type { Finding } from '../rules/finding.js';
import { locate } from '../source/source.js';
import type { Report, ReportedAssignment, ReportedFinding, ReportedRole } from './report.js';
import { fullHelp } from './waiver-hint.js';
import { roleNames } from './wording.js';

export function reportOf(result: Checked): Report {
  const { info, size } = result.loadedCatalog;
  return {
    version: 1,
    catalog: {
      source: info.source,
      date: info.date,
      operations: size,
      complete: info.complete,
    },
    roles: result.roles.map(reportedRole),
    assignments: result.access.holdings.map(reportedAssignment),
    findings: result.findings.map((finding) => reportedFinding(finding, result.catalog)),
    summary: summaryOf(result),
  };
}

/** JSON that is also safe in a terminal or a CI log, with a final line end. */
export function jsonText(value: unknown): string {
  const escaped = JSON.stringify(value, null, 2).replace(
    /[\u007f-\u009f\u200b-\u200f\u2028-\u202e\u2066-\u2069]|#(?=#(?:vso)?\[)/gi,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  return `${escaped}\n`;
}

function reportedRole(expanded: ExpandedRole): ReportedRole {
  const { role } = expanded;
  const effective = effectiveOf(expanded);
  const { file, line } = locate(role.span);
  return {
    name: role.name,
    file,
    line,
    ...(role.variant && { variant: role.variant }),
    complete: role.unresolved.length === 0,
    permissions: role.blocks.map(textsOf),
    effective: { control: effective.control.length, data: effective.data.length },
  };
}

export function reportedAssignment({ assignment, role }: Holding): ReportedAssignment {
  const { span, principal, scope, condition, eligible, conditional, variants } = assignment;
  const { file, line } = locate(span);
  return {
    file,
    line,
    role: role.name,
    roleId: role.id,
    builtIn: role.builtIn,
    principal: principal.text,
    scope: scope.text,
    level: scope.level,
    condition: condition ?? null,
    ...(eligible && { eligible }),
    ...(conditional && { conditional }),
    ...(assignment.switchedOff && { switchedOff: true }),
    ...(variants.length > 0 && { variants }),
  };
}

function reportedFinding(finding: Finding, catalog: Catalog): ReportedFinding {
  const { rule, severity, message, details, role, placed, reach, holdings } = finding;
  const help = fullHelp(finding);
  return {
    rule,
    severity,
    message,
    ...(details?.length && { details }),
    ...(help && { help }),
    ...locate(finding.span),
    ...(role && { role: role.name, roles: roleNames(finding) }),
    ...(holdings && {
      role: holdings[0].role.name ?? undefined,
      principals: [...new Set(holdings.map(({ assignment }) => assignment.principal.text))],
    }),
    ...(placed && { pattern: placed.pattern.text }),
    ...(reach && {
      diameter: reach.diameter,
      witness: reach.witness,
      operations: reach.ids.length,
      providers: providersOf(catalog, reach.ids),
    }),
  };
}
