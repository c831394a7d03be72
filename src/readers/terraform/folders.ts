import { posix } from 'node:path';
import { cached } from '../../caching/cached.js';
import type { Source } from '../../source/source.js';
import type { Workspace } from '../../source/workspace.js';
import { mayBearOnAccess, mayNameList, mayQuotePattern, seemsToDeclareRole } from '../signs.js';
import {
  CONFIGURATION,
  isConfiguration,
  isJsonSyntax,
  isVariableFile,
  moduleFiles,
} from './module-files.js';
import type { File } from './syntax/body.js';
import { parseJsonSyntax } from './syntax/json.js';
import { parseNative } from './syntax/native.js';

const AZAPI_ROLE = /roleDefinitions@|\broleName\b/i;
const LOCAL_SOURCE = /\bsource"?\s*[=:]\s*"(\.\.?(?:[\\/][^"\n]*)?)"/g;
/** A provider's source has two parts, and a module's more. */
const REMOTE_SOURCE = /\b(?<!# ?)source"?\s*[=:]\s*"(?!\.)[^"\n/]*\/[^"\n/]*[/.]/;
const DECODES = /(json|yaml|csv)decode\s*\(/;
const HANDS_ON = /local-exec|"local_file"|_manifest"|\btype\s*=\s*(var|each)\./;
/** Other clouds have `actions` too. */
const AZURE = /Microsoft\.|azure|"\*\/|data_?actions|assignable_?scopes/i;
/** An escaped letter in JSON could spell any name. */
const ESCAPED_LETTER = /\\u00[4-7]/;

/** With these, a part of a role may be in another module or in a data file. */
const LEADS_ELSEWHERE = /azapi_|"\.|\\u00|decode/;

/** The modules of a run. Scanning their text, which is cheap, decides what is worth parsing. */
export interface Folders {
  workspace: Workspace;
  /** A module's files, with those that override others last. */
  sourcesIn(folder: string): Source[];
  parse(source: Source): File;
  /** Keeps what was looked up in a module's files, for its other instances. */
  remembered<T>(key: string, lookUp: () => T): T;
  /** The folders that a file seems to call as modules. */
  callsIn(source: Source): string[];
  /** Whether a module, or one that it calls, may declare a role. */
  leadsToRole(folder: string): boolean;
  /** Whether a module, or one that it calls, may hand its inputs to what cannot be followed. */
  leadsOutside(folder: string): boolean;
  /** Whether a module, or one that it calls, calls a module out of reach. */
  leadsToRemote(folder: string): boolean;
  /** Whether a module may have a key that is named like a role's list. */
  namesLists(folder: string): boolean;
  /** Makes a test of whether a module, or one that it calls, passes another. */
  reaching(passes: (folder: string) => boolean): (folder: string) => boolean;
  /** Whether a module may spell out a role as data. */
  hasRoleData(folder: string): boolean;
}

export function mentions(source: Source, word: string): boolean {
  return source.text.includes(word) || hasEscapedLetter(source);
}

function hasEscapedLetter({ text, path }: Source): boolean {
  return isJsonSyntax(path) && ESCAPED_LETTER.test(text);
}

export function declaresRole(text: string): boolean {
  return seemsToDeclareRole(text) || (text.includes('azapi_') && AZAPI_ROLE.test(text));
}

/** Leaves out each module that neither bears on access itself, nor may get what does from elsewhere. */
export function withoutQuietModules(checked: Source[], disk: Workspace): Source[] {
  const paths = new Set(checked.map(({ path }) => path));
  const loud = new Set(
    checked
      .filter(({ text }) => LEADS_ELSEWHERE.test(text) || mayBearOnAccess(text))
      .map(({ path }) => posix.dirname(path)),
  );
  const isQuiet = cached(
    (folder: string) =>
      !loud.has(folder) && disk.list(folder, CONFIGURATION).every((path) => paths.has(path)),
  );
  return checked.filter(({ path }) => !isConfiguration(path) || !isQuiet(posix.dirname(path)));
}

/** Undefined for a module from a registry or another repository. */
export function calledFolder(caller: string, source: string): string | undefined {
  if (!/^\.\.?([\\/]|$)/.test(source)) return undefined;
  return posix.join(caller, source.replaceAll('\\', '/')).replace(/\/$/, '');
}

export function foldersOf(checked: Source[], disk: Workspace): Folders {
  const workspace = withCache(disk);
  const sourcesIn = moduleFiles(checked, workspace);
  const callsIn = cached(({ text, path }: Source) =>
    [...text.matchAll(LOCAL_SOURCE)].flatMap(
      ([, to]) => calledFolder(posix.dirname(path), to) ?? [],
    ),
  );
  const declares = cached((folder: string) => mayDeclareRole(sourcesIn(folder)));
  const reaching = (passes: (folder: string) => boolean): ((folder: string) => boolean) =>
    cached((folder) => {
      const reached = new Set([folder]);
      for (const each of reached) {
        if (passes(each)) return true;
        for (const called of sourcesIn(each).flatMap(callsIn)) reached.add(called);
      }
      return false;
    });
  const says = (folder: string, words: RegExp): boolean =>
    sourcesIn(folder).some(({ text }) => words.test(text));
  const leadsToRemote = reaching((folder) => says(folder, REMOTE_SOURCE));
  const leadsOutside = reaching((folder) => says(folder, REMOTE_SOURCE) || says(folder, HANDS_ON));
  const namesLists = cached(
    (folder: string) =>
      sourcesIn(folder).some(({ text }) => mayNameList(text)) && says(folder, AZURE),
  );
  const results = new Map<string, unknown>();
  return {
    workspace,
    remembered<T>(key: string, lookUp: () => T): T {
      if (!results.has(key)) results.set(key, lookUp());
      return results.get(key) as T;
    },
    sourcesIn,
    callsIn,
    parse: cached(parseFile),
    leadsToRole: reaching(declares),
    leadsOutside,
    reaching,
    leadsToRemote,
    namesLists,
    hasRoleData: cached((folder) => {
      if (namesLists(folder)) return true;
      if (!leadsToRemote(folder)) return false;
      const decodes = says(folder, DECODES) && says(folder, AZURE);
      return decodes || sourcesIn(folder).some(({ text }) => mayQuotePattern(text));
    }),
  };
}

function withCache(disk: Workspace): Workspace {
  const filesIn = cached((folder: string) => disk.list(folder));
  return {
    ...disk,
    open: cached((path) => disk.open(path)),
    list: (folder, names) => (names ? disk.list(folder, names) : filesIn(folder)),
    folders: cached((folder) => disk.folders(folder)),
  };
}

function parseFile(source: Source): File {
  const { path } = source;
  return isJsonSyntax(path) ? parseJsonSyntax(source, !isVariableFile(path)) : parseNative(source);
}

/** An AzAPI resource and the body that makes it a role may be in different files of a module. */
function mayDeclareRole(sources: Source[]): boolean {
  const some = (pattern: RegExp): boolean => sources.some(({ text }) => pattern.test(text));
  return (
    sources.some((source) => hasEscapedLetter(source) || seemsToDeclareRole(source.text)) ||
    (some(/azapi_/) && some(AZAPI_ROLE))
  );
}
