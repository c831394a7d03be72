// A template that Bicep compiled often lies beside its source, and is many times as large. It may
// also be stale or edited, so it is passed over only as far as it says nothing new.

import { isKnown } from '../../assignments/assignment.js';
import { assignmentsIn } from '../../assignments/from-resources.js';
import {
  CONTRIBUTOR,
  OWNER,
  RBAC_ADMINISTRATOR,
  USER_ACCESS_ADMINISTRATOR,
} from '../../built-in/core-roles.js';
import { cached, once } from '../../caching/cached.js';
import { groupedBy } from '../../collections/grouped.js';
import type { Resource } from '../../resources/resource.js';
import type { Source } from '../../source/source.js';
import type { Workspace } from '../../source/workspace.js';
import { LIMITS } from '../../values/limits.js';
import { seemsToDeclareRole } from '../signs.js';
import { openFrom } from './files.js';
import { opened, targetsOf } from './graph.js';
import { isBicepTemplate } from './signs.js';

/** Up to this size a template is evaluated and compared. Above it, its literals are compared first. */
const SMALL_CHARACTERS = 50_000;
const PRIVILEGED = [OWNER, CONTRIBUTOR, USER_ACCESS_ADMINISTRATOR, RBAC_ADMINISTRATOR];

const GENERATOR = /"_generator"\s*:\s*\{\s*"name"\s*:\s*"bicep"/;
/** Starts at the first dash, which is quicker to find than a hexadecimal digit. */
const GUID_END = /-[\da-f]{4}-[\da-f]{4}-[\da-f]{4}-[\da-f]{12}/gi;
const ROLE_BY_NAME = /"roleDefinitionIdOrName"\s*:\s*(?:\{\s*"value"\s*:\s*)?"([^"[][^"]*)"/g;
const PROSE = /^\s*"(?:description|example)": "[^[]/;
/** An entry of a table of roles, such as each of the registry's modules brings along. */
const TABLE_ENTRY = /^\s*"([A-Z][^"]*)": "\[(?:\w+ResourceId|format)\(/;
const INCLUDED = /(?:^[ \t]*module[ \t]+\w+[ \t]+|\bfrom[ \t]+|\bload\w+Content\(\s*)'([^'\n]+)'/gm;

/** The checked Bicep file of each template that was compiled from one, unless Bicep deploys it. */
export function bicepSourcesOf(templates: Source[], workspace: Workspace): Map<Source, Source> {
  const sources = new Map<Source, Source>();
  for (const template of templates) {
    const path = template.path.replace(/\.json$/i, '.bicep');
    if (path === template.path || !workspace.isChecked(path)) continue;
    const bicep = workspace.open(path);
    if (typeof bicep !== 'string' && GENERATOR.test(template.text.slice(0, 2000))) {
      sources.set(template, bicep);
    }
  }
  const callers = sources.size > 0 ? workspace.claimed.filter(isBicepTemplate) : [];
  for (const caller of opened(callers, workspace)) {
    for (const target of targetsOf(caller, workspace)) sources.delete(target as Source);
  }
  return sources;
}

/** Whether a large compiled template can deploy no role definition. */
export function definesNoRole({ text }: Source): boolean {
  return (
    text.length > SMALL_CHARACTERS && !seemsToDeclareRole(text) && !text.includes('"templateLink"')
  );
}

/**
 * Tells whether a large compiled template has no GUID and no role's name that its source lacks, and
 * names no privileged role more often.
 */
export function literalComparer(
  workspace: Workspace,
): (compiled: Source, bicep: Source) => boolean {
  const guidsIn = cached(({ text }: Source) => groupedBy(guidsOf(text), ({ guid }) => guid));
  const included = cached((source: Source) =>
    isBicepTemplate(source.path)
      ? Array.from(source.text.matchAll(INCLUDED), (match) => openFrom(source, match[1], workspace))
      : [],
  );
  return (compiled, bicep) => {
    if (compiled.text.length <= SMALL_CHARACTERS) return false;
    // A module is compiled in once for each statement that deploys it.
    const parts: (Source | string)[] = [bicep];
    for (const part of parts) {
      if (parts.length > LIMITS.valueSize) return false;
      if (typeof part !== 'string') parts.push(...included(part));
    }
    const local = parts.filter((part) => typeof part !== 'string');
    const hasForeign = local.length < parts.length;
    const written = guidsOf(compiled.text).filter((each) => !isInert(each, hasForeign));
    const isAccountedFor = ([guid, places]: [string, WrittenGuid[]]): boolean => {
      const count = local.reduce((sum, part) => sum + (guidsIn(part).get(guid)?.length ?? 0), 0);
      return count >= (PRIVILEGED.some(({ id }) => id === guid) ? places.length : 1);
    };
    const names = new Set(Array.from(compiled.text.matchAll(ROLE_BY_NAME), (match) => match[1]));
    return (
      [...groupedBy(written, ({ guid }) => guid)].every(isAccountedFor) &&
      [...names].every((name) => local.some(({ text }) => text.includes(`'${name}'`)))
    );
  };
}

interface WrittenGuid {
  /** In lower case. */
  guid: string;
  /** Its line, up to itself. */
  lead: string;
}

function guidsOf(text: string): WrittenGuid[] {
  return Array.from(text.matchAll(GUID_END), ({ index, 0: end }) => {
    const before = text.slice(Math.max(0, index - 1000), index);
    return {
      guid: (before.slice(-8) + end).toLowerCase(),
      lead: before.slice(before.lastIndexOf('\n') + 1),
    };
  });
}

/** Whether a GUID stands where it assigns nothing by itself. */
function isInert({ guid, lead }: WrittenGuid, hasForeign: boolean): boolean {
  const key = hasForeign ? TABLE_ENTRY.exec(lead)?.[1] : undefined;
  if (key === undefined) return PROSE.test(lead);
  const privileged = PRIVILEGED.find(({ id }) => id === guid);
  return !privileged || key.startsWith(privileged.name);
}

/** Whether each assignment of a compiled template has its like among those of its source. */
export function assignsNoMore(compiled: Resource[], source: () => Resource[]): boolean {
  const own = once(() => groupedBy(outlinesOf(source()), (outline) => outline));
  return compiled.every((resource) =>
    outlinesOf([resource]).every((each) => own().get(each)?.pop()),
  );
}

/** Compiling changes how things are referred to, but not these. */
function outlinesOf(resources: Resource[]): string[] {
  return resources
    .flatMap((resource) => assignmentsIn([resource]))
    .filter(({ role, switchedOff }) => isKnown(role) || !switchedOff)
    .map(({ role, principal, scope, condition, eligible, switchedOff }) =>
      JSON.stringify([
        role.definedAt ? 'custom' : (role.id ?? role.name),
        [principal, scope].map(({ text }) => text.match(GUID_END)),
        scope.level,
        [condition, eligible, switchedOff].map(Boolean),
      ]),
    );
}
