import { evaluate } from '../../evaluator/evaluate.js';
import { newBudget, type Scope, spend } from '../../evaluator/scope.js';
import { asInput, truthOf } from '../../evaluator/values.js';
import { buildRole, nameOf } from '../../roles/build.js';
import { eachCase } from '../../roles/cases.js';
import type { Role, Unresolved } from '../../roles/role.js';
import { type Source, type Span, textOf } from '../../source/source.js';
import type { Workspace } from '../../source/workspace.js';
import { LIMITS } from '../../values/limits.js';
import { type ObjectValue, type Value, viableOptions } from '../../values/value.js';
import { valuesPassedTo } from './arguments.js';
import { openFrom, templateIn } from './files.js';
import { passedRoles, standingRoles } from './fragments.js';
import type { Graph } from './graph.js';
import {
  assignedBy,
  callerOf,
  type Instance,
  instantiate,
  type Run,
  repetitionsOf,
  TOO_DEEP,
} from './instance.js';
import { linksIn, mayHoldRole } from './signs.js';
import type { Module, Resource, RoleResource, Template } from './template.js';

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
  resource?: Resource;
}

export interface Outcome {
  found: DeployedRole[];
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
  const run: Run = { workspace, budget: newBudget(), libraries: new Map(), expectsInputs };
  const walk: Walk = { found: [], visited: new Set(), skipped: false, graph, later: [] };
  const assigned =
    parameterFile && asInput(assignedBy(instantiate(templateIn(parameterFile), run)));
  const caller = assigned && { values: () => assigned, depth: 0 };
  enter(
    instantiate(templateIn(plan.template), run, caller),
    walk,
    parameterFile !== undefined && holdsRole(templateIn(parameterFile)),
  );
  for (const search of walk.later) search();
  for (const { role } of walk.found) role.variant = parameterFile?.path;
  return walk;
}

/** `handed` says whether a caller may have passed in a role, for this template to pass on. */
function enter(instance: Instance, walk: Walk, handed: boolean): void {
  const { template } = instance;
  const holder = template.span.source;
  const searches = handed || holdsRole(template);
  walk.visited.add(template);
  for (const resource of template.resources) {
    const target = resource.kind === 'module' ? targetOf(resource, instance, walk) : undefined;
    const add = (roles: Role[]): void => {
      for (const role of roles) walk.found.push({ role, holder, resource });
    };
    if (resource.kind === 'role') {
      forEachTurn(resource, instance, walk, (scope) =>
        add(eachCase(scope, (inCase) => rolesOf(resource, inCase))),
      );
    } else if (typeof target !== 'object') {
      if (!searches || target === 'unrelated') continue;
      walk.later.push(() => add(passedTo(resource, instance, walk, target === 'unseen')));
    } else if (instance.depth >= LIMITS.moduleDepth) {
      add([unresolvedRole(resource, { span: headOf(resource.span), reason: TOO_DEEP })]);
    } else {
      forEachTurn(resource, instance, walk, (scope) =>
        enter(
          instantiate(target, instance.run, callerOf(resource, scope, instance)),
          walk,
          searches,
        ),
      );
    }
  }
  if (!searches) return;
  walk.later.push(() => {
    for (const role of standingRoles(instance)) walk.found.push({ role, holder });
  });
}

function passedTo(module: Module, instance: Instance, walk: Walk, unseen: boolean): Role[] {
  const scopes = repetitionsOf(module, instance.scope);
  walk.skipped ||= unseen && scopes.length === 0;
  const roles = scopes.flatMap((scope) =>
    spend(scope.budget, 1, module.span)
      ? []
      : passedRoles(module, valuesPassedTo(module, scope), unseen),
  );
  return roles.map((role) => ({ ...role, handedOn: true }));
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

/** Only a template that leads to a role is entered. */
function targetOf(
  module: Module,
  { run }: Instance,
  walk: Walk,
): Template | 'unseen' | 'wrapper' | 'unrelated' {
  const { target, span } = module;
  if (typeof target === 'string') {
    const source = openFrom(span.source, target, run.workspace);
    if (typeof source === 'string') return 'unseen';
    if (walk.graph.relevant.has(source)) return templateIn(source);
    return walk.graph.wrappers.has(source) ? 'wrapper' : 'unrelated';
  }
  return holdsRole(target) || signsOf(target).links ? target : 'unrelated';
}

function forEachTurn(
  resource: Resource,
  instance: Instance,
  walk: Walk,
  visit: (scope: Scope) => void,
): void {
  const { condition, loop, span } = resource;
  const scopes = repetitionsOf(resource, instance.scope);
  walk.skipped ||= scopes.length === 0;
  for (const [index, scope] of scopes.entries()) {
    const stop = spend(scope.budget, STEPS_PER_RESOURCE, span);
    // Past the limit, a role that is written out is still read once.
    if (stop && (resource.kind === 'module' || (loop && index > 0))) {
      const role = unresolvedRole(resource, { span: headOf(span), reason: stop.reason });
      walk.found.push({ role, holder: span.source, resource });
      return;
    }
    if (!condition || truthOf(evaluate(condition, scope)) !== false) visit(scope);
  }
}

function rolesOf(resource: RoleResource, scope: Scope): Role[] {
  const { span } = resource;
  return viableOptions(evaluate(resource.properties, scope)).flatMap((option) => {
    if (option.kind === 'object') {
      return [buildRole(option, { origin: 'resource', span, label: labelOf(option, resource) })];
    }
    if (option.kind !== 'unknown') return [];
    return [
      unresolvedRole(resource, { span: option.span, reason: option.reason, input: option.input }),
    ];
  });
}

/** The known part of a name tells the turns of a loop apart. */
function labelOf(properties: ObjectValue, { label }: RoleResource): string {
  const name: Value | undefined = viableOptions(nameOf(properties))[0];
  const pieces = name?.kind === 'unknown' ? (name.pieces ?? []) : [];
  const known = pieces.map((piece) => (piece.kind === 'string' ? piece.value : '\u2026')).join('');
  return /\p{L}/u.test(known) ? known : label;
}

function unresolvedRole({ label, span }: Resource, gap: Unresolved): Role {
  return { name: label, span, origin: 'resource', builtIn: false, blocks: [], unresolved: [gap] };
}

/** The first line of a declaration. */
function headOf(span: Span): Span {
  return { ...span, end: span.start + textOf(span).search(/[\r\n]|$/) };
}
