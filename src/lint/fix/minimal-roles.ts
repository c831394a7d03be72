import {
  EXCLUSION_LIST,
  type ExpandedRole,
  effectiveOf,
  effectiveSet,
  GRANT_LIST,
  grantedBy,
} from '../../analysis/effective.js';
import type { Bounds } from '../../analysis/minimize.js';
import { type MinimalBlockPlane, minimizeBlockPlane } from '../../analysis/minimize-role.js';
import type { Catalog } from '../../catalog/catalog.js';
import { LISTS, type ListName, patternsOf, type Role, textsOf } from '../../roles/role.js';
import { lineAt } from '../../source/source.js';
import { settingsOf } from '../config/config.js';
import type { LintResult } from '../lint.js';
import { boundsOf } from './bounds.js';

type Lists = Record<ListName, string[]> & { condition?: string };

/** A role in `minimize --format json`. Fields are only ever added. */
export interface MinimalRole extends Pick<MinimalBlockPlane, 'kept' | 'newWildcards'> {
  name: string;
  file: string;
  line: number;
  variant?: string;
  /** Why `permissions` is as it was written. */
  skipped?: string;
  permissions: Lists[];
  patterns: { before: number; after: number };
  effective: { control: number; data: number };
}

/** Each role at its shortest, under the settings of its file. Needs a complete catalog. */
export function minimalRoles({ roles, catalog, job }: LintResult): MinimalRole[] {
  const settingsFor = settingsOf(job.config, job);
  return roles.map((expanded) =>
    minimalRole(expanded, catalog, boundsOf(settingsFor(expanded.role.span.source.path))),
  );
}

function minimalRole(expanded: ExpandedRole, catalog: Catalog, bounds: Bounds): MinimalRole {
  const { role, blockPlanes } = expanded;
  const effective = effectiveOf(expanded);
  const skipped = obstacleTo(role);
  const blocks = new Map(role.blocks.map((block) => [block, textsOf(block)]));
  const minimal = (skipped ? [] : blockPlanes).map((blockPlane) => {
    const { plane, block } = blockPlane;
    const found = minimizeBlockPlane(catalog, blockPlane, bounds);
    const { grants, exclusions } = found;
    if (
      effectiveSet(catalog, plane, grants, exclusions).join() !== grantedBy([blockPlane]).join()
    ) {
      throw new Error(`minimizing changed what ${role.name} grants`);
    }
    const lists = blocks.get(block) as Lists;
    lists[GRANT_LIST[plane]] = grants;
    lists[EXCLUSION_LIST[plane]] = exclusions;
    return found;
  });
  const permissions = [...blocks.values()];
  return {
    name: role.name,
    file: role.span.source.path,
    line: lineAt(role.span.source, role.span.start),
    ...(role.variant && { variant: role.variant }),
    ...(skipped && { skipped }),
    permissions,
    patterns: {
      before: patternsOf(role).length,
      after: permissions.flatMap((lists) => LISTS.flatMap((list) => lists[list])).length,
    },
    effective: { control: effective.control.length, data: effective.data.length },
    kept: minimal.flatMap(({ kept }) => kept),
    newWildcards: minimal.flatMap(({ newWildcards }) => newWildcards),
  };
}

function obstacleTo(role: Role): string | undefined {
  const [gap] = role.unresolved;
  if (gap) return `a part of it cannot be known before deployment: ${gap.reason}`;
  const varies = patternsOf(role).some(({ conditional }) => conditional);
  return varies ? 'its patterns differ from one deployment to another' : undefined;
}
