// What the HTML report and the explorer show of a run, as plain data. Runs in a browser too.

import type { Spread } from '../analysis/diameter.js';
import {
  type ExpandedRole,
  effectiveOf,
  type Grant,
  grantedBy,
  isBinding,
  type Side,
} from '../analysis/effective.js';
import { judgedSpread, provesAbsence } from '../analysis/partial-catalog.js';
import { providersOf } from '../analysis/providers.js';
import { sensitiveIn } from '../analysis/sensitive.js';
import { intersection, union } from '../analysis/sets.js';
import type { Catalog, Ids } from '../catalog/catalog.js';
import type { Plane } from '../catalog/entry.js';
import type { Checked } from '../lint/check.js';
import { worstFirst } from '../lint/verdict.js';
import type { Role } from '../roles/role.js';
import type { Finding, Severity } from '../rules/finding.js';
import { locate, type Span } from '../source/source.js';
import { catalogLine, shortened, tally } from './wording.js';

export interface Review {
  tally: string;
  catalog: string;
  /** False where the catalog is partial, and so counts are lower bounds. */
  complete: boolean;
  /** The names that ids refer to. One that no role grants is left empty. */
  names: string[];
  /** Ranked by reach: the most operations first. */
  roles: RoleReview[];
  /** Those that belong to no role, such as a file that cannot be read. */
  findings: FindingReview[];
}

export interface RoleReview {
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
  sides: SideReview[];
  /** Worst first, with the waived ones last. */
  findings: FindingReview[];
}

export interface SideReview {
  plane: Plane;
  /** From 1, where the role has several blocks. */
  block?: number;
  condition?: string;
  grants: { pattern: string; operations: number; diameter: number | null }[];
  exclusions: { pattern: string; removed: number }[];
}

export interface FindingReview {
  rule: string;
  severity: Severity | 'waived';
  place: string;
  pattern?: string;
  message: string;
  details?: string[];
  help?: string;
}

/** Ids as runs: how many to skip, then how many to take. Small numbers compress well. */
export type Runs = [number, number][];

export function idsOf(runs: Runs): Ids {
  const ids: number[] = [];
  let id = 0;
  for (const [skip, take] of runs) {
    id += skip;
    for (let left = take; left > 0; left--) ids.push(id++);
  }
  return ids;
}

function runsOf(ids: Ids): Runs {
  const runs: Runs = [];
  let next = 0;
  for (const id of ids) {
    if (id === next && id > 0) runs[runs.length - 1][1]++;
    else runs.push([id - next, 1]);
    next = id + 1;
  }
  return runs;
}

export function reviewOf(result: Checked): Review {
  const { catalog, listed } = result;
  const findings = findingsByRole(result);
  const roles = result.roles
    .map((role) => roleReview(catalog, role, findings.get(role.role) ?? []))
    .sort((a, b) => b.operations - a.operations || b.providers - a.providers);
  const names = catalog.names.map(() => '');
  for (const id of grantedBy(result.roles.flatMap(({ sides }) => sides))) {
    names[id] = catalog.names[id];
  }
  return {
    tally: tally(result),
    catalog: catalogLine(listed),
    complete: provesAbsence(listed),
    names,
    roles,
    findings: findings.get(undefined) ?? [],
  };
}

function findingsByRole({ findings, waived }: Checked): Map<Role | undefined, FindingReview[]> {
  const byRole = new Map<Role | undefined, FindingReview[]>();
  const add = (finding: Finding, severity: FindingReview['severity']): void => {
    const { rule, span, use, message, details, help, roles } = finding;
    const pattern = use && shortened(use.pattern.text);
    for (const role of roles.length > 0 ? roles : [undefined]) {
      const own = byRole.get(role) ?? [];
      own.push({ rule, severity, place: placeOf(span), pattern, message, details, help });
      byRole.set(role, own);
    }
  };
  for (const finding of worstFirst(findings)) add(finding, finding.severity);
  for (const finding of worstFirst(waived)) add(finding, 'waived');
  return byRole;
}

function roleReview(
  catalog: Catalog,
  { role, sides }: ExpandedRole,
  findings: FindingReview[],
): RoleReview {
  const effective = effectiveOf({ role, sides });
  const all = union([effective.control, effective.data]);
  return {
    name: shortened(role.name),
    place: placeOf(role.span),
    variant: role.variant,
    complete: role.unresolved.length === 0,
    granted: { control: runsOf(effective.control), data: runsOf(effective.data) },
    operations: all.length,
    providers: providersOf(catalog, all).length,
    sensitive: sensitiveIn(catalog, all).length,
    widest: widestOf(catalog, sides),
    sides: sides.map((side) => sideReview(catalog, side)),
    findings,
  };
}

function widestOf(catalog: Catalog, sides: Side[]): RoleReview['widest'] {
  let widest: RoleReview['widest'];
  const largestFirst = sides
    .flatMap(({ grants }) => grants)
    .sort((a, b) => b.effective.length - a.effective.length);
  for (const grant of largestFirst) {
    const { diameter, witness } = spreadOfGrant(catalog, grant);
    if (diameter === null || (widest && widest.diameter <= diameter)) continue;
    widest = { pattern: shortened(grant.pattern.text), diameter, witness };
  }
  return widest;
}

function sideReview(catalog: Catalog, side: Side): SideReview {
  const { role, block, plane, grants, exclusions } = side;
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

function spreadOfGrant(catalog: Catalog, { glob, effective, side }: Grant): Spread {
  return judgedSpread(catalog, glob, effective, side);
}

function placeOf(span: Span): string {
  const { file, line } = locate(span);
  return `${file}:${line}`;
}
