// What a walk looks for. Scanning text, which is cheap, decides which files it parses.

import { piecesOf } from '../../evaluator/strings.js';
import { canDefineRole } from '../../roles/from-terraform.js';
import { ROLE_TYPE } from '../../roles/look-alikes.js';
import type { Source } from '../../source/source.js';
import { optionsOf } from '../../values/value.js';
import { argumentOf } from './arguments.js';
import { blocksOf } from './declarations.js';
import { declaresRole, type Folders, mentions } from './folders.js';
import type { Module } from './module.js';
import type { ResourceKind } from './resources.js';
import type { Block } from './syntax/body.js';

export interface Declaration {
  kind: ResourceKind;
  block: Block;
}

export interface Sought {
  /** Whether a module, or one that it calls, may have some. */
  isUnder(folder: string, caller: Module): boolean;
  /** A block that is broken is reported elsewhere. */
  declaredIn(module: Module): Declaration[];
}

export const roleDefinitions: Sought = {
  isUnder: (folder, { folders }) => folders.leadsToRole(folder),
  declaredIn: (module) =>
    roleBlocksIn(module.folders, module.folder)
      .filter((block) => mayBeOfType(block, module, ROLE_TYPE))
      .map((block) => ({ kind: 'resource', block })),
};

/** AzAPI takes Azure's type as an argument. Looking at it first spares other resources' loops. */
export function mayBeOfType(block: Block, { scope }: Module, type: RegExp): boolean {
  if (!block.labels[0].startsWith('azapi_')) return true;
  return optionsOf(argumentOf(block, 'type', scope)).some((option) => {
    const [start] = piecesOf(option);
    return start?.kind !== 'string' || type.test(start.value) || !start.value.includes('@');
  });
}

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
