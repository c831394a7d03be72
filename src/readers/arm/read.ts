import type { Resource } from '../../resources/resource.js';
import { distinctRoles } from '../../roles/distinct.js';
import type { Reading, Role, Unreadable } from '../../roles/role.js';
import type { Source } from '../../source/source.js';
import type { Workspace } from '../../source/workspace.js';
import type { Interest } from '../format.js';
import { assignsNoMore, bicepSourcesOf, definesNoRole, literalComparer } from './compiled.js';
import { templateIn } from './files.js';
import { isParameterFile, isTemplateFile } from './graph.js';
import { templatesNamedBy } from './parameter-files.js';
import { gatherResources, resourcesByDefault } from './read-resources.js';
import { gatherRoles } from './read-roles.js';
import { ANYTHING, type Search, searchOf } from './search.js';
import { ASSIGNMENT_SIGNS, namesOperation, ROLE_SIGNS } from './signs.js';
import type { Template } from './template.js';

/** Reads Bicep files, ARM templates and the parameter files of both. */
export function readTemplates(
  sources: Source[],
  workspace: Workspace,
  interest: Interest,
): Reading {
  const holding = (interest === 'resources' ? [] : sources)
    .filter(isParameterFile)
    .filter(({ text }) => ROLE_SIGNS.inTemplate(text) || namesOperation(text));
  // Whichever format it is in, only its template shows which of a file's data went into a role.
  const consumers = holding.flatMap((file) => templatesNamedBy(file, workspace) ?? []);
  const { forRoles, forResources } = searchesFor(interest, sources, consumers, workspace);

  // A template can be deployed from the other format. Its own format's reading reports it.
  const own = new Set(sources);
  const isOurs = (source: Source): boolean => own.has(source) || !workspace.isChecked(source.path);
  const isReadAsData = ({ origin, span: { source } }: Role): boolean =>
    origin === 'fragment' && !isOurs(source) && !isTemplateFile(source) && !isParameterFile(source);
  const roles = (forRoles ? gatherRoles(forRoles, holding, workspace) : []).filter(
    ({ role, holder }) => isOurs(holder) && !isReadAsData(role),
  );
  const { resources, unreadable } = gatherResources(forResources, interest, workspace);
  const parsed = new Set([...filesIn(forRoles), ...filesIn(forResources), ...holding]);
  const errorsIn = (template: Template): Unreadable[] =>
    interest === 'access' ? template.unreadable : [...template.unreadable, ...template.otherErrors];
  return {
    roles: distinctRoles(roles.map(({ role }) => role)),
    resources: resources.filter(({ span }) => isOurs(span.source)),
    unreadable: [
      ...[...parsed].flatMap((source) => errorsIn(templateIn(source))),
      ...unreadable,
    ].filter(({ span }) => isOurs(span.source)),
  };
}

function searchesFor(
  interest: Interest,
  sources: Source[],
  consumers: Source[],
  workspace: Workspace,
): { forRoles?: Search; forResources: Search } {
  if (interest !== 'access') {
    const all = searchOf([...sources, ...consumers], ANYTHING, workspace);
    return { forRoles: interest === 'everything' ? all : undefined, forResources: all };
  }
  const compiled = bicepSourcesOf(sources, workspace);
  const mayDefine = sources.filter((source) => !compiled.has(source) || !definesNoRole(source));
  const mayAssign = withoutRestated(sources, compiled, workspace);
  return {
    forRoles: searchOf([...mayDefine, ...consumers], ROLE_SIGNS, workspace),
    forResources: searchOf(mayAssign, ASSIGNMENT_SIGNS, workspace),
  };
}

/** Leaves out each compiled template whose Bicep source shows its assignments, with its parameter files. */
function withoutRestated(
  sources: Source[],
  compiled: Map<Source, Source>,
  workspace: Workspace,
): Source[] {
  const hasSameLiterals = literalComparer(workspace);
  const doubtful = [...compiled].filter(
    ([template, bicep]) =>
      ASSIGNMENT_SIGNS.inTemplate(template.text) && !hasSameLiterals(template, bicep),
  );
  const restated = new Set(compiled.keys());
  const search = searchOf(doubtful.flat(), ASSIGNMENT_SIGNS, workspace);
  for (const [template, bicep] of doubtful) {
    const ours = resourcesByDefault(template, search, workspace);
    const theirs = (): Resource[] => resourcesByDefault(bicep, search, workspace) ?? [];
    if (!ours || !assignsNoMore(ours, theirs)) restated.delete(template);
  }
  // A parameter file that is only for the compiled template keeps it in the search.
  const isShared = (file: Source): boolean => {
    const named = templatesNamedBy(file, workspace) ?? [];
    return named.some((each) => restated.has(each) && named.includes(compiled.get(each) as Source));
  };
  return sources.filter(
    (source) => !restated.has(source) && !(isParameterFile(source) && isShared(source)),
  );
}

function filesIn(search: Search | undefined): Source[] {
  return [...(search?.filesOf() ?? [])].flatMap(([template, files]) => [template, ...files]);
}
