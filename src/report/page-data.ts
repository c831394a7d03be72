// What the HTML report and the explorer show of a run, as plain data. Runs in a browser too.

import type { Spread } from '../analysis/diameter.js';
import {
  type BlockPlane,
  type ExpandedRole,
  effectiveOf,
  type Grant,
  grantedBy,
  isBinding,
} from '../analysis/effective.js';
import { judgedSpread, provesAbsence } from '../analysis/partial-catalog.js';
import { providersOf } from '../analysis/providers.js';
import { sensitiveIn } from '../analysis/sensitive.js';
import { intersection, union } from '../analysis/sets.js';
import type { Catalog } from '../catalog/catalog.js';
import type { Plane } from '../catalog/entry.js';
import { addTo } from '../collections/grouped.js';
import type { Checked } from '../lint/check.js';
import { worstFirst } from '../lint/verdict.js';
import type { Role } from '../roles/role.js';
import type { Finding, Severity } from '../rules/finding.js';
import { fileAndLine } from '../source/source.js';
import { shortened } from '../wording/words.js';
import { type Runs, runsOf } from './runs.js';
import { catalogLine, tally } from './wording.js';

export interface PageData {
  tally: string;
  catalog: string;
  /** False where the catalog is partial, and so counts are lower bounds. */
  complete: boolean;
  /** The names that ids refer to. One that no role grants is left empty. */
  names: string[];
  /** Ranked by reach: the most operations first. */
  roles: PageRole[];
  /** Those that belong to no role, such as a file that cannot be read. */
  findings: PageFinding[];
}

export interface PageRole {
  name: string;
  place: string;
  variant?: string;
  /** False if a part of it is unresolved, so that it may grant more. */
  complete: boolean;
  granted: Record<Plane, Runs>;
  operations: number;
  providers: number;
  sensitive: number;
  /** Its wildcard with the smallest diameter. */
  widest?: Spread & { pattern: string; diameter: number };
  blockPlanes: PageBlockPlane[];
  /** Worst first, with the waived ones last. */
  findings: PageFinding[];
}

export interface PageBlockPlane {
  plane: Plane;
  /** From 1, where the role has several blocks. */
  block?: number;
  condition?: string;
  grants: { pattern: string; operations: number; diameter: number | null }[];
  exclusions: { pattern: string; removed: number }[];
}

export interface PageFinding {
  rule: string;
  severity: Severity | 'waived';
  place: string;
  pattern?: string;
  message: string;
  /** It is about an assignment. */
  assigns?: boolean;
  details?: string[];
  help?: string;
}

export function pageDataOf(result: Checked): PageData {
  const { catalog, loadedCatalog } = result;
  const findings = findingsByRole(result);
  const roles = result.roles
    .map((role) => pageRole(catalog, role, findings.get(role.role) ?? []))
    .sort((a, b) => b.operations - a.operations || b.providers - a.providers);
  const names = catalog.names.map(() => '');
  for (const id of grantedBy(result.roles.flatMap(({ blockPlanes }) => blockPlanes))) {
    names[id] = catalog.names[id];
  }
  return {
    tally: tally(result),
    catalog: catalogLine(loadedCatalog),
    complete: provesAbsence(loadedCatalog),
    names,
    roles,
    findings: findings.get(undefined) ?? [],
  };
}

function findingsByRole({ findings, waived }: Checked): Map<Role | undefined, PageFinding[]> {
  const byRole = new Map<Role | undefined, PageFinding[]>();
  const add = (finding: Finding, severity: PageFinding['severity']): void => {
    const { rule, span, placed, message, details, help, roles } = finding;
    const pattern = placed && shortened(placed.pattern.text);
    const assigns = finding.holding && true;
    const shown = {
      rule,
      severity,
      place: fileAndLine(span),
      pattern,
      message,
      details,
      help,
      assigns,
    };
    for (const role of roles.length > 0 ? roles : [undefined]) addTo(byRole, role, shown);
  };
  for (const finding of worstFirst(findings)) add(finding, finding.severity);
  for (const finding of worstFirst(waived)) add(finding, 'waived');
  return byRole;
}

function pageRole(
  catalog: Catalog,
  { role, blockPlanes }: ExpandedRole,
  findings: PageFinding[],
): PageRole {
  const effective = effectiveOf({ role, blockPlanes });
  const all = union([effective.control, effective.data]);
  return {
    name: shortened(role.name),
    place: fileAndLine(role.span),
    variant: role.variant,
    complete: role.unresolved.length === 0,
    granted: { control: runsOf(effective.control), data: runsOf(effective.data) },
    operations: all.length,
    providers: providersOf(catalog, all).length,
    sensitive: sensitiveIn(catalog, all).length,
    widest: widestOf(catalog, blockPlanes),
    blockPlanes: blockPlanes.map((blockPlane) => pageBlockPlane(catalog, blockPlane)),
    findings,
  };
}

function widestOf(catalog: Catalog, blockPlanes: BlockPlane[]): PageRole['widest'] {
  let widest: PageRole['widest'];
  const largestFirst = blockPlanes
    .flatMap(({ grants }) => grants)
    .sort((a, b) => b.effective.length - a.effective.length);
  for (const grant of largestFirst) {
    const { diameter, witness } = spreadOfGrant(catalog, grant);
    if (diameter === null || (widest && widest.diameter <= diameter)) continue;
    widest = { pattern: shortened(grant.pattern.text), diameter, witness };
  }
  return widest;
}

function pageBlockPlane(catalog: Catalog, blockPlane: BlockPlane): PageBlockPlane {
  const { role, block, plane, grants, exclusions } = blockPlane;
  const matched = exclusions.length > 0 ? union(grants.map((grant) => grant.matched)) : [];
  return {
    plane,
    block: role.blocks.length > 1 ? role.blocks.indexOf(block) + 1 : undefined,
    condition: block.condition?.replace(/\s+/g, ' '),
    grants: grants.map((grant) => ({
      pattern: shortened(grant.pattern.text),
      operations: grant.effective.length,
      diameter: spreadOfGrant(catalog, grant).diameter,
    })),
    exclusions: exclusions.map((exclusion) => ({
      pattern: shortened(exclusion.pattern.text),
      removed: isBinding(exclusion) ? intersection(exclusion.matched, matched).length : 0,
    })),
  };
}

function spreadOfGrant(catalog: Catalog, { glob, effective, blockPlane }: Grant): Spread {
  return judgedSpread(catalog, glob, effective, blockPlane);
}
