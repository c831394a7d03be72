import { once } from '../caching/cached.js';
import { guidAtEnd } from './guid.js';

/** One of the roles that Azure itself defines. */
export interface BuiltInRole {
  /** A GUID, in lower case. It is the same in every tenant. */
  id: string;
  name: string;
  blocks: BuiltInBlock[];
}

export interface BuiltInBlock {
  actions: string[];
  notActions: string[];
  dataActions: string[];
  notDataActions: string[];
  condition?: string;
}

export interface BuiltInListing {
  roles: readonly BuiltInRole[];
  /** Whether it has all of Azure's roles. If not, a role that it lacks may still be built in. */
  complete: boolean;
}

/** The built-in roles that a run knows. One role is always the same object. */
export interface BuiltInRoles {
  /** By its name in any letter case, or by its GUID, alone or at the end of a resource id. */
  find(nameOrId: string): BuiltInRole | undefined;
  all(): readonly BuiltInRole[];
  isComplete(): boolean;
  /** Gets the listing, if it is to come from the network. Until then the core roles answer. */
  download(): Promise<void>;
  /** The user's export that they come from, by its path from the working directory. */
  file?: string;
}

/** `read` is called at the first question, so that a run which asks none pays nothing. */
export function builtInRolesOf(read: () => BuiltInListing): BuiltInRoles {
  const listing = once(read);
  const byKey = once(() => {
    const { roles } = listing();
    return new Map(roles.flatMap((role) => [role.name, role.id].map((key) => [keyOf(key), role])));
  });
  return {
    find: (nameOrId) => byKey().get(keyOf(nameOrId)),
    all: () => listing().roles,
    isComplete: () => listing().complete,
    download: async () => {},
  };
}

function keyOf(nameOrId: string): string {
  const text = nameOrId.trim().toLowerCase();
  return guidAtEnd(text) ?? text;
}
