import { addTo } from '../../collections/grouped.js';
import type { Source } from '../../source/source.js';
import type { Workspace } from '../../source/workspace.js';
import { openFrom } from './files.js';
import {
  BICEP_NAME,
  isBicepParameters,
  isBicepTemplate,
  isParameterText,
  isTemplateText,
  JSON_NAME,
  linksIn,
  rulesOutParameters,
} from './signs.js';

/** Which files deploy which, as far as that bears on what is sought. It is made without parsing. */
export interface Graph {
  /** The templates that may hold what is sought, or deploy one that does. Callers come first. */
  relevant: Set<Source>;
  /** Those of them that no other template deploys. */
  roots: Set<Source>;
  /** The templates that deploy, or lead to, a module that we cannot see. */
  wrappers: Set<Source>;
}

const parameterFiles = new WeakMap<Source, boolean>();

export function isParameterFile(source: Source): boolean {
  const { path, text } = source;
  if (BICEP_NAME.test(path)) return isBicepParameters(path);
  if (!parameterFiles.has(source)) parameterFiles.set(source, isParameterText(text));
  return parameterFiles.get(source) as boolean;
}

export function isTemplateFile({ path, text }: Source): boolean {
  return isBicepTemplate(path) || (JSON_NAME.test(path) && isTemplateText(text));
}

/** The templates beside a parameter file can be huge, and their first lines give them away. */
export function parameterFilesAt(paths: string[], workspace: Workspace): Source[] {
  return opened(paths, workspace, (start) => !rulesOutParameters(start)).filter(isParameterFile);
}

export function opened(
  paths: Iterable<string>,
  workspace: Workspace,
  isWanted?: (start: string) => boolean,
): Source[] {
  return [...paths]
    .filter((path) => BICEP_NAME.test(path) || JSON_NAME.test(path))
    .map((path) => workspace.open(path, JSON_NAME.test(path) ? isWanted : undefined))
    .filter((source) => typeof source !== 'string');
}

const links = new WeakMap<Source, string[]>();

/** What a file deploys: each a file, or why it cannot be had. */
export function targetsOf(source: Source, workspace: Workspace): (Source | string)[] {
  const written = links.get(source) ?? [...new Set(linksIn(source.text))];
  links.set(source, written);
  return written.map((link) => openFrom(source, link, workspace));
}

/**
 * The graph around some templates: all that they deploy, and every checked file that deploys those.
 * `holds` says whether a template may hold what is sought.
 */
export function graphAround(
  templates: Source[],
  workspace: Workspace,
  holds: (template: Source) => boolean,
): Graph {
  const callers = new Map<Source, Source[]>();
  const wrappers = new Set<Source>();
  const reached = new Set<Source>();
  const reach = (starts: Source[]): void => {
    const queue = starts.filter((source) => !reached.has(source) && reached.add(source));
    for (const source of queue) {
      for (const target of targetsOf(source, workspace)) {
        if (typeof target === 'string') {
          wrappers.add(source);
          continue;
        }
        addTo(callers, target, source);
        if (!reached.has(target) && reached.add(target)) queue.push(target);
      }
    }
  };
  reach(templates);
  const relevant = new Set([...reached].filter(holds));

  // The callers in a file's own format are among `templates`. Only Bicep deploys the other format.
  if ([...relevant].some(({ path }) => !BICEP_NAME.test(path))) {
    const bicepFiles = workspace.claimed.filter(isBicepTemplate);
    reach(opened(bicepFiles, workspace));
  }
  for (const set of [relevant, wrappers]) {
    for (const source of set) for (const caller of callers.get(source) ?? []) set.add(caller);
  }
  return {
    relevant: new Set([...relevant].reverse()),
    roots: new Set([...relevant].filter((source) => !callers.has(source))),
    wrappers,
  };
}
