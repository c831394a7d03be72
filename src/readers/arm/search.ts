import { cached, once } from '../../caching/cached.js';
import { type Source, textOf } from '../../source/source.js';
import type { Workspace } from '../../source/workspace.js';
import { openFrom } from './files.js';
import { type Graph, graphAround, isParameterFile, opened } from './graph.js';
import type { Instance } from './model.js';
import { parameterFilesOf, templatesNamedBy } from './parameter-files.js';
import { isBicepTemplate, linksIn, type Signs } from './signs.js';
import type { Module, Template } from './template.js';
import { Tracer } from './trace.js';

/** The files and values that can lead to what is sought. Nothing else is evaluated. */
export interface Search extends Graph {
  /** The parameter files of each template that is worth deploying. */
  filesOf(): Map<Source, Source[]>;
  tracer: Tracer;
  isRelevantNested(template: Template): boolean;
}

export const ANYTHING: Signs = { inTemplate: () => true, inData: () => true };

export function searchOf(sources: Source[], signs: Signs, workspace: Workspace): Search {
  // A checked template in the other format is walked by that format's reading.
  const templates = sources.flatMap((source) =>
    isParameterFile(source)
      ? (templatesNamedBy(source, workspace) ?? []).filter(({ path }) => !workspace.isChecked(path))
      : [source],
  );
  const graph = graphAround(templates, workspace, ({ text }) => signs.inTemplate(text));
  const starts = (): Set<Source> =>
    new Set([...graph.relevant, ...givenWrappers(graph, signs, workspace)]);
  return {
    ...graph,
    filesOf: once(() => parameterFilesOf(starts(), workspace)),
    tracer: new Tracer(signs.inData, workspace),
    isRelevantNested: cached(({ span }: Template) => {
      const text = textOf(span);
      return signs.inTemplate(text) || linksIn(text).length > 0;
    }),
  };
}

/** The templates that may pass on what a parameter file gives them, though they show no sign of it. */
function givenWrappers({ wrappers }: Graph, signs: Signs, workspace: Workspace): Source[] {
  const paths = wrappers.size > 0 ? workspace.claimed.filter((path) => !isBicepTemplate(path)) : [];
  return opened(paths, workspace)
    .filter((file) => isParameterFile(file) && signs.inTemplate(file.text))
    .flatMap((file) => templatesNamedBy(file, workspace) ?? [])
    .filter((template) => wrappers.has(template));
}

/** Whether a module's template is to be walked, or is out of reach and may be given what is sought. */
export function reachOf(
  module: Module,
  instance: Instance,
  search: Search,
): 'entered' | 'unseen' | undefined {
  const { target, span } = module;
  if (typeof target !== 'string') return search.isRelevantNested(target) ? 'entered' : undefined;
  const source = openFrom(span.source, target, instance.run.workspace);
  if (typeof source !== 'string' && search.relevant.has(source)) return 'entered';
  if (typeof source !== 'string' && !search.wrappers.has(source)) return undefined;
  if (!search.tracer.reachesInputs(module, instance)) return undefined;
  return typeof source === 'string' ? 'unseen' : 'entered';
}
