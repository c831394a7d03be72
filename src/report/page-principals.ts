// What the HTML report's view by principal shows, as plain data.

import type { Access, AssignedRole, Holding } from '../analysis/access.js';
import { privilegesIn } from '../analysis/privilege.js';
import { sensitiveIn } from '../analysis/sensitive.js';
import { union } from '../analysis/sets.js';
import { principalInWords, scopeInWords } from '../assignments/wording.js';
import { groupedBy } from '../collections/grouped.js';
import { fileAndLine } from '../source/source.js';
import { compareText, shortened } from '../wording/words.js';
import { roleInWords } from './diff/assignments.js';
import { type Runs, runsOf } from './runs.js';

export interface PageAccess {
  /** The names that ids refer to. One that no assigned role grants is left empty. */
  names: string[];
  /** What each assigned role grants, or null where that is not known. */
  granted: (Runs | null)[];
  /** The privileged first, then by reach. */
  principals: PagePrincipal[];
}

export interface PagePrincipal {
  name: string;
  /** By all its roles together, on any scope. */
  operations: number;
  assignments: PageAssignment[];
}

export interface PageAssignment {
  role: string;
  /** Its role's place in `granted`. */
  grantedAt: number;
  /** False if a part of the role is unknown, so that it may grant more. */
  complete: boolean;
  operations: number;
  sensitive: number;
  scope: string;
  privileged: boolean;
  remarks: string[];
  condition?: string;
  place: string;
}

export function pageAccessOf(access: Access): PageAccess {
  const { catalog, holdings } = access;
  const roles = [...new Set(holdings.map(({ role }) => role))];
  const assignmentOf = pageAssignments(access, roles);
  const byPrincipal = groupedBy(holdings, ({ assignment }) =>
    principalInWords(assignment.principal, shortened),
  );
  const principals = [...byPrincipal].map(([name, own]) => ({
    name,
    operations: union([...new Set(own.map(({ role }) => role.operations))]).length,
    assignments: own
      .map(assignmentOf)
      .sort((a, b) => Number(b.privileged) - Number(a.privileged) || b.operations - a.operations),
  }));
  const privileged = ({ assignments }: PagePrincipal): number => Number(assignments[0].privileged);
  principals.sort(
    (a, b) =>
      privileged(b) - privileged(a) || b.operations - a.operations || compareText(a.name, b.name),
  );
  const ids = union(roles.map(({ operations }) => operations));
  const names: string[] = Array(ids.length > 0 ? catalog.size : 0).fill('');
  for (const id of ids) names[id] = catalog.names[id];
  const granted = roles.map((role) =>
    role.definitions.length > 0 ? runsOf(role.operations) : null,
  );
  return { names, granted, principals };
}

function pageAssignments(
  access: Access,
  roles: AssignedRole[],
): (holding: Holding) => PageAssignment {
  const privilegeOf = privilegesIn(access);
  const places = new Map(roles.map((role, at) => [role, at]));
  const sensitive = roles.map(({ operations }) => sensitiveIn(access.catalog, operations).length);
  return (holding) => {
    const { assignment, role } = holding;
    const grantedAt = places.get(role) ?? 0;
    const remarks = [
      role.builtIn ? 'built in' : role.definitions.length > 0 && 'custom',
      assignment.eligible && 'once activated',
      assignment.switchedOff ? 'switched off' : assignment.conditional && 'in some deployments',
      ...assignment.variants.map((variant) => `with ${variant}`),
    ];
    return {
      role: roleInWords(holding, shortened),
      grantedAt,
      complete: role.definitions.every(({ unresolved }) => unresolved.length === 0),
      operations: role.operations.length,
      sensitive: sensitive[grantedAt],
      scope: scopeInWords(assignment.scope, shortened),
      privileged: privilegeOf(holding) !== undefined,
      remarks: remarks.filter((remark) => typeof remark === 'string'),
      condition: assignment.condition?.replace(/\s+/g, ' '),
      place: fileAndLine(assignment.span),
    };
  };
}
