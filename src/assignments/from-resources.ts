import type { Resource } from '../resources/resource.js';
import { compareSpans, spanKey } from '../source/source.js';
import type { Assignment } from './assignment.js';
import { assignmentsInExport } from './from-export.js';

const BY_TOOL: Partial<Record<Resource['tool'], (resource: Resource) => Assignment[]>> = {
  data: assignmentsInExport,
};

/** In the order of their files and places. */
export function assignmentsIn(resources: readonly Resource[]): Assignment[] {
  const distinct = new Map<string, Assignment>();
  for (const resource of resources) {
    for (const assignment of BY_TOOL[resource.tool]?.(resource) ?? []) {
      const key = readingOf(assignment);
      const twin = distinct.get(key);
      if (!twin) distinct.set(key, assignment);
      else if (twin.variant !== assignment.variant) twin.variant = undefined;
    }
  }
  return [...distinct.values()].sort((a, b) => compareSpans(a.span, b.span));
}

/** Readings that come to the same are one assignment. Two unknowns may differ, though. */
function readingOf({ span, address, role, principal, scope, condition }: Assignment): string {
  return JSON.stringify([
    spanKey(span),
    principal.unknown || scope.unknown ? address : '',
    role.name ?? role.id ?? role.written,
    principal.text,
    scope.text,
    scope.level,
    condition,
  ]);
}
