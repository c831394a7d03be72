// Reads role definitions with every input left open, since a deployment may give it another value.

import { rolesInTerraform } from '../../roles/from-terraform.js';
import { patternKey, patternsOf, type Role, type Unreadable } from '../../roles/role.js';
import { type Source, spanKey } from '../../source/source.js';
import { mayNameList, mayQuotePattern } from '../signs.js';
import { fragmentsIn } from './fragments.js';
import { declarationOf, type Module, routeTo } from './module.js';
import { rootModule } from './names.js';
import { finish, modulesAmong, type Project, type Root, runOf } from './root.js';
import { roleBlocksIn, roleDefinitions } from './sought.js';
import { type WalkedResource, walk } from './walk.js';

const OPERATION = /"(Microsoft\.\w*[/*]|\*)/i;

/** A role with the way by which it was reached. */
interface ReachedRole {
  role: Role;
  /** The resource within the root module, whatever its instance. */
  declaration: string;
  /** The files that call its module or give its variables. */
  route: Source[];
  /** The inputs as they stand make no such role, but others would. */
  supposed: boolean;
}

interface Definitions {
  found: ReachedRole[];
  /** Roles spelt out as data, which may also be among those found. */
  fragments: Role[];
  unreadable: Unreadable[];
}

interface RootReading extends Definitions {
  /** The folders of the modules that were read. */
  visited: Set<string>;
}

/** Reads each module through its callers, and on its own where none reaches its roles. */
export function readDefinitions(project: Project): Definitions {
  const { folders } = project;
  const { roots, called } = modulesAmong(
    project,
    (folder) => folders.leadsToRole(folder) || hasRoleData(folder, project),
  );
  const readings = roots.map((root) => readRoot(root, project));
  const visited = new Set(readings.flatMap((reading) => [...reading.visited]));
  const reached = new Set(
    readings.flatMap(({ found }) => found.map(({ role }) => spanKey(role.span))),
  );
  for (const { folder } of called) {
    const waiting = roleBlocksIn(folders, folder).some(({ span }) => !reached.has(spanKey(span)));
    if (visited.has(folder) && !waiting) continue;
    const own = readRoot({ folder }, project);
    const found = own.found.filter(
      ({ role }) => !visited.has(folder) || !reached.has(spanKey(role.span)),
    );
    for (const { role } of found) reached.add(spanKey(role.span));
    readings.push({ ...own, found, fragments: visited.has(folder) ? [] : own.fragments });
  }
  return {
    found: withoutSupposed(readings.flatMap(({ found }) => found)),
    fragments: readings.flatMap(({ fragments }) => fragments),
    unreadable: readings.flatMap(({ unreadable }) => unreadable),
  };
}

function hasRoleData(folder: string, { folders, files, callers }: Project): boolean {
  if (folders.hasRoleData(folder)) return true;
  const mayBeGiven = (): boolean =>
    files.near(folder).some(({ text }) => mayQuotePattern(text)) ||
    callers.some((caller) => caller.folder === folder);
  return folders.remembered(`given ${folder}`, () => folders.leadsToRemote(folder) && mayBeGiven());
}

/** Once with the files that Terraform loads by itself, and once with each other file that counts. */
function readRoot(root: Root, project: Project): RootReading {
  const { folders, files } = project;
  const reading: RootReading = { found: [], fragments: [], unreadable: [], visited: new Set() };
  const mayHandOn = ({ folder, calls }: Module): boolean =>
    [folder, ...calls.map(({ module }) => module.folder)].some((f) => hasRoleData(f, project));

  const readWith = (file?: Source): { forRoles: Set<string>; forAll: Set<string> } => {
    const run = runOf(root, files, file);
    const { modules, resources, unreadable } = walk(rootModule(folders, run), roleDefinitions);
    for (const module of modules) reading.visited.add(module.folder);
    for (const role of resources.flatMap(rolesOf)) reading.found.push(role);
    const forRoles = new Set(run.asked);
    const data = modules.filter(mayHandOn).map(fragmentsIn);
    for (const role of data.flatMap(({ roles }) => roles))
      reading.fragments.push({ ...role, variant: run.variant });
    for (const error of unreadable.concat(data.flatMap((each) => each.unreadable)))
      reading.unreadable.push(error);
    finish(run);
    return { forRoles, forAll: run.asked };
  };

  const { forRoles, forAll } = readWith();
  // A caller says which files it passes.
  const variants = root.caller
    ? []
    : new Set([
        ...files.setting(forRoles, root.folder),
        ...files.setting(forAll, root.folder, ({ text }) => OPERATION.test(text)),
      ]);
  for (const file of variants) {
    const { broken } = folders.parse(file);
    if (broken.length > 0 && (reading.found.length > 0 || mayNameList(file.text)))
      reading.unreadable.push(broken[0].error);
    readWith(file);
  }
  return { ...reading, found: withoutSuperseded(reading.found) };
}

function rolesOf({ resource, module, supposed }: WalkedResource): ReachedRole[] {
  return rolesInTerraform(resource).map((role) => ({
    role,
    declaration: declarationOf(resource.span, module),
    route: routeTo(module),
    supposed,
  }));
}

/** Drops a reading that waits for inputs, where a variable file gives them and it adds no pattern. */
function withoutSuperseded(found: ReachedRole[]): ReachedRole[] {
  const waits = ({ role, supposed }: ReachedRole): boolean =>
    supposed || role.unresolved.some((gap) => gap.input);
  const keysOf = ({ role, declaration }: ReachedRole): string[] => [
    declaration,
    ...patternsOf(role).map((pattern) => `${declaration} ${patternKey(pattern)}`),
  ];
  const settled = new Set(found.filter((each) => !waits(each)).flatMap(keysOf));
  return found.filter((each) => !waits(each) || !keysOf(each).every((key) => settled.has(key)));
}

/** A definition that some caller gives real values needs no supposed reading that adds nothing. */
function withoutSupposed(found: ReachedRole[]): ReachedRole[] {
  const real = new Set(
    found.filter((each) => !each.supposed).map(({ role }) => spanKey(role.span)),
  );
  return found.filter(
    ({ role, supposed }) =>
      !supposed || !real.has(spanKey(role.span)) || patternsOf(role).length > 0,
  );
}
