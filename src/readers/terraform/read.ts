import { posix } from 'node:path';
import { object } from '../../evaluator/values.js';
import { consumedBy, patternKey } from '../../roles/consumed-fragments.js';
import { distinctRoles } from '../../roles/distinct.js';
import { findFragments } from '../../roles/find.js';
import { patternsOf, type Reading, type Role } from '../../roles/role.js';
import { type Source, spanKey } from '../../source/source.js';
import type { Workspace } from '../../source/workspace.js';
import type { Interest } from '../format.js';
import { errorsIn } from './broken.js';
import {
  type Folders,
  foldersOf,
  hasListKey,
  isVariableFile,
  withoutQuietModules,
} from './folders.js';
import { rolesIn } from './fragments.js';
import { type ReachedRole, type RootReading, readRoot } from './root.js';
import { prepareParser } from './syntax/tree.js';
import { type VariableFiles, variableFilesOf } from './variable-files.js';
import { roleBlocksIn } from './walk.js';

export async function readTerraform(
  all: Source[],
  workspace: Workspace,
  interest: Interest,
): Promise<Reading> {
  const sources = interest === 'everything' ? all : withoutQuietModules(all, workspace);
  if (sources.length > 0) await prepareParser();
  const folders = foldersOf(all, workspace);
  const files = variableFilesOf(sources, folders);
  const readings = readModules(sources, folders, files, interest);
  const checked = new Set(all.map(({ path }) => path));
  // A module is read whole, but only for what the files being checked have a part in.
  const concerns = (role: Role, route: Source[] = []): boolean =>
    [role, ...patternsOf(role)].some(({ span }) => checked.has(span.source.path)) ||
    route.some(({ path }) => checked.has(path));

  const found = withoutSupposed(readings.flatMap((reading) => reading.found));
  const roles = found.filter(({ role, route }) => concerns(role, route)).map(({ role }) => role);
  const fragments = [
    ...readings.flatMap((reading) => reading.fragments).filter((role) => concerns(role)),
    ...sources.flatMap((source) => variableFragments(source, folders, files)),
  ];
  const errors = [
    ...readings.flatMap((reading) => reading.unreadable),
    ...sources.flatMap((source) => errorsIn(source, folders)),
  ];
  return {
    roles: distinctRoles([...roles, ...uncovered(fragments, roles)]),
    resources: readings.flatMap((reading) => reading.resources),
    unreadable: [...new Map(errors.map((error) => [spanKey(error.span), error])).values()],
  };
}

/** Reads each module through its callers, and on its own where none reaches its roles. */
function readModules(
  sources: Source[],
  folders: Folders,
  files: VariableFiles,
  interest: Interest,
): RootReading[] {
  const owners = sources.map(({ path }) =>
    isVariableFile(path) ? files.ownerOf(path) : posix.dirname(path),
  );
  const modules = [...new Set(owners)]
    .filter((folder) => folder !== undefined)
    .filter(
      (folder) =>
        interest === 'everything' || folders.leadsToRole(folder) || folders.hasRoleData(folder),
    );
  const called = new Set(
    modules.flatMap((folder) => folders.sourcesIn(folder).flatMap(folders.callsIn)),
  );
  const withFiles = new Set(owners.filter((_, i) => isVariableFile(sources[i].path)));
  const isRoot = (folder: string): boolean => !called.has(folder) || withFiles.has(folder);

  const readings = modules
    .filter(isRoot)
    .map((folder) => readRoot(folder, folders, files, interest));
  const visited = new Set(readings.flatMap((reading) => [...reading.visited]));
  const reached = new Set(
    readings.flatMap(({ found }) => found.map(({ role }) => spanKey(role.span))),
  );
  for (const folder of modules.filter((each) => !isRoot(each))) {
    const waiting = roleBlocksIn(folders, folder).some(({ span }) => !reached.has(spanKey(span)));
    if (visited.has(folder) && !waiting) continue;
    const own = readRoot(folder, folders, files, interest);
    const found = own.found.filter(
      ({ role }) => !visited.has(folder) || !reached.has(spanKey(role.span)),
    );
    for (const { role } of found) reached.add(spanKey(role.span));
    readings.push(
      visited.has(folder) ? { ...own, found, resources: [], fragments: [] } : { ...own, found },
    );
  }
  return readings;
}

/** A definition that some caller gives real values needs no supposed reading that adds nothing. */
function withoutSupposed(found: ReachedRole[]): ReachedRole[] {
  const real = new Set(
    found.filter((each) => !each.supposed).map(({ role }) => spanKey(role.span)),
  );
  return found.filter(
    ({ role, supposed }) =>
      !supposed || !real.has(spanKey(role.span)) || patternsOf(role).length > 0,
  );
}

function variableFragments(source: Source, folders: Folders, files: VariableFiles): Role[] {
  if (
    !isVariableFile(source.path) ||
    !hasListKey(source.text) ||
    folders.parse(source).broken.length > 0
  )
    return [];
  const entries = [...files.valuesIn(source)].map(([key, get]) => ({
    key,
    keySpan: get().span,
    value: get(),
  }));
  const whole = object(entries, { source, start: 0, end: source.text.length });
  const strings = entries.filter(({ value }) => value.kind === 'string');
  return [
    ...findFragments(whole, posix.basename(source.path)),
    ...strings.flatMap(({ key, value }) => rolesIn(value, key).roles),
  ];
}

/** The fragments that no real definition stands for, each once. */
function uncovered(fragments: Role[], roles: Role[]): Role[] {
  const isConsumed = consumedBy(roles);
  const seen = new Set<string>();
  return fragments.filter((role) => {
    if (isConsumed(role)) return false;
    const reading = [spanKey(role.span), ...patternsOf(role).map(patternKey)].join('\n');
    return !seen.has(reading) && seen.add(reading);
  });
}
