// Which folders are root modules, and the inputs with which each may be applied.
import { posix } from 'node:path';
import { type Source, textOf } from '../../source/source.js';
import type { Value } from '../../values/value.js';
import { blocksOf } from './declarations.js';
import { calledFolder, type Folders, mentions } from './folders.js';
import { isVariableFile } from './module-files.js';
import { attributeOf } from './syntax/body.js';
import type { VariableFiles } from './variable-files.js';

/** The value that a module is given for a variable, if any. */
export type Inputs = (name: string) => Value | undefined;

/** Something outside Terraform that applies a module, such as a Terragrunt unit. */
export interface Caller {
  folder: string;
  /** The file that makes the call. */
  source: Source;
  /** As values from the environment do, these give way to any variable file. */
  inputs: Inputs;
  /** The variable files that it passes, with those that win last. */
  files?: Source[];
}

export interface Root {
  folder: string;
  caller?: Caller;
}

/** All the Terraform that is being checked. */
export interface Project {
  folders: Folders;
  files: VariableFiles;
  /** The checked files that may matter. */
  sources: Source[];
  callers: Caller[];
}

/** A root module with one set of inputs. */
export interface Run {
  folder: string;
  deployment: string;
  /** What gives the inputs, if not only the files that Terraform loads by itself. */
  variant?: string;
  /** The files that give the inputs. */
  given: Source[];
  inputs: Inputs;
  /** The variables that have been read. A file that sets none of them would change nothing. */
  asked: Set<string>;
  /** Those of them that have neither a value nor a default. */
  lacking: Set<string>;
  /** Whether anything that could give it inputs speaks of assignments. */
  mayGiveAssignments: boolean;
  /** What each of its modules has worked out. */
  memories: Map<string, unknown>[];
}

/** Frees what a run's modules have worked out. Its resources keep the arguments that were read. */
export function finish({ memories }: Run): void {
  for (const memory of memories.splice(0)) memory.clear();
}

export function runOf({ folder, caller }: Root, files: VariableFiles, file?: Source): Run {
  const variableFiles = [...files.automatic(folder), ...(file ? [file] : (caller?.files ?? []))];
  const asked = new Set<string>();
  return {
    folder,
    deployment: caller ? posix.dirname(caller.source.path) : folder,
    variant: (file ?? caller?.source)?.path,
    given: caller ? [caller.source, ...variableFiles] : variableFiles,
    asked,
    lacking: new Set(),
    memories: [],
    mayGiveAssignments: caller !== undefined || files.mayAssignNear(folder),
    inputs(name) {
      asked.add(name);
      const source = variableFiles.findLast(
        (each) => mentions(each, name) && files.valuesIn(each).has(name),
      );
      return source ? files.valuesIn(source).get(name)?.() : caller?.inputs(name);
    },
  };
}

/** The modules that matter: those that are applied as they are, and those that others call. */
export function modulesAmong(
  { folders, files, sources, callers }: Project,
  matters: (folder: string) => boolean,
): { roots: Root[]; called: Root[] } {
  const owners = sources.map(({ path }) =>
    isVariableFile(path) ? files.ownerOf(path) : posix.dirname(path),
  );
  const modules = [...new Set([...owners, ...callers.map(({ folder }) => folder)])]
    .filter((folder) => folder !== undefined)
    .filter(matters);
  const called = new Set([
    ...modules.flatMap((folder) => calledFrom(folder, folders, matters)),
    ...callers.map(({ folder }) => folder),
  ]);
  const passed = new Set(callers.flatMap((caller) => caller.files ?? []).map(({ path }) => path));
  const withFiles = new Set(
    owners.filter((_, i) => isVariableFile(sources[i].path) && !passed.has(sources[i].path)),
  );
  const isRoot = (folder: string): boolean => !called.has(folder) || withFiles.has(folder);
  const units = callers.filter(({ folder }) => matters(folder));
  return {
    roots: [
      ...modules.filter(isRoot).map((folder) => ({ folder })),
      ...units.map((caller) => ({ folder: caller.folder, caller })),
    ],
    called: modules.filter((folder) => !isRoot(folder)).map((folder) => ({ folder })),
  };
}

/** Text that only looks like a call, as in a comment, must not keep a module from being a root. */
function calledFrom(
  folder: string,
  folders: Folders,
  matters: (folder: string) => boolean,
): string[] {
  return blocksOf(folders, folder, 'module', (source) => folders.callsIn(source).some(matters))
    .flatMap(({ body }) => attributeOf(body, 'source') ?? [])
    .flatMap(({ span }) => calledFolder(folder, textOf(span).replaceAll('"', '')) ?? [])
    .filter((called) => called !== folder);
}
