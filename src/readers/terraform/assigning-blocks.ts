// Finds the blocks that may assign roles. Scanning text, which is cheap, decides what is parsed.
import { ASSIGNMENT_TYPE, canAssignRole } from '../../assignments/from-terraform.js';
import { type Source, textOf } from '../../source/source.js';
import { mayAssignRole } from '../signs.js';
import { blocksOf } from './declarations.js';
import { type Folders, mentions } from './folders.js';
import { folderCalledBy, type Module, sourceOf } from './module.js';
import { type Declaration, mayBeOfType, type Sought } from './sought.js';
import type { Block } from './syntax/body.js';

const RESOURCE =
  /(\bresource|\*\/)\s*"?azurerm_\w*role_assignment\b|"azurerm_\w*role_assignment"\s*:|role(Assignment|Eligibility)(s|ScheduleRequests)@/i;
const INPUT = /role_assignments\w*"?\s*[=:]/;

/** Whether a resource here assigns a role, or an input is named for assignments. */
export function seemsToAssign(text: string): boolean {
  return mayAssignRole(text) && (RESOURCE.test(text) || INPUT.test(text));
}

function mentionsAssignments(folders: Folders, folder: string): boolean {
  return folders.remembered(`mentions assignments ${folder}`, () =>
    folders.sourcesIn(folder).some(({ text }) => mayAssignRole(text)),
  );
}

/** A verified module takes assignments at any depth of its inputs, which a data file may hold. */
function feedsVerifiedModule(folders: Folders, folder: string): boolean {
  return folders.remembered(`feeds ${folder}`, () =>
    ['/avm-', 'decode'].every((word) => folders.sourcesIn(folder).some((s) => mentions(s, word))),
  );
}

/** Tests whether a module, or one that it calls, may assign a role. */
export function leadsToAssignment(folders: Folders): (folder: string) => boolean {
  return folders.remembered('leads to assignments', () =>
    folders.reaching(
      (each) => mentionsAssignments(folders, each) || feedsVerifiedModule(folders, each),
    ),
  );
}

/** Whether a module's own files, its callers' or its variable files name such an input. */
function mayHoldInput({ folders, folder, calls, run }: Module): boolean {
  const names = (each: string): boolean =>
    folders.remembered(`input ${each}`, () =>
      folders.sourcesIn(each).some(({ text }) => INPUT.test(text)),
    );
  return (
    run.mayGiveAssignments || [folder, ...calls.map(({ module }) => module.folder)].some(names)
  );
}

export const assigningBlocks: Sought = {
  isUnder: (folder, caller) =>
    leadsToAssignment(caller.folders)(folder) ||
    (mayHoldInput(caller) && caller.folders.leadsToRemote(folder)),
  declaredIn: (module) => [...resourcesIn(module), ...callsIn(module)],
};

function resourcesIn(module: Module): Declaration[] {
  return assigningResources(module.folders, module.folder)
    .filter((block) => mayBeOfType(block, module, ASSIGNMENT_TYPE))
    .map((block) => ({ kind: 'resource', block }));
}

function assigningResources(folders: Folders, folder: string): Block[] {
  if (!mentionsAssignments(folders, folder)) return [];
  const worth = (source: Source): boolean =>
    RESOURCE.test(source.text) || mentions(source, 'azapi_resource');
  return folders.remembered(`assignments ${folder}`, () =>
    blocksOf(folders, folder, 'resource', worth).filter(
      ({ labels, broken }) => !broken && labels.length === 2 && canAssignRole(labels[0]),
    ),
  );
}

function callsIn(module: Module): Declaration[] {
  const { folders, folder } = module;
  const holdsInput = mayHoldInput(module);
  if (!holdsInput && !feedsVerifiedModule(folders, folder)) return [];
  return blocksOf(folders, folder, 'module', (source) => mentions(source, 'source'))
    .filter((block) => !block.broken && folderCalledBy(block, module) === undefined)
    .filter((block) => holdsInput || sourceOf(block, module)?.includes('/avm-'))
    .map((block) => ({ kind: 'module', block }));
}

/** The blocks of a module whose own text says that they assign roles. */
export function plainlyAssigning(folders: Folders, folder: string): Block[] {
  if (!mentionsAssignments(folders, folder)) return [];
  return folders.remembered(`plainly assigning ${folder}`, () => {
    const calls = blocksOf(folders, folder, 'module', ({ text }) => INPUT.test(text)).filter(
      ({ broken, span }) =>
        !broken && folders.callsIn({ ...span.source, text: textOf(span) }).length === 0,
    );
    return [...assigningResources(folders, folder), ...calls].filter(
      ({ labels, span }) => labels[0].endsWith('_role_assignment') || seemsToAssign(textOf(span)),
    );
  });
}
