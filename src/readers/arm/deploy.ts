import { spend } from '../../evaluator/scope.js';
import { unresolvedRole } from '../../roles/build.js';
import { rolesInArm } from '../../roles/from-arm.js';
import type { Role } from '../../roles/role.js';
import type { Source } from '../../source/source.js';
import type { Workspace } from '../../source/workspace.js';
import { valuesPassedTo } from './arguments.js';
import { passedRoles, standingRoles } from './fragments.js';
import type { Instance } from './model.js';
import { reachOf, type Search } from './search.js';
import { type Deployable, isDefinition, type Module, type Template } from './template.js';
import { turnsIn } from './turns.js';
import { type Plan, start, walk } from './walk.js';

export interface DeployedRole {
  role: Role;
  /** The file that declares it, passes it on, or has it standing in a variable. */
  holder: Source;
  /** Unset for a role that merely stands in a variable or a parameter. */
  declaration?: Deployable;
}

interface Outcome {
  roles: DeployedRole[];
  /** The templates that the deployment reached. */
  visited: Set<Template>;
  /** Whether a loop had no turns, so that its body went unread. */
  skipped: boolean;
}

/** Parameters that hold no pattern, but are needed to name a role or tell it from a look-alike. */
const ABOUT_ROLE =
  /^((role|roleDefinition|display|service)?name|description|type|isCustom|effect|condition)$/i;

/** The roles of one deployment: those that it defines, passes on, or merely holds. */
export function deploy(plan: Plan, search: Search, workspace: Workspace): Outcome {
  const outcome: Outcome = { roles: [], visited: new Set(), skipped: false };
  const add = (roles: Role[], holder: Source, declaration?: Deployable): void => {
    const variant = plan.parameterFile?.path;
    for (const role of roles)
      outcome.roles.push({ role: { ...role, variant }, holder, declaration });
  };
  // Done last, so that a search for fragments cannot use up the budget of a definition.
  const later: (() => void)[] = [];
  walk(start(plan, workspace), {
    template(instance) {
      outcome.visited.add(instance.template);
      later.push(() => add(standingRoles(instance, search.tracer), instance.template.span.source));
    },
    turns(declaration, instance) {
      const reach = declaration.kind === 'module' && reachOf(declaration, instance, search);
      if (reach === 'unseen' && declaration.kind === 'module') {
        later.push(() =>
          add(
            passedTo(declaration, instance, search, outcome),
            declaration.span.source,
            declaration,
          ),
        );
      }
      if (reach !== 'entered' && !isDefinition(declaration)) return [];
      const turns = turnsIn(declaration, instance);
      outcome.skipped ||= turns.length === 0;
      return turns;
    },
    turn: ({ resource }, declaration) =>
      add(rolesInArm(resource), declaration.span.source, declaration),
    limit: (declaration, gap) =>
      add([unresolvedRole(declaration, gap)], declaration.span.source, declaration),
  });
  for (const step of later) step();
  return outcome;
}

function passedTo(
  module: Module,
  instance: Instance,
  { tracer }: Search,
  outcome: Outcome,
): Role[] {
  const bears = (name: string): boolean =>
    ABOUT_ROLE.test(name) || tracer.reachesInput(module, name, instance);
  const turns = turnsIn(module, instance);
  outcome.skipped ||= turns.length === 0;
  const roles = turns.flatMap(({ scope }) =>
    spend(scope.budget, 1, module.span)
      ? []
      : passedRoles(module, valuesPassedTo(module, scope, bears), true),
  );
  return roles.map((role) => ({ ...role, handedOn: true }));
}
