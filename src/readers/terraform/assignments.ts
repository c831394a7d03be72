// Reads the resources that assign roles. A reviewer wants to know who gets what with the inputs as
// they stand, so those come first. What only other inputs would deploy is added as switched off.
import { type Assignment, isKnown } from '../../assignments/assignment.js';
import {
  assignmentsInTerraform,
  helperOf,
  ROLE_ARGUMENTS,
} from '../../assignments/from-terraform.js';
import { roleReferencesOf } from '../../assignments/role-reference.js';
import { groupedBy } from '../../collections/grouped.js';
import { choice } from '../../evaluator/values.js';
import type { Resource } from '../../resources/resource.js';
import type { Unreadable } from '../../roles/role.js';
import { type Source, type Span, spanKey, textOf } from '../../source/source.js';
import { viableOptions } from '../../values/value.js';
import { assigningBlocks, leadsToAssignment, plainlyAssigning } from './assigning-blocks.js';
import { declarationOf, type Module, routeTo } from './module.js';
import { type Manner, rootModule } from './names.js';
import { finish, modulesAmong, type Project, type Root, runOf } from './root.js';
import type { Sought } from './sought.js';
import { type Declared, shortfallsOf, walk } from './walk.js';

const AS_THEY_STAND: Manner = { settled: true, exactKeys: true };
const WITH_OTHER_INPUTS: Manner = { exactKeys: true };

/** A resource that assigns roles. */
interface Assigning {
  resource: Resource;
  assignments: Assignment[];
  route: Source[];
  /** The resource within the root module, whatever its instance. */
  declaration: string;
  /** Its loop is over an empty input, so it stands for whatever a caller may put there. */
  supposed: boolean;
}

interface Context extends Project {
  unreadable: Unreadable[];
}

export function readAssignments(project: Project): Declared {
  const { folders, files, callers } = project;
  const context: Context = { ...project, unreadable: [] };
  const isGiven = (folder: string): boolean =>
    files.mayAssignNear(folder) || callers.some((caller) => caller.folder === folder);
  const { roots, called } = modulesAmong(
    project,
    (folder) =>
      leadsToAssignment(folders)(folder) || (isGiven(folder) && folders.leadsToRemote(folder)),
  );

  const deployed = roots.map((root) => readRoot(root, context));
  const found = deployed.flat();
  const waiting = new Set(
    [...roots, ...called].flatMap(({ folder }) => plainlyAssigning(folders, folder)).map(placeKey),
  );
  const strikeOff = (shown: Assigning[]): void => {
    for (const { resource } of shown) {
      waiting.delete(placeKey(resource));
      waiting.delete(placeKey(helperOf(resource) ?? resource));
    }
  };
  strikeOff(found);
  const otherRoles = otherRolesBeside(found);
  const take = (others: Assigning[]): void => {
    const off = others.filter(({ resource }) => waiting.has(placeKey(resource))).map(switchedOff);
    for (const each of withoutSupposed(off)) found.push(each);
    strikeOff(off);
  };
  for (const [i, root] of roots.entries()) {
    const choosing = deployed[i].filter(({ resource }) => mayChooseRole(resource));
    const wanted = new Set([...waiting, ...choosing.map(({ resource }) => placeKey(resource))]);
    const others = readOnce(root, context, soughtAt(wanted, context), WITH_OTHER_INPUTS).found;
    for (const each of otherRoles(choosing, others)) found.push(each);
    take(others);
  }
  // A module is read on its own where every caller turns an assignment off for good.
  for (const root of called) {
    const own = plainlyAssigning(folders, root.folder).map(placeKey);
    const wanted = new Set(own.filter((place) => waiting.has(place)));
    take(readOnce(root, context, soughtAt(wanted, context), WITH_OTHER_INPUTS).found);
  }
  return { found, unreadable: context.unreadable };
}

function placeKey({ span }: { span: Span }): string {
  return spanKey(span);
}

/** Once with the files that Terraform loads by itself, and once with each other file that counts. */
function readRoot(root: Root, context: Context): Assigning[] {
  const { files, folders } = context;
  const plain = readOnce(root, context, assigningBlocks, AS_THEY_STAND);
  const variants = root.caller ? [] : files.setting(plain.asked, root.folder);
  const readings = variants.map((file) => {
    const [broken] = folders.parse(file).broken;
    if (broken) context.unreadable.push({ ...broken.error, onlyAssigns: true });
    return readOnce(root, context, assigningBlocks, AS_THEY_STAND, file);
  });
  return withoutSuperseded([plain, ...readings]);
}

interface RunReading {
  found: Assigning[];
  asked: Set<string>;
  /** A variable that it needs has no value, so it cannot be applied as it stands. */
  lacksInput: boolean;
}

function readOnce(
  root: Root,
  { folders, files, unreadable }: Context,
  sought: Sought,
  manner: Manner,
  file?: Source,
): RunReading {
  const run = runOf(root, files, file);
  const walked = walk(rootModule(folders, run, manner), sought);
  const helpers = new Set(walked.resources.map(({ resource }) => helperOf(resource)));
  const found = walked.resources.flatMap(({ resource, module, supposed }) => {
    const assignments = helpers.has(resource) ? [] : assignmentsInTerraform(resource);
    const declaration = declarationOf(resource.span, module);
    return assignments.length > 0
      ? [{ resource, assignments, route: routeTo(module), declaration, supposed }]
      : [];
  });
  const errors = manner.settled ? shortfallsOf(walked) : [];
  for (const error of errors) unreadable.push({ ...error, onlyAssigns: true });
  finish(run);
  return { found, asked: run.asked, lacksInput: run.lacking.size > 0 };
}

/** Seeks only the blocks at these places. */
function soughtAt(places: Set<string>, { folders }: Context): Sought {
  const hasOne = (folder: string): boolean =>
    plainlyAssigning(folders, folder).some((block) => places.has(placeKey(block)));
  const isUnder = places.size > 0 ? folders.reaching(hasOne) : (): boolean => false;
  const declaredIn = (module: Module) =>
    hasOne(module.folder)
      ? assigningBlocks.declaredIn(module).filter(({ block }) => places.has(placeKey(block)))
      : [];
  return { isUnder, declaredIn };
}

function switchedOff(found: Assigning): Assigning {
  return { ...found, resource: { ...found.resource, conditional: true, switchedOff: true } };
}

/** Role, principal and scope, each undefined where it is not known. */
function partsOf({ role, principal, scope }: Assignment): (string | undefined)[] {
  return [
    isKnown(role) ? (role.name ?? role.id ?? role.written) : undefined,
    principal.unknown ? undefined : principal.text,
    scope.unknown ? undefined : scope.text,
  ];
}

/** Drops what a reading that lacks an input found, where another says the same and more. */
function withoutSuperseded(readings: RunReading[]): Assigning[] {
  const keyOf = ({ declaration }: Assigning, parts: (string | undefined)[]): string =>
    JSON.stringify([declaration, parts]);
  const vaguer = new Set<string>();
  for (const each of readings.length > 1 ? readings.flatMap(({ found }) => found) : []) {
    for (const parts of each.assignments.map(partsOf)) {
      for (const fewer of withSomeUnknown(parts).slice(1)) vaguer.add(keyOf(each, fewer));
    }
  }
  const isSuperseded = (each: Assigning): boolean =>
    each.assignments.every((assignment) => vaguer.has(keyOf(each, partsOf(assignment))));
  return readings.flatMap(({ found, lacksInput }) =>
    lacksInput ? found.filter((each) => !isSuperseded(each)) : found,
  );
}

/** The parts as they are, then with each set of the known ones left out. */
function withSomeUnknown([first, ...rest]: (string | undefined)[]): (string | undefined)[][] {
  const tails = rest.length > 0 ? withSomeUnknown(rest) : [[]];
  return [...new Set([first, undefined])].flatMap((head) => tails.map((tail) => [head, ...tail]));
}

/** A declaration that only stands for what callers may give is shown once, and only if none does. */
function withoutSupposed(found: Assigning[]): Assigning[] {
  const isVague = ({ supposed, assignments }: Assigning): boolean =>
    supposed || assignments.every((assignment) => partsOf(assignment)[1] === undefined);
  return [...groupedBy(found, ({ resource }) => placeKey(resource)).values()].flatMap(
    (readings) => {
      const real = readings.filter((each) => !isVague(each));
      const roles = groupedBy(readings, ({ assignments }) => partsOf(assignments[0])[0]);
      return real.length > 0 ? real : [...roles.values()].map(([first]) => first);
    },
  );
}

/** Whether a role comes by a condition or a name, as in `var.admin ? "Owner" : "Reader"`. */
function mayChooseRole({ writtenAs }: Resource): boolean {
  return ROLE_ARGUMENTS.flatMap((name) => writtenAs?.(name) ?? [])
    .map(textOf)
    .some((text) => /\?|\b(local|var)\./.test(text) && !/\beach\./.test(text));
}

/** Makes the assignments of roles that other inputs would choose, and none as they stand does. */
function otherRolesBeside(
  deployed: Assigning[],
): (choosing: Assigning[], others: Assigning[]) => Assigning[] {
  const keyOf = (resource: Resource, role: Assignment['role']): string =>
    `${placeKey(resource)} ${role.name ?? role.id ?? role.written}`;
  const had = new Set(
    deployed.flatMap(({ resource, assignments }) =>
      assignments.map(({ role }) => keyOf(resource, role)),
    ),
  );
  return (choosing, others) => {
    const byAddress = new Map(others.map(({ resource }) => [resource.address, resource]));
    return choosing.flatMap((found) => {
      const { resource } = found;
      const open = byAddress.get(resource.address);
      const roles = ROLE_ARGUMENTS.flatMap((name) => viableOptions(open?.argument(name))).filter(
        (option) =>
          roleReferencesOf(option, option.span).some(
            (role) => isKnown(role) && !had.has(keyOf(resource, role)),
          ),
      );
      if (roles.length === 0) return [];
      const role = choice(roles, roles[0].span);
      const argument: Resource['argument'] = (name) =>
        ROLE_ARGUMENTS.includes(name) ? role : resource.argument(name);
      return [switchedOff({ ...found, resource: { ...resource, argument } })];
    });
  };
}
