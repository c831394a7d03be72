import { queryOf } from '../../pattern/query.js';
import type { PageData, PageRole } from '../../report/page-data.js';
import { idsOf } from '../../report/runs.js';
import { SEVERITIES } from '../../rules/finding.js';

type Order = (a: PageRole, b: PageRole) => number;

/** Roles arrive ranked by reach, and that order settles every tie. */
export const ORDERS: Record<string, { label: string; compare: Order }> = {
  reach: { label: 'Most operations', compare: () => 0 },
  findings: { label: 'Worst findings', compare: byFindings },
  sensitive: { label: 'Most sensitive', compare: (a, b) => b.sensitive - a.sensitive },
};

function byFindings(a: PageRole, b: PageRole): number {
  const differences = SEVERITIES.map((wanted) => {
    const count = ({ findings }: PageRole): number =>
      findings.filter(({ severity }) => severity === wanted).length;
    return count(b) - count(a);
  });
  return differences.find(Boolean) ?? 0;
}

/** The roles whose name or file fits one query, and that grant an operation that fits another. */
export function rolesFitting(
  pageData: PageData,
  name: string,
  grants: string,
  order: string,
): PageRole[] {
  const named = queryOf(name);
  const granting = grants.trim() === '' ? () => true : grantTest(pageData.names, grants);
  return pageData.roles
    .filter((role) => named(`${role.name} ${role.variant ?? ''} ${role.place}`) && granting(role))
    .sort(ORDERS[order].compare);
}

function grantTest(names: string[], query: string): (role: PageRole) => boolean {
  const fitting = names.map(queryOf(query));
  return ({ granted }) =>
    Object.values(granted).some((runs) => idsOf(runs).some((id) => fitting[id]));
}
