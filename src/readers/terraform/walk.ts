import { spend } from '../../evaluator/scope.js';
import type { Resource } from '../../resources/resource.js';
import { canDefineRole } from '../../roles/from-terraform.js';
import type { Unreadable } from '../../roles/role.js';
import type { Source } from '../../source/source.js';
import type { Interest } from '../format.js';
import { blocksOf } from './declarations.js';
import { declaresRole, type Folders, mentions } from './folders.js';
import { folderCalledBy, type Module } from './module.js';
import { calledModules } from './names.js';
import { type ResourceKind, resourcesOf } from './resources.js';
import type { Block } from './syntax/body.js';

/** The steps that a call of a module costs before any of its expressions. */
const CALL_COST = 50;

export interface Walked {
  /** The root module, and each instance of those under it that are of interest. */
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

/** The resources of a root module and of the modules under it. */
export function walk(root: Module, interest: Interest): Walked {
  const unreadable: Unreadable[] = [];
  const modules = modulesUnder(root, interest, unreadable);
  const resources = modules.flatMap((module) => {
    const inSupposed = module.calls.some(({ instance }) => instance.supposed);
    return declarationsIn(module, interest).flatMap(([kind, block]) =>
      resourcesOf(kind, block, module).map(({ resource, instance }) => ({
        resource,
        module,
        supposed: inSupposed || instance.supposed === true,
      })),
    );
  });
  return { modules, resources, unreadable };
}

function modulesUnder(root: Module, interest: Interest, unreadable: Unreadable[]): Module[] {
  const { folders } = root;
  const matters = (folder: string): boolean =>
    interest === 'everything' || folders.leadsToRole(folder);
  const calls = (source: Source): boolean => folders.callsIn(source).some(matters);
  const modules = [root];
  for (const module of modules) {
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

function declarationsIn(module: Module, interest: Interest): [ResourceKind, Block][] {
  const { folders, folder } = module;
  if (interest === 'access') return roleBlocksIn(folders, folder).map((b) => ['resource', b]);
  const isResource = (kind: ResourceKind, block: Block): boolean =>
    kind === 'module' ? folderCalledBy(block, module) === undefined : block.labels.length === 2;
  return (['resource', 'data', 'module'] as const).flatMap((kind) =>
    blocksOf(folders, folder, kind, () => true)
      .filter((block) => !block.broken && isResource(kind, block))
      .map((block): [ResourceKind, Block] => [kind, block]),
  );
}

/** A module's resources of the kinds that can be roles. One that is broken is reported elsewhere. */
export function roleBlocksIn(folders: Folders, folder: string): Block[] {
  if (!folders.leadsToRole(folder)) return [];
  const worth = (source: Source): boolean =>
    declaresRole(source.text) || mentions(source, 'azapi_');
  return blocksOf(folders, folder, 'resource', worth).filter(
    ({ labels, broken }) => !broken && labels.length === 2 && canDefineRole(labels[0]),
  );
}
