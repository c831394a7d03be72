import { posix } from 'node:path';
import { distinctBy } from '../../collections/grouped.js';
import { object } from '../../evaluator/values.js';
import { consumedBy } from '../../roles/consumed-fragments.js';
import { distinctRoles } from '../../roles/distinct.js';
import { findFragments } from '../../roles/find.js';
import { patternKey, patternsOf, type Reading, type Role } from '../../roles/role.js';
import { type Source, spanKey, wholeOf } from '../../source/source.js';
import type { Workspace } from '../../source/workspace.js';
import type { Interest } from '../format.js';
import { mayNameList } from '../signs.js';
import { readAssignments } from './assignments.js';
import { errorsIn } from './broken.js';
import { readDefinitions } from './definitions.js';
import { everyResource } from './everything.js';
import { foldersOf, withoutQuietModules } from './folders.js';
import { rolesIn } from './fragments.js';
import { isVariableFile } from './module-files.js';
import type { Caller, Project } from './root.js';
import { prepareParser } from './syntax/tree.js';
import { variableFilesOf } from './variable-files.js';

export async function readTerraform(
  all: Source[],
  workspace: Workspace,
  interest: Interest,
  callers: Caller[] = [],
): Promise<Reading> {
  const sources = interest === 'access' ? withoutQuietModules(all, workspace) : all;
  if (sources.length + callers.length > 0) await prepareParser();
  const folders = foldersOf(all, workspace);
  const project = { folders, files: variableFilesOf(sources, folders), sources, callers };
  const checked = new Set([...all, ...callers.map(({ source }) => source)].map(({ path }) => path));
  // A module is read whole, but only for what the files being checked have a part in.
  const concerns = (role: Role, route: Source[] = []): boolean =>
    [role, ...patternsOf(role)].some(({ span }) => checked.has(span.source.path)) ||
    route.some(({ path }) => checked.has(path));

  const definitions = readDefinitions(project);
  const roles = definitions.found
    .filter(({ role, route }) => concerns(role, route))
    .map(({ role }) => role);
  const fragments = [
    ...definitions.fragments.filter((role) => concerns(role)),
    ...sources.flatMap((source) => variableFragments(source, project)),
  ];
  const declared = interest === 'access' ? readAssignments(project) : everyResource(project);
  const resources = declared.found
    .filter(({ resource, route }) =>
      [resource.span.source, ...route].some(({ path }) => checked.has(path)),
    )
    .map(({ resource }) => resource);
  // Of two errors at one place, the later is kept.
  const errors = [
    ...declared.unreadable,
    ...definitions.unreadable,
    ...sources.flatMap((source) => errorsIn(source, folders)),
  ];
  return {
    roles: distinctRoles([...roles, ...unconsumed(fragments, roles)]),
    resources,
    unreadable: distinctBy(errors, (error) => spanKey(error.span)),
  };
}

function variableFragments(source: Source, { folders, files }: Project): Role[] {
  if (
    !isVariableFile(source.path) ||
    !mayNameList(source.text) ||
    folders.parse(source).broken.length > 0
  )
    return [];
  const entries = [...files.valuesIn(source)].map(([key, get]) => ({
    key,
    keySpan: get().span,
    value: get(),
  }));
  const whole = object(entries, wholeOf(source));
  const strings = entries.filter(({ value }) => value.kind === 'string');
  return [
    ...findFragments(whole, posix.basename(source.path)),
    ...strings.flatMap(({ key, value }) => rolesIn(value, key).roles),
  ];
}

/** The fragments that no real definition stands for, each once. */
function unconsumed(fragments: Role[], roles: Role[]): Role[] {
  const isConsumed = consumedBy(roles);
  const seen = new Set<string>();
  return fragments.filter((role) => {
    if (isConsumed(role)) return false;
    const reading = [spanKey(role.span), ...patternsOf(role).map(patternKey)].join('\n');
    return !seen.has(reading) && seen.add(reading);
  });
}
