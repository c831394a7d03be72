// What a walk looks for. Scanning text, which is cheap, decides which files it parses.
import { canDefineRole } from '../../roles/from-terraform.js';
import type { Source } from '../../source/source.js';
import { blocksOf } from './declarations.js';
import { declaresRole, type Folders, mentions } from './folders.js';
import { folderCalledBy, type Module } from './module.js';
import type { ResourceKind } from './resources.js';
import type { Block } from './syntax/body.js';

export interface Declaration {
  kind: ResourceKind;
  block: Block;
}

export interface Sought {
  /** Whether a module, or one that it calls, may have some. */
  isUnder(folder: string, folders: Folders): boolean;
  /** A block that is broken is reported elsewhere. */
  declaredIn(module: Module): Declaration[];
}

export const everything: Sought = {
  isUnder: () => true,
  declaredIn: (module) =>
    (['resource', 'data', 'module'] as const).flatMap((kind) =>
      blocksOf(module.folders, module.folder, kind, () => true)
        .filter(({ broken, labels }) => !broken && labels.length === (kind === 'module' ? 1 : 2))
        .filter((block) => kind !== 'module' || folderCalledBy(block, module) === undefined)
        .map((block) => ({ kind, block })),
    ),
};

export const roleDefinitions: Sought = {
  isUnder: (folder, folders) => folders.leadsToRole(folder),
  declaredIn: ({ folders, folder }) =>
    roleBlocksIn(folders, folder).map((block) => ({ kind: 'resource', block })),
};

export function roleBlocksIn(folders: Folders, folder: string): Block[] {
  if (!folders.leadsToRole(folder)) return [];
  const worth = (source: Source): boolean =>
    declaresRole(source.text) || mentions(source, 'azapi_');
  return folders.remembered(`roles ${folder}`, () =>
    blocksOf(folders, folder, 'resource', worth).filter(
      ({ labels, broken }) => !broken && labels.length === 2 && canDefineRole(labels[0]),
    ),
  );
}
