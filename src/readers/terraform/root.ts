import { spend } from '../../evaluator/scope.js';
import { patternsOf, type Role, type Unreadable } from '../../roles/role.js';
import { type Source, spanKey } from '../../source/source.js';
import { blocksOf } from './declarations.js';
import { mayBeRole, resourcesIn, rolesOf } from './definitions.js';
import { type Folders, hasListKey, mentions } from './folders.js';
import { fragmentsIn } from './fragments.js';
import { instancesOf } from './instances.js';
import { calledModules, folderCalledBy, type Module, rootModule } from './module.js';
import type { VariableFiles } from './variable-files.js';

const OPERATION = /"(Microsoft\.\w*[/*]|\*)/i;
/** The steps that a call of a module costs before any of its expressions. */
const CALL_COST = 50;

/** A role with the way by which it was reached. */
export interface ReachedRole {
  role: Role;
  /** The resource within the root module, whatever its instance. */
  address: string;
  /** The files that call its module or give its variables. */
  route: Source[];
  /** The inputs as they stand make no such role, but others would. */
  supposed: boolean;
}

export interface RootReading {
  found: ReachedRole[];
  /** Roles spelt out as data, which may also be among those found. */
  fragments: Role[];
  unreadable: Unreadable[];
  /** The folders of the modules that were read. */
  visited: Set<string>;
}

/** Reads a root module once with the files that Terraform loads by itself, and once per other file. */
export function readRoot(folder: string, folders: Folders, files: VariableFiles): RootReading {
  const reading: RootReading = { found: [], fragments: [], unreadable: [], visited: new Set() };
  const automatic = files.automatic(folder);
  const forRoles = new Set<string>();
  const forFragments = new Set<string>();

  const readWith = (variant?: Source): void => {
    const given = variant ? [...automatic, variant] : automatic;
    let asked = forRoles;
    const root = rootModule(folders, folder, (name) => {
      asked.add(name);
      const source = given.findLast(
        (each) => mentions(each, name) && files.valuesIn(each).has(name),
      );
      return source && files.valuesIn(source).get(name)?.();
    });
    const modules = modulesUnder(root, reading);
    for (const module of modules) findDefinitions(module, given, variant, reading);
    asked = forFragments;
    for (const module of modules.filter((each) =>
      [folder, each.folder].some(folders.hasRoleData),
    )) {
      const { roles, unreadable } = fragmentsIn(module);
      for (const role of roles) reading.fragments.push({ ...role, variant: variant?.path });
      for (const error of unreadable) reading.unreadable.push(error);
    }
  };

  readWith();
  // A variable file can make a module read variables that it did not read before.
  const done = new Set<Source>();
  for (let before = -1; before < forRoles.size + forFragments.size; ) {
    before = forRoles.size + forFragments.size;
    const hinted = files.setting(forFragments, folder, ({ text }) => OPERATION.test(text));
    for (const variant of [...files.setting(forRoles, folder), ...hinted]) {
      if (done.has(variant)) continue;
      done.add(variant);
      const { broken } = folders.parse(variant);
      if (broken.length > 0 && (reading.found.length > 0 || hasListKey(variant.text)))
        reading.unreadable.push(broken[0].error);
      readWith(variant);
    }
  }
  return { ...reading, found: withoutSuperseded(reading.found) };
}

/** A module, and each instance of those under it that may declare a role. */
function modulesUnder(root: Module, reading: RootReading): Module[] {
  const { folders } = root;
  const modules = [root];
  const calls = (source: Source): boolean => folders.callsIn(source).some(folders.leadsToRole);
  for (const module of modules) {
    reading.visited.add(module.folder);
    for (const block of blocksOf(folders, module.folder, 'module', calls)) {
      const folder = folderCalledBy(block, module);
      if (folder === undefined || block.broken || !folders.leadsToRole(folder)) continue;
      const called =
        spend(root.scope.budget, CALL_COST, block.span)?.reason ??
        calledModules(block, folder, module);
      if (typeof called === 'string')
        reading.unreadable.push({ span: block.span, message: called });
      else for (const each of called) modules.push(each);
    }
  }
  return modules;
}

function findDefinitions(
  module: Module,
  given: Source[],
  variant: Source | undefined,
  reading: RootReading,
): void {
  const { folders, folder, scope } = module;
  const callers: NonNullable<Module['caller']>[] = [];
  for (let { caller } = module; caller; caller = caller.module.caller) callers.unshift(caller);
  const names = callers.map(({ block }) => `module.${block.labels[0]}`);
  const path = callers.map(({ instance }, i) => names[i] + instance.index).join('.');
  const through = path && `${path} in ${callers[0].block.span.source.path}`;
  const route = [...callers.map(({ block }) => block.span.source), ...given];

  for (const block of resourcesIn(folders, folder)) {
    if (!mayBeRole(block, scope)) continue;
    const address = `${names.join('.')} ${spanKey(block.span)}`;
    for (const instance of instancesOf(block, scope)) {
      const supposed = [instance, ...callers.map((c) => c.instance)].some((each) => each.supposed);
      const label =
        [variant?.path, through, instance.index].filter(Boolean).join(', ') || undefined;
      for (const role of rolesOf(block, instance)) {
        reading.found.push({ role: { ...role, variant: label }, address, route, supposed });
      }
    }
  }
}

/** Drops a reading that waits for inputs, where a variable file gives them and it adds no pattern. */
function withoutSuperseded(found: ReachedRole[]): ReachedRole[] {
  const waits = ({ role, supposed }: ReachedRole): boolean =>
    supposed || role.unresolved.some((gap) => gap.input);
  const keysOf = ({ role, address }: ReachedRole): string[] => [
    address,
    ...patternsOf(role).map(({ span, text }) => `${address} ${spanKey(span)} ${text}`),
  ];
  const settled = new Set(found.filter((each) => !waits(each)).flatMap(keysOf));
  return found.filter((each) => !waits(each) || !keysOf(each).every((key) => settled.has(key)));
}
