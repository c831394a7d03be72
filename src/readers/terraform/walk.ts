import { spend } from '../../evaluator/scope.js';
import type { Resource } from '../../resources/resource.js';
import type { Unreadable } from '../../roles/role.js';
import type { Source } from '../../source/source.js';
import { blocksOf } from './declarations.js';
import { folderCalledBy, type Module } from './module.js';
import { calledModules } from './names.js';
import { resourcesOf } from './resources.js';
import type { Sought } from './sought.js';

/** The steps that a call of a module costs before any of its expressions. */
const CALL_COST = 50;

interface Walked {
  /** The root module, and each instance of those under it that may have what is sought. */
  modules: Module[];
  resources: WalkedResource[];
  unreadable: Unreadable[];
}

export interface WalkedResource {
  resource: Resource;
  module: Module;
  /** The inputs as they stand make no such resource, but others would. */
  supposed: boolean;
}

/** What a reading of many root modules gives. */
export interface Declared {
  /** `route` has the files that call a resource's module or give its variables. */
  found: { resource: Resource; route: Source[] }[];
  unreadable: Unreadable[];
}

/** The resources of a root module and of the modules under it. */
export function walk(root: Module, sought: Sought): Walked {
  const unreadable: Unreadable[] = [];
  const modules = modulesUnder(root, sought, unreadable);
  const resources = modules.flatMap((module) => {
    const inSupposed = module.calls.some(({ instance }) => instance.supposed);
    return sought.declaredIn(module).flatMap(({ kind, block }) =>
      resourcesOf(kind, block, module).map(({ resource, instance }) => ({
        resource,
        module,
        supposed: inSupposed || instance.supposed === true,
      })),
    );
  });
  return { modules, resources, unreadable };
}

/** What a walk could not follow. To be asked once its resources have been read. */
export function shortfallsOf({ modules: [root], resources, unreadable }: Walked): Unreadable[] {
  const last = resources.at(-1)?.resource.span;
  const stop = last && unreadable.length === 0 && spend(root.scope.budget, 0, last);
  return stop ? [{ span: stop.span, message: stop.reason }] : unreadable;
}

function modulesUnder(root: Module, sought: Sought, unreadable: Unreadable[]): Module[] {
  const { folders } = root;
  const modules = [root];
  for (const module of modules) {
    const matters = (folder: string): boolean => sought.isUnder(folder, module);
    const calls = (source: Source): boolean => folders.callsIn(source).some(matters);
    for (const block of blocksOf(folders, module.folder, 'module', calls)) {
      const folder = folderCalledBy(block, module);
      if (folder === undefined || block.broken || !matters(folder)) continue;
      const called =
        spend(root.scope.budget, CALL_COST, block.span)?.reason ??
        calledModules(block, folder, module);
      if (typeof called === 'string') unreadable.push({ span: block.span, message: called });
      else for (const each of called) modules.push(each);
    }
  }
  return modules;
}
