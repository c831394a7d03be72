import { isAssignmentType } from '../../assignments/from-arm.js';
import type { Resource } from '../../resources/resource.js';
import type { Unreadable } from '../../roles/role.js';
import type { Source } from '../../source/source.js';
import type { Workspace } from '../../source/workspace.js';
import type { Interest } from '../format.js';
import { templateIn } from './files.js';
import { listCallsIn, listCallsOutsideResources } from './list-calls.js';
import type { Instance, Turn } from './model.js';
import { partsIn } from './parts.js';
import { reachOf, type Search } from './search.js';
import type { Deployable, Template } from './template.js';
import { supposedTurn, turnsIn } from './turns.js';
import { type Plan, start, type Visitor, walk, walkTurns } from './walk.js';

interface Gathered {
  resources: Resource[];
  /** Where a limit cut the reading short. */
  unreadable: Unreadable[];
}

interface Gathering extends Gathered {
  search: Search;
  interest: Interest;
  /** Whether each resource is wanted, not only those that can assign a role. */
  everything: boolean;
  visited: Set<Template>;
  /** The loops that had a turn in some deployment. */
  turned: Set<Deployable>;
  /** Loops without a turn, each where it was first met. */
  idle: Map<Deployable, Instance>;
}

/** A role must hold for any input. A resource is shown as it is with the inputs that it is given. */
const AS_GIVEN = { exactKeys: true, defersMembers: true };

/** The resources of each deployment: all of them, or those that can assign a role. */
export function gatherResources(
  search: Search,
  interest: Interest,
  workspace: Workspace,
): Gathered {
  const gathering = newGathering(search, interest);
  const visitor = visitorFor(gathering);
  const run = (plan: Plan): void =>
    walk(start({ ...plan, settings: AS_GIVEN }, workspace), visitor);
  for (const [template, files] of search.filesOf()) {
    for (const parameterFile of files) run({ template, parameterFile });
    if (search.roots.has(template) && (files.length === 0 || needsNoInput(template))) {
      run({ template });
    }
  }
  supposeIdleLoops(gathering, visitor);
  // A template that no caller deploys with today's inputs is read on its own.
  for (const template of search.relevant) {
    if (gathering.visited.has(templateIn(template))) continue;
    run({ template });
    supposeIdleLoops(gathering, visitor);
  }
  return gathering;
}

/** Those that can assign a role, of one template by itself. Undefined if it cannot be read whole. */
export function resourcesByDefault(
  template: Source,
  search: Search,
  workspace: Workspace,
): Resource[] | undefined {
  const gathering = newGathering(search, 'access');
  const visitor = visitorFor(gathering);
  walk(start({ template, settings: AS_GIVEN }, workspace), visitor);
  supposeIdleLoops(gathering, visitor);
  const isWhole = gathering.unreadable.length + templateIn(template).unreadable.length === 0;
  return isWhole ? gathering.resources : undefined;
}

function newGathering(search: Search, interest: Interest): Gathering {
  return {
    resources: [],
    unreadable: [],
    search,
    interest,
    everything: interest !== 'access',
    visited: new Set(),
    turned: new Set(),
    idle: new Map(),
  };
}

function needsNoInput(source: Source): boolean {
  return [...templateIn(source).names.values()].every(
    (declaration) => declaration.kind !== 'parameter' || declaration.defaultValue,
  );
}

/** A loop that is empty in every deployment is still shown, once, over an unknown item. */
function supposeIdleLoops({ idle, turned }: Gathering, visitor: Visitor): void {
  for (const [declaration, instance] of idle) {
    idle.delete(declaration);
    if (turned.has(declaration)) continue;
    turned.add(declaration);
    walkTurns([supposedTurn(declaration, instance)], declaration, instance, visitor);
  }
}

function visitorFor(gathering: Gathering): Visitor {
  const { resources, unreadable, everything } = gathering;
  const stopped = new WeakSet<Instance['run']>();
  const add = (more: Resource[]): void => {
    for (const resource of more) resources.push(resource);
  };
  return {
    template(instance) {
      gathering.visited.add(instance.template);
      if (everything) add(listCallsOutsideResources(instance));
    },
    turns: (declaration, instance) => turnsToTake(declaration, instance, gathering),
    turn({ resource, scope }, declaration, instance) {
      if (everything || declaration.kind === 'resource') resources.push(resource);
      else if (resource.kind === 'unseen-module') {
        const bears = (name: string): boolean =>
          gathering.search.tracer.reachesInput(declaration, name, instance);
        resources.push({
          ...resource,
          argumentNames: () => resource.argumentNames().filter(bears),
        });
      }
      if (!everything) return;
      const written = declaration.kind === 'module' ? declaration.values() : declaration.body();
      add(listCallsIn(written, scope, resource.address));
    },
    limit(_, { span, reason }, { run }) {
      // Each module on the way back meets the same limit.
      if (!stopped.has(run)) unreadable.push({ span, message: reason, onlyAssigns: true });
      stopped.add(run);
    },
  };
}

function turnsToTake(declaration: Deployable, instance: Instance, gathering: Gathering): Turn[] {
  const { search, everything, turned, idle } = gathering;
  const wanted =
    declaration.kind === 'module'
      ? everything || reachOf(declaration, instance, search)
      : everything || (!declaration.existing && isAssignmentType(declaration.type));
  if (!wanted) return [];
  const turns = turnsIn(declaration, instance);
  if (turns.length > 0) turned.add(declaration);
  // For `needs`, a loop that a caller leaves empty deploys nothing, so no turn is made up.
  else if (!idle.has(declaration) && (!everything || instance.depth === 0)) {
    idle.set(declaration, instance);
  }
  const mayRepeat = turns.length > 1 && gathering.interest !== 'everything';
  return mayRepeat && repeatsItself(declaration) ? turns.slice(0, 1) : turns;
}

/** Whether each turn of a module's loop deploys the same to the same place. */
function repeatsItself(declaration: Deployable): boolean {
  if (declaration.kind !== 'module' || !declaration.loop) return false;
  const { loop, target, condition } = declaration;
  if (typeof target !== 'string' && target.seesOuterScope) return false;
  const own = [...loop.itemNames, loop.indexName];
  return [declaration.values(), declaration.scope?.(), condition]
    .flatMap((expression) => (expression ? partsIn(expression) : []))
    .every((part) => part.kind !== 'native' && (part.kind !== 'name' || !own.includes(part.name)));
}
