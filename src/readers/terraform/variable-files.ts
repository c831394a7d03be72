import { posix } from 'node:path';
import { cached, once } from '../../caching/cached.js';
import { groupedBy } from '../../collections/grouped.js';
import { evaluate } from '../../evaluator/evaluate.js';
import type { Scope } from '../../evaluator/model.js';
import { newBudget } from '../../evaluator/scope.js';
import { choice } from '../../evaluator/values.js';
import type { Source } from '../../source/source.js';
import type { Workspace } from '../../source/workspace.js';
import type { Value } from '../../values/value.js';
import { mayAssignRole } from '../signs.js';
import { blockNamed } from './declarations.js';
import { type Folders, mentions } from './folders.js';
import { terraformLanguage } from './functions/language.js';
import { isConfiguration, isVariableFile } from './module-files.js';
import type { Attribute } from './syntax/body.js';

/** Where teams keep variable files, looked into even when only a module's own files are named. */
const USUAL_FOLDER = /(^|\/)(envs?|environments?|(tf)?vars|configs?)$/i;

export interface VariableFiles {
  /** The module in or above a file's folder, if any. */
  ownerOf(path: string): string | undefined;
  /** The files that Terraform loads by itself, with those that win last. */
  automatic(folder: string): Source[];
  /** The files that could be given to a module with `-var-file`, and that set one of these. */
  setting(names: Set<string>, folder: string, worth?: (source: Source) => boolean): Source[];
  /** The files in, under or beside a module's folder that could be given to it. */
  near(folder: string): Source[];
  mayAssignNear(folder: string): boolean;
  valuesIn(source: Source): Map<string, () => Value>;
}

export function variableFilesOf(checked: Source[], folders: Folders): VariableFiles {
  const { workspace } = folders;
  const named = new Map(checked.filter(({ path }) => isVariableFile(path)).map((s) => [s.path, s]));
  const open = (paths: string[]): Source[] =>
    [...new Set(paths.filter(isVariableFile))]
      .map((path) => named.get(path) ?? workspace.open(path))
      .filter((source) => typeof source !== 'string');
  const moduleAbove = cached((folder: string) => moduleInOrAbove(folder, workspace));
  const ownerOf = (path: string): string | undefined => moduleAbove(posix.dirname(path));
  const owned = groupedBy(named.keys(), ownerOf);
  const valuesIn = cached((source: Source) => valuesOf(source, folders));
  const near = cached((folder: string) => {
    const usual = workspace
      .folders(folder)
      .filter((inner) => USUAL_FOLDER.test(inner) && moduleAbove(inner) === folder);
    return open([
      ...[folder, ...usual].flatMap((each) => workspace.list(each)),
      ...(owned.get(folder) ?? []),
    ]);
  });
  const sets = (source: Source, names: Set<string>): boolean =>
    [...names].some(
      (name) =>
        mentions(source, name) &&
        (valuesIn(source).has(name) || folders.parse(source).broken.length > 0),
    );
  return {
    ownerOf,
    valuesIn,
    automatic: (folder) =>
      near(folder)
        .filter(
          ({ path }) =>
            posix.dirname(path) === folder && /(^|\/)terraform\.tfvars|\.auto\.tfvars/.test(path),
        )
        .sort((a, b) => Number(a.path.includes('.auto.')) - Number(b.path.includes('.auto.'))),
    near,
    mayAssignNear: cached((folder) => near(folder).some(({ text }) => mayAssignRole(text))),
    setting: (names, folder, worth = () => true) => [
      ...near(folder).filter((source) => worth(source) && sets(source, names)),
      ...open(owned.get(undefined) ?? []).filter(
        (source) =>
          worth(source) &&
          sets(source, names) &&
          fits([...valuesIn(source).keys()], folders, folder),
      ),
    ],
  };
}

function moduleInOrAbove(folder: string, workspace: Workspace): string | undefined {
  if (workspace.list(folder).some(isConfiguration)) return folder;
  // Above the repository, no folder lists anything.
  const parent = posix.join(folder, '..');
  const goesOn = workspace.folders(parent).length > 0 && parent !== folder;
  return goesOn ? moduleInOrAbove(parent, workspace) : undefined;
}

/** A file with no module above it, as in environments/ beside src/, goes with any that declares most of its names. */
function fits(names: string[], folders: Folders, folder: string): boolean {
  const declared = names.filter((name) => blockNamed(folders, folder, 'variable', name));
  return declared.length * 2 > names.length;
}

function valuesOf(source: Source, folders: Folders): Map<string, () => Value> {
  const scope: Scope = {
    language: terraformLanguage(posix.dirname(source.path)),
    workspace: folders.workspace,
    budget: newBudget(),
    lookup: () => undefined,
  };
  const written = groupedBy(folders.parse(source).attributes(), ({ name }) => name);
  const valueOfAll = (all: Attribute[]): Value =>
    choice(
      all.map((each) => evaluate(each.expression(), scope)),
      all[0].span,
    );
  return new Map([...written].map(([name, all]) => [name, once(() => valueOfAll(all))]));
}
