import type { Source } from '../../source/source.js';
import type { Workspace } from '../../source/workspace.js';
import type { Interest } from '../format.js';
import { openFrom } from './files.js';
import {
  BICEP_NAME,
  isParameterText,
  isTemplateText,
  JSON_NAME,
  linksIn,
  mayHoldRole,
} from './signs.js';

/** Which files deploy which, as far as that bears on a role. It is made without parsing. */
export interface Graph {
  /** Whether each resource is of interest, so that every template is relevant. */
  everything: boolean;
  /** The templates that may hold a role, or deploy one that does. Callers come first. */
  relevant: Set<Source>;
  /** Those of them that no other template deploys. */
  roots: Source[];
  /** The templates that deploy, or lead to, a module that we cannot see. */
  wrappers: Set<Source>;
}

export function isParameterFile({ path, text }: Source): boolean {
  return /\.bicepparam$/i.test(path) || (!BICEP_NAME.test(path) && isParameterText(text));
}

export function isTemplateFile({ path, text }: Source): boolean {
  return /\.bicep$/i.test(path) || (JSON_NAME.test(path) && isTemplateText(text));
}

export function opened(paths: Iterable<string>, workspace: Workspace): Source[] {
  return [...paths]
    .filter((path) => BICEP_NAME.test(path) || JSON_NAME.test(path))
    .map((path) => workspace.open(path))
    .filter((source) => typeof source !== 'string');
}

/** The graph around some templates: all that they deploy, and every checked file that deploys those. */
export function graphAround(templates: Source[], workspace: Workspace, interest: Interest): Graph {
  const everything = interest === 'everything';
  const callers = new Map<Source, Source[]>();
  const wrappers = new Set<Source>();
  const reached = new Set<Source>();
  const reach = (starts: Source[]): void => {
    const queue = starts.filter((source) => !reached.has(source) && reached.add(source));
    for (const source of queue) {
      for (const link of new Set(linksIn(source.text))) {
        const target = openFrom(source, link, workspace);
        if (typeof target === 'string') {
          wrappers.add(source);
          continue;
        }
        if (!callers.get(target)?.push(source)) callers.set(target, [source]);
        if (!reached.has(target) && reached.add(target)) queue.push(target);
      }
    }
  };
  reach(templates);
  const relevant = new Set([...reached].filter(({ text }) => everything || mayHoldRole(text)));
  if (relevant.size === 0) return { everything, relevant, roots: [], wrappers };

  // The callers in a file's own format are among `templates`. Only Bicep deploys the other format.
  if ([...relevant].some(({ path }) => !BICEP_NAME.test(path))) {
    const bicepFiles = workspace.claimed.filter((path) => /\.bicep$/i.test(path));
    reach(opened(bicepFiles, workspace));
  }
  for (const set of [relevant, wrappers]) {
    for (const source of set) for (const caller of callers.get(source) ?? []) set.add(caller);
  }
  return {
    everything,
    relevant: new Set([...relevant].reverse()),
    roots: [...relevant].filter((source) => !callers.has(source)),
    wrappers,
  };
}
