import type { Resource } from '../../resources/resource.js';
import { rolesInTerraform } from '../../roles/from-terraform.js';
import { patternsOf, type Role, type Unreadable } from '../../roles/role.js';
import { type Source, spanKey } from '../../source/source.js';
import type { Interest } from '../format.js';
import { type Folders, hasListKey, mentions } from './folders.js';
import { fragmentsIn } from './fragments.js';
import { rootModule } from './names.js';
import type { VariableFiles } from './variable-files.js';
import { type WalkedResource, walk } from './walk.js';

const OPERATION = /"(Microsoft\.\w*[/*]|\*)/i;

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
  resources: Resource[];
  found: ReachedRole[];
  /** Roles spelt out as data, which may also be among those found. */
  fragments: Role[];
  unreadable: Unreadable[];
  /** The folders of the modules that were read. */
  visited: Set<string>;
}

/** Reads a root module once with the files that Terraform loads by itself, and once per other file. */
export function readRoot(
  folder: string,
  folders: Folders,
  files: VariableFiles,
  interest: Interest,
): RootReading {
  const addresses = new Set<string>();
  const reading: RootReading = {
    resources: [],
    found: [],
    fragments: [],
    unreadable: [],
    visited: new Set(),
  };
  const automatic = files.automatic(folder);
  const forRoles = new Set<string>();
  const forFragments = new Set<string>();

  const readWith = (variant?: Source): void => {
    const given = variant ? [...automatic, variant] : automatic;
    let asked = forRoles;
    const root = rootModule(
      folders,
      folder,
      (name) => {
        asked.add(name);
        const source = given.findLast(
          (each) => mentions(each, name) && files.valuesIn(each).has(name),
        );
        return source && files.valuesIn(source).get(name)?.();
      },
      variant?.path,
    );
    const { modules, resources, unreadable } = walk(root, interest);
    for (const error of unreadable) reading.unreadable.push(error);
    for (const module of modules) reading.visited.add(module.folder);
    for (const each of resources) {
      for (const role of rolesOf(each, given)) reading.found.push(role);
      if (!addresses.has(each.resource.address)) reading.resources.push(each.resource);
    }
    for (const { resource } of resources) addresses.add(resource.address);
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

function rolesOf({ resource, module, supposed }: WalkedResource, given: Source[]): ReachedRole[] {
  const calls = module.calls.map(({ block }) => block);
  const address = `${calls.map(({ labels }) => labels[0]).join('.')} ${spanKey(resource.span)}`;
  const route = [...calls.map(({ span }) => span.source), ...given];
  return rolesInTerraform(resource).map((role) => ({ role, address, route, supposed }));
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
