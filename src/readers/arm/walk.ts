import { newBudget, spend } from '../../evaluator/scope.js';
import { asInput } from '../../evaluator/values.js';
import type { Source, Span } from '../../source/source.js';
import { firstLineOf } from '../../source/source.js';
import type { Workspace } from '../../source/workspace.js';
import { LIMITS } from '../../values/limits.js';
import { templateIn } from './files.js';
import { assignedBy, instantiate, TOO_DEEP } from './instance.js';
import type { Instance, Run, Turn } from './model.js';
import type { Deployable } from './template.js';

/** A template to read, with the inputs to read it with. */
export interface Plan extends Pick<Run, 'expectsInputs' | 'settings'> {
  template: Source;
  parameterFile?: Source;
}

/** Says which declarations a walk follows, and is told what it finds there. */
export interface Visitor {
  /** Each template on the way, before its resources. */
  template(instance: Instance): void;
  /** The turns to take. Without any, the declaration is passed over. */
  turns(declaration: Deployable, instance: Instance): Turn[];
  /** Each turn that may be deployed. A module's template is walked next. */
  turn(turn: Turn, declaration: Deployable, instance: Instance): void;
  /** The rest of a declaration goes unread. `reason` is a clause. */
  limit(declaration: Deployable, gap: { span: Span; reason: string }, instance: Instance): void;
}

/** Azure allows 800 resources in a template. At this price, a reading ends at 10,000. */
const STEPS_PER_RESOURCE = 100;

/** The first template of a deployment, with the values of its parameter file. */
export function start(plan: Plan, workspace: Workspace): Instance {
  const { template, parameterFile, ...how } = plan;
  const run: Run = { ...how, workspace, budget: newBudget(), libraries: new Map(), parameterFile };
  const assigned =
    parameterFile && asInput(assignedBy(instantiate(templateIn(parameterFile), run)));
  return instantiate(templateIn(template), run, assigned && { values: () => assigned });
}

export function walk(instance: Instance, visitor: Visitor): void {
  visitor.template(instance);
  for (const declaration of instance.template.resources) {
    walkTurns(visitor.turns(declaration, instance), declaration, instance, visitor);
  }
}

export function walkTurns(
  turns: Turn[],
  declaration: Deployable,
  instance: Instance,
  visitor: Visitor,
): void {
  const { kind, loop, span } = declaration;
  const stopFor = (reason: string): void =>
    visitor.limit(declaration, { span: firstLineOf(span), reason }, instance);
  for (const [index, turn] of turns.entries()) {
    const stop = spend(turn.scope.budget, STEPS_PER_RESOURCE, span);
    // Past the limit, a resource that is written out is still read once.
    if (stop && (kind === 'module' || (loop && index > 0))) return void stopFor(stop.reason);
    if (turn.deploys() === false) continue;
    if (
      turn.resource.kind === 'deployed' &&
      kind === 'module' &&
      instance.depth >= LIMITS.moduleDepth
    ) {
      return void stopFor(TOO_DEEP);
    }
    visitor.turn(turn, declaration, instance);
    const inner = turn.inner();
    if (typeof inner !== 'string') walk(inner, visitor);
  }
}
