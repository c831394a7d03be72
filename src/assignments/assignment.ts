import type { Level } from '../resources/resource.js';
import type { Span } from '../source/source.js';

/** A principal gets a role on a scope. */
export interface Assignment {
  /** The declaration. */
  span: Span;
  /** Tells it from the others that the same declaration makes, in a loop or a module. */
  address: string;
  role: RoleReference;
  principal: Description;
  scope: Scope;
  /** A part that cannot be known stands as `${…}`. */
  condition?: string;
  /** Through Privileged Identity Management: the principal must activate it first. */
  eligible?: boolean;
  /** Only some deployments have it, or have it with this role. */
  conditional?: boolean;
  /** It is conditional, and with the inputs as they stand it is not deployed. */
  switchedOff?: boolean;
  /** The variable files, or the like, that give it. None if it needs none. */
  variants: string[];
}

/** Something as its author would know it: a literal, or what it refers to. */
export interface Description {
  text: string;
  /** We cannot tell what it stands for, so `text` is only what is written. */
  unknown?: boolean;
  /** The name by which a data source finds a principal. With another, it is someone else. */
  foundBy?: string;
}

export interface Scope extends Description {
  level: Level | null;
}

/** What an assignment says of its role. With no name, id or definition, the role is unknown. */
export interface RoleReference {
  name?: string;
  /** A GUID, in lower case. */
  id?: string;
  /** The declaration of the custom role that it refers to. */
  definedAt?: Span;
  /** What to show if nothing better is known. */
  written: string;
  /** Where an author would choose another role. */
  span: Span;
}

export function isKnown({ name, id, definedAt }: RoleReference): boolean {
  return Boolean(name ?? id ?? definedAt);
}
