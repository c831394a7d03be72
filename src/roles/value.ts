import type { Span } from '../text/source.js';

/** What every format parses or evaluates to. Each value remembers where it was written. */
export type Value =
  StringValue | ScalarValue | ListValue | ObjectValue | UnknownValue | ChoiceValue;

export interface StringValue {
  kind: 'string';
  value: string;
  /** The literal that an author would edit, without its quotes. */
  span: Span;
}

export interface ScalarValue {
  kind: 'scalar';
  value: number | boolean | null;
  span: Span;
}

/** An unknown item stands for any number of items, and a choice of lists is spliced in. */
export interface ListValue {
  kind: 'list';
  items: Value[];
  span: Span;
}

/** Entries are a list, so that a duplicate key, or `__proto__`, is kept like any other. */
export interface ObjectValue {
  kind: 'object';
  entries: Entry[];
  span: Span;
}

export interface Entry {
  key: string;
  keySpan: Span;
  value: Value;
}

/** A value that cannot be known before deployment. */
export interface UnknownValue {
  kind: 'unknown';
  /** Why, as a clause: "it comes from a data source". */
  reason: string;
  /** It is simply a required input of a reusable module. */
  input?: boolean;
  span: Span;
}

/** One of several values: the branches of an unknown condition, or a duplicate key's values. */
export interface ChoiceValue {
  kind: 'choice';
  options: Value[];
  span: Span;
}

/** A document's values, or the first place where it cannot be parsed. */
export interface Parsed {
  values: Value[];
  error?: { message: string; span: Span };
}

/** Everything that a value may be, with choices opened. */
export function optionsOf(value: Value | undefined): Value[] {
  if (!value) return [];
  return value.kind === 'choice' ? value.options.flatMap(optionsOf) : [value];
}

export function isNull(value: Value): boolean {
  return value.kind === 'scalar' && value.value === null;
}

const SPELLINGS = new Map<string, string>();

/** One spelling for `NotActions`, `notActions`, `not_actions` and `not-actions`. */
export function foldKey(key: string): string {
  let folded = SPELLINGS.get(key);
  if (folded === undefined) {
    folded = key.toLowerCase().replace(/[-_]/g, '');
    if (SPELLINGS.size < 1000) SPELLINGS.set(key, folded);
  }
  return folded;
}

/** The value of a folded key. Parsers differ on which duplicate wins, so each is an option. */
export function field(object: ObjectValue, foldedKey: string): Value | undefined {
  let found: Value | undefined;
  for (const { key, value } of object.entries) {
    if (key.length < foldedKey.length || foldKey(key) !== foldedKey) continue;
    if (!found) found = value;
    else found = { kind: 'choice', options: [...optionsOf(found), value], span: value.span };
  }
  return found;
}

export function textField(object: ObjectValue, foldedKey: string): string | undefined {
  return optionsOf(field(object, foldedKey)).find((value) => value.kind === 'string')?.value;
}
