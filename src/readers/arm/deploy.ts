import { newBudget, spend } from '../../evaluator/scope.js';
import { asInput } from '../../evaluator/values.js';
import type { Resource } from '../../resources/resource.js';
import { rolesInArm, unresolvedRole } from '../../roles/from-arm.js';
import { ROLE_TYPE } from '../../roles/look-alikes.js';
import type { Role } from '../../roles/role.js';
import { type Source, type Span, textOf } from '../../source/source.js';
import type { Workspace } from '../../source/workspace.js';
import { LIMITS } from '../../values/limits.js';
import { valuesPassedTo } from './arguments.js';
import { openFrom, templateIn } from './files.js';
import { passedRoles, standingRoles } from './fragments.js';
import type { Graph } from './graph.js';
import {
  assignedBy,
  type Instance,
  instantiate,
  type Run,
  TOO_DEEP,
  type Turn,
  turnsIn,
} from './instance.js';
import { listCallsIn } from './list-calls.js';
import { linksIn, mayHoldRole } from './signs.js';
import type { Declared, Module, ResourceDeclaration, Template } from './template.js';

/** A deployment to think through. */
export interface Plan {
  template: Source;
  parameterFile?: Source;
  expectsInputs?: boolean;
}

export interface DeployedRole {
  role: Role;
  /** The file that declares it, passes it on, or has it standing in a variable. */
  holder: Source;
  /** Unset for a role that merely stands in a variable or a parameter. */
  declaration?: ResourceDeclaration | Module;
}

export interface Outcome {
  resources: Resource[];
  roles: DeployedRole[];
  /** The templates that the deployment reached. */
  visited: Set<Template>;
  /** Whether a loop had no turns, so that its body went unread. */
  skipped: boolean;
}

interface Walk extends Outcome {
  graph: Graph;
  /** Done last, so that a search for fragments cannot use up the budget of a definition. */
  later: (() => void)[];
}

/** Azure allows 800 resources in a template. At this price, a reading ends at 10,000. */
const STEPS_PER_RESOURCE = 100;

export function deploy(plan: Plan, graph: Graph, workspace: Workspace): Outcome {
  const { parameterFile, expectsInputs } = plan;
  const run: Run = {
    workspace,
    budget: newBudget(),
    libraries: new Map(),
    expectsInputs,
    variant: parameterFile?.path,
  };
  const walk: Walk = {
    resources: [],
    roles: [],
    visited: new Set(),
    skipped: false,
    graph,
    later: [],
  };
  const assigned =
    parameterFile && asInput(assignedBy(instantiate(templateIn(parameterFile), run)));
  const caller = assigned && { values: () => assigned };
  enter(
    instantiate(templateIn(plan.template), run, caller),
    walk,
    parameterFile !== undefined && holdsRole(templateIn(parameterFile)),
  );
  for (const search of walk.later) search();
  for (const { role } of walk.roles) role.variant = run.variant;
  return walk;
}

/** `handed` says whether a caller may have passed in a role, for this template to pass on. */
function enter(instance: Instance, walk: Walk, handed: boolean): void {
  const { template } = instance;
  const holder = template.span.source;
  const searches = handed || holdsRole(template);
  walk.visited.add(template);
  for (const declaration of template.resources) {
    if (declaration.kind === 'module') enterModule(declaration, instance, walk, searches);
    else if (walk.graph.everything || isDefinition(declaration)) {
      forEachTurn(declaration, instance, walk, ({ resource }) => {
        for (const role of rolesInArm(resource)) walk.roles.push({ role, holder, declaration });
      });
    }
  }
  if (walk.graph.everything) addListCalls(instance, walk);
  if (!searches) return;
  walk.later.push(() => {
    for (const role of standingRoles(instance)) walk.roles.push({ role, holder });
  });
}

export function isDefinition(declaration: ResourceDeclaration | Module | undefined): boolean {
  if (declaration?.kind !== 'resource') return false;
  return !declaration.existing && ROLE_TYPE.test(declaration.type);
}

function enterModule(module: Module, instance: Instance, walk: Walk, searches: boolean): void {
  const target = targetOf(module, instance, walk);
  if (target === 'entered') {
    if (instance.depth >= LIMITS.moduleDepth) stopAt(module, TOO_DEEP, walk);
    else
      forEachTurn(module, instance, walk, (turn) =>
        enter(turn.inner() as Instance, walk, searches),
      );
    return;
  }
  if (walk.graph.everything) forEachTurn(module, instance, walk, () => {});
  if (!searches || target === 'unrelated') return;
  walk.later.push(() => {
    for (const role of passedTo(module, instance, walk, target === 'unseen')) {
      walk.roles.push({ role, holder: module.span.source, declaration: module });
    }
  });
}

function passedTo(module: Module, instance: Instance, walk: Walk, unseen: boolean): Role[] {
  const turns = turnsIn(module, instance);
  walk.skipped ||= unseen && turns.length === 0;
  const roles = turns.flatMap(({ scope }) =>
    spend(scope.budget, 1, module.span)
      ? []
      : passedRoles(module, valuesPassedTo(module, scope), unseen),
  );
  return roles.map((role) => ({ ...role, handedOn: true }));
}

/** The calls outside any resource. */
function addListCalls({ template, scope, address }: Instance, walk: Walk): void {
  const named = [...template.names.values()].flatMap((declaration) => {
    if (declaration.kind === 'variable') return [declaration.value];
    return (declaration.kind === 'parameter' && declaration.defaultValue) || [];
  });
  for (const expression of [...named, ...template.outputs.values()]) {
    for (const call of listCallsIn(expression, scope, address)) walk.resources.push(call);
  }
}

const signs = new WeakMap<Template, { holds: boolean; links: boolean }>();

function signsOf(template: Template): { holds: boolean; links: boolean } {
  const text = textOf(template.span);
  const known = signs.get(template) ?? {
    holds: mayHoldRole(text),
    links: linksIn(text).length > 0,
  };
  signs.set(template, known);
  return known;
}

function holdsRole(template: Template): boolean {
  return signsOf(template).holds;
}

/** Only a template that leads to something of interest is entered. */
function targetOf(
  module: Module,
  { run }: Instance,
  { graph }: Walk,
): 'entered' | 'unseen' | 'wrapper' | 'unrelated' {
  const { target, span } = module;
  if (typeof target === 'string') {
    const source = openFrom(span.source, target, run.workspace);
    if (typeof source === 'string') return 'unseen';
    if (graph.relevant.has(source)) return 'entered';
    return graph.wrappers.has(source) ? 'wrapper' : 'unrelated';
  }
  return graph.everything || holdsRole(target) || signsOf(target).links ? 'entered' : 'unrelated';
}

/** Yields the resource of each turn that may be deployed, and visits that turn. */
function forEachTurn(
  declaration: ResourceDeclaration | Module,
  instance: Instance,
  walk: Walk,
  visit: (turn: Turn) => void,
): void {
  const { loop, span } = declaration;
  const turns = turnsIn(declaration, instance);
  walk.skipped ||= turns.length === 0;
  for (const [index, turn] of turns.entries()) {
    const stop = spend(turn.scope.budget, STEPS_PER_RESOURCE, span);
    // Past the limit, a resource that is written out is still read once.
    if (stop && (declaration.kind === 'module' || (loop && index > 0))) {
      stopAt(declaration, stop.reason, walk);
      return;
    }
    if (turn.deploys() === false) continue;
    const { resource, scope } = turn;
    walk.resources.push(resource);
    if (walk.graph.everything) {
      const holder = declaration.kind === 'module' ? declaration.values() : declaration.body();
      for (const call of listCallsIn(holder, scope, resource.address)) walk.resources.push(call);
    }
    visit(turn);
  }
}

function stopAt(declaration: ResourceDeclaration | Module, reason: string, walk: Walk): void {
  const role = unresolvedRole(declaration, { span: headOf(declaration), reason });
  walk.roles.push({ role, holder: declaration.span.source, declaration });
}

/** The first line of a declaration. */
function headOf({ span }: Declared): Span {
  return { ...span, end: span.start + textOf(span).search(/[\r\n]|$/) };
}
