import type { Resource } from '../resources/resource.js';
import type { Span } from '../source/source.js';
import { spanKey } from '../source/source.js';
import type { ObjectValue, Value } from '../values/value.js';

export const LISTS = ['actions', 'notActions', 'dataActions', 'notDataActions'] as const;
export type ListName = (typeof LISTS)[number];

export interface Pattern {
  /** As written. */
  text: string;
  span: Span;
  /** Present in only some deployments. Such a grant counts; such an exclusion removes nothing. */
  conditional?: boolean;
  /** An input gives it, so another deployment may not. */
  fromInput?: boolean;
}

export type Block = Record<ListName, Pattern[]> & {
  /** It never shrinks what the block grants. A part that cannot be known stands as `${…}`. */
  condition?: string;
  /** Present in only some deployments, perhaps in place of another block. */
  conditional?: boolean;
};

/** A part of a role that cannot be known before deployment. */
export interface Unresolved {
  span: Span;
  /** Why, as a clause: "it comes from a data source". */
  reason: string;
  /** The list that it belongs to, if only one. */
  list?: ListName;
  /** It is simply a required input of a reusable module. */
  input?: boolean;
  /** Nothing is seen to be missing, but the reader cannot rule it out. */
  precaution?: boolean;
}

/**
 * - `document`: goes to Azure as it stands, so it must be whole.
 * - `resource`: declared to a tool that fills in what is left out.
 * - `fragment`: role-shaped data, whose consumer we cannot see.
 */
export type Origin = 'document' | 'resource' | 'fragment';

/** A role as it was written, for checking against the schema. */
export interface Definition {
  /** The object that holds the role's keys. */
  object: ObjectValue;
  name?: Value;
  /** The objects that hold the lists. In the flat shape that is `object` itself. */
  blocks: ObjectValue[];
}

export interface Instance {
  /** What is deployed together. */
  deployment: string;
  /** Differs between two roles of one deployment. */
  id: string;
}

export interface Role {
  name: string;
  /** The GUID that it is given beside its definition, if that is known. */
  id?: string;
  /** Where the definition starts. */
  span: Span;
  origin: Origin;
  /** A fragment that is passed to a module which we cannot see. */
  handedOn?: boolean;
  /** A script takes it from another file, and this reading stands for that file's own. */
  passed?: boolean;
  builtIn: boolean;
  blocks: Block[];
  /** Empty when the role is complete. */
  unresolved: Unresolved[];
  /** Tells apart readings of one definition, such as the variable file that gave its values. */
  variant?: string;
  definition?: Definition;
  /** The resources that surely create it. Readings that come to the same share one role. */
  instances?: Instance[];
}

/** A file that seems to define a role, but cannot be read. */
export interface Unreadable {
  span: Span;
  message: string;
  /** It seems to assign roles, and to define none. */
  onlyAssigns?: boolean;
  /** Only its look suggests that it holds a role. */
  doubtful?: boolean;
}

export interface Reading {
  roles: Role[];
  resources?: Resource[];
  unreadable: Unreadable[];
}

export function patternsOf(role: Role): Pattern[] {
  return role.blocks.flatMap((block) => LISTS.flatMap((list) => block[list]));
}

export function grantsOf({ blocks }: Role): Pattern[] {
  return blocks.flatMap((block) => [...block.actions, ...block.dataActions]);
}

/** Something for each of a block's four lists. */
export function byList<T>(make: (list: ListName) => T): Record<ListName, T> {
  return Object.fromEntries(LISTS.map((list) => [list, make(list)])) as Record<ListName, T>;
}

/** A block's patterns as they are written. */
export function textsOf(block: Block): Record<ListName, string[]> & { condition?: string } {
  const { condition } = block;
  return {
    ...byList((list) => block[list].map(({ text }) => text)),
    ...(condition && { condition }),
  };
}

export function joinedReadings(readings: Reading[]): Required<Reading> {
  return {
    roles: readings.flatMap(({ roles }) => roles),
    resources: readings.flatMap(({ resources }) => resources ?? []),
    unreadable: readings.flatMap(({ unreadable }) => unreadable),
  };
}

/** The same for two readings of one written pattern. */
export function patternKey({ span, text }: Pattern): string {
  return `${spanKey(span)} ${text}`;
}
