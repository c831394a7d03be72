import { consumedBy } from '../../roles/consumed-fragments.js';
import { grantsOf, patternKey, patternsOf } from '../../roles/role.js';
import type { Source } from '../../source/source.js';
import type { Workspace } from '../../source/workspace.js';
import { type DeployedRole, deploy } from './deploy.js';
import { templateIn } from './files.js';
import { assignedRoles } from './fragments.js';
import { EMPTY_INPUT } from './instance.js';
import { templatesNamedBy } from './parameter-files.js';
import type { Search } from './search.js';
import { isDefinition, type Template } from './template.js';
import { type Plan, start } from './walk.js';

/** The roles of each deployment, and those that merely stand in these parameter files. */
export function gatherRoles(
  search: Search,
  parameterFiles: Source[],
  workspace: Workspace,
): DeployedRole[] {
  const standing = parameterFiles.flatMap((file) => standingIn(file, workspace));
  return withoutConsumed([...deployAll(search, workspace), ...standing]);
}

function deployAll(search: Search, workspace: Workspace): DeployedRole[] {
  const visited = new Set<Template>();
  const run = (plan: Plan): DeployedRole[] => {
    const outcome = deploy(plan, search, workspace);
    for (const template of outcome.visited) visited.add(template);
    if (!outcome.skipped || plan.expectsInputs) return outcome.roles;
    // A loop over an input that is empty by default may still spell out grants.
    const supposed = deploy({ ...plan, expectsInputs: true }, search, workspace).roles;
    return [
      ...outcome.roles,
      ...withOtherGrants(supposed, outcome.roles).map(withOneExpectedInput),
    ];
  };
  const { roots, filesOf } = search;
  let found = [...filesOf()].flatMap(([template, files]) => {
    const variants = files.flatMap((parameterFile) => run({ template, parameterFile }));
    if (!roots.has(template)) return variants;
    const defaults = run({ template });
    // Whoever deploys without a parameter file gets the defaults that every file overrides.
    return files.length === 0 ? defaults : [...variants, ...withOtherGrants(defaults, variants)];
  });
  // A template that no caller deploys with today's inputs is read on its own.
  for (const template of search.relevant) {
    if (!visited.has(templateIn(template))) found = found.concat(run({ template }));
  }
  return withExpectedInputs(found, search, run);
}

/** A definition that grants nothing in any reading is read again, with its empty defaults as inputs. */
function withExpectedInputs(
  found: DeployedRole[],
  search: Search,
  run: (plan: Plan) => DeployedRole[],
): DeployedRole[] {
  const hasContent = ({ role }: DeployedRole): boolean =>
    grantsOf(role).length + role.unresolved.length > 0;
  const filled = new Set(found.filter(hasContent).map(({ declaration }) => declaration));
  const waits = (declaration: DeployedRole['declaration']): boolean =>
    isDefinition(declaration) && !filled.has(declaration);
  const holdsWaiting = ({ resources }: Template): boolean =>
    resources.some((r) =>
      r.kind === 'module' && typeof r.target !== 'string' ? holdsWaiting(r.target) : waits(r),
    );
  const expecting = [...search.relevant]
    .filter((source) => holdsWaiting(templateIn(source)))
    .flatMap((template) =>
      run({ template, expectsInputs: true }).filter(({ holder }) => holder === template),
    )
    .filter((each) => waits(each.declaration) && hasContent(each))
    .map(withOneExpectedInput);
  const replaced = new Set(expecting.map(({ declaration }) => declaration));
  return [...found.filter(({ declaration }) => !replaced.has(declaration)), ...expecting];
}

/** It is enough to say that `actions` is an input, without saying so of the other three lists. */
function withOneExpectedInput(found: DeployedRole): DeployedRole {
  const { role } = found;
  const unresolved = role.unresolved.filter(
    ({ reason, list = 'actions' }) => !reason.endsWith(EMPTY_INPUT) || list === 'actions',
  );
  const enough = unresolved.length + grantsOf(role).length > 0;
  return enough ? { ...found, role: { ...role, unresolved } } : found;
}

function standingIn(file: Source, workspace: Workspace): DeployedRole[] {
  const instance = start({ template: file }, workspace);
  const unseen = !templatesNamedBy(file, workspace)?.length;
  return assignedRoles(instance, unseen).map((role) => ({ role, holder: file }));
}

/** Drops each fragment that went into a definition, or into a fragment that was passed on. */
function withoutConsumed(found: DeployedRole[]): DeployedRole[] {
  const defined = found.filter(({ role }) => role.origin !== 'fragment');
  const fragments = found.filter(({ role }) => role.origin === 'fragment');
  const passed = fragments.filter(({ declaration }) => declaration);
  const isConsumed = consumedBy(defined.map(({ role }) => role));
  const used = [
    ...defined,
    ...passed.filter(({ role }) => grantsOf(role).length === 0 || !isConsumed(role)),
  ];
  const seen = new Set<string>();
  const standing = withOtherGrants(
    fragments.filter(({ declaration }) => !declaration),
    used,
  ).filter(({ role }) => {
    const key = patternsOf(role).map(patternKey).join('\n');
    return !seen.has(key) && seen.add(key);
  });
  return [...used, ...standing];
}

/** Those with a grant that none of the others has. */
function withOtherGrants(candidates: DeployedRole[], others: DeployedRole[]): DeployedRole[] {
  const covered = new Set(others.flatMap(({ role }) => grantsOf(role).map(patternKey)));
  return candidates.filter(({ role }) =>
    grantsOf(role).some((grant) => !covered.has(patternKey(grant))),
  );
}
