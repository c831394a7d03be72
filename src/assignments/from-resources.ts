import type { Resource } from '../resources/resource.js';
import { compareSpans, spanKey } from '../source/source.js';
import type { Assignment } from './assignment.js';
import { assignmentsInArm } from './from-arm.js';
import { assignmentsInExport } from './from-export.js';
import { assignmentsInScript } from './from-scripts.js';
import { assignmentsInTerraform } from './from-terraform.js';

const BY_TOOL: Partial<Record<Resource['tool'], (resource: Resource) => Assignment[]>> = {
  arm: assignmentsInArm,
  data: assignmentsInExport,
  script: assignmentsInScript,
  terraform: assignmentsInTerraform,
};

const made = new WeakMap<readonly Resource[], Assignment[]>();

/**
 * In the order of their files and places. One list of resources always gives the same objects,
 * so that a finding and a diff can be seen to speak of the same assignment.
 */
export function assignmentsIn(resources: readonly Resource[] = []): Assignment[] {
  const assignments = made.get(resources) ?? distinctAssignments(resources);
  made.set(resources, assignments);
  return assignments;
}

function distinctAssignments(resources: readonly Resource[]): Assignment[] {
  const distinct = new Map<string, Assignment>();
  for (const resource of resources) {
    for (const assignment of BY_TOOL[resource.tool]?.(resource) ?? []) {
      const key = readingOf(assignment);
      const twin = distinct.get(key);
      if (!twin) distinct.set(key, assignment);
      else {
        twin.variants = [...new Set([...twin.variants, ...assignment.variants])];
        twin.conditional &&= assignment.conditional;
      }
    }
  }
  return [...distinct.values()].sort((a, b) => compareSpans(a.span, b.span));
}

/** Readings that come to the same are one assignment. Two unknowns may differ, though. */
function readingOf(assignment: Assignment): string {
  const { span, address, role, principal, scope, condition, eligible, switchedOff } = assignment;
  return JSON.stringify([
    spanKey(span),
    principal.unknown || scope.unknown ? address : '',
    role.name ?? role.id ?? role.written,
    principal.text,
    principal.foundBy,
    scope.text,
    scope.level,
    condition,
    !eligible,
    !switchedOff,
  ]);
}
