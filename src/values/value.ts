import type { Span } from '../source/source.js';

/** What every format parses or evaluates to. Each value remembers where it was written. */
export type Value =
  StringValue | ScalarValue | ListValue | ObjectValue | UnknownValue | ChoiceValue;

interface Evaluated {
  /** A deployment may give it another value. An `item` was drawn from an input by a loop. */
  fromInput?: 'setting' | 'item';
}

/** What a computed string was made from, so that what is decoded from it keeps its spans. */
interface Assembled {
  pieces?: (StringValue | UnknownValue)[];
  /** The value of which this is the JSON or YAML text. */
  encoded?: Value;
}

export interface StringValue extends Evaluated, Assembled {
  kind: 'string';
  value: string;
  /** The literal that an author would edit, without its quotes. */
  span: Span;
}

export interface ScalarValue extends Evaluated {
  kind: 'scalar';
  value: number | boolean | null;
  /** As an option of a choice: the item or entry is not there at all. */
  absent?: boolean;
  span: Span;
  /** The highest index of a loop over a count. */
  endsLoop?: boolean;
}

interface Collection {
  /** In Terraform, a list, set or map rather than a tuple or object. `==` tells them apart. */
  typed?: true | 'maybe';
}

/** An unknown item stands for any number of items, unless it `isOne`. */
export interface ListValue extends Evaluated, Collection {
  kind: 'list';
  items: Value[];
  /** A loop over a set has each item as its own key. */
  isSet?: boolean;
  span: Span;
}

/** Entries are a list, so that a duplicate key, or `__proto__`, is kept like any other. */
export interface ObjectValue extends Evaluated, Collection {
  kind: 'object';
  entries: Entry[];
  span: Span;
}

export interface Entry {
  key: string;
  keySpan: Span;
  value: Value;
  /** Why the key cannot be known. `key` is then empty. */
  unknownKey?: UnknownValue;
  /** `value` is worked out when it is read, and may lead back to this object. */
  deferred?: boolean;
  /** An unknown object that was merged over this entry, and may have its key too. */
  replaceableBy?: Value;
}

/** A value that cannot be known before deployment. */
export interface UnknownValue extends Evaluated, Assembled {
  kind: 'unknown';
  /** Why, as a clause: "it comes from a data source". */
  reason: string;
  /** What to call it, where its span shows no expression. */
  name?: string;
  /** It is simply a required input of a reusable module. */
  input?: boolean;
  /** That input, or the member of it that this is: `var.teams.admins`. */
  inputName?: string;
  /** Its declared type is text, a number or a boolean. */
  isPrimitive?: boolean;
  /** The language would raise an error here, which `try` or a guard may catch. */
  failed?: boolean;
  /** The same in every copy of an unknown key, so that it still finds its own entry. */
  identity?: symbol;
  /** It is a resource, or the attribute of one at this path, such as `identity`, `principalId`. */
  refersTo?: { resource: Referent; path: string[] };
  /** The resource from one of whose attributes a function worked it out. */
  madeFrom?: Referent;
  span: Span;
}

/** A resource, as far as a value that refers to it can tell. */
export interface Referent {
  /**
   * - `deployed`: created or updated.
   * - `existing`: only looked up, as by a data source.
   * - `unseen-module`: a module or linked template out of reach. Its arguments are its inputs.
   * - `command`: a call in a script. Its arguments are its options, without their dashes. Also a
   *   template's call such as `listKeys`, whose one argument is the `resource`.
   */
  kind: 'deployed' | 'existing' | 'unseen-module' | 'command';
  /**
   * `azurerm_subnet`; `Microsoft.Network/virtualNetworks/subnets`, whole and with no API version;
   * a module's source; or `az role assignment create`.
   */
  type: string;
  /** What its author calls it: `azuread_group.admins`, or a Bicep symbol. */
  label: string;
  /** The declaration. */
  span: Span;
  /** Evaluated on request. Terraform's nested blocks of one name are a list of objects. */
  argument(name: string): Value | undefined;
  /** An attribute that is known before deployment, as read at `span`. */
  attribute?(name: string, span: Span): Value | undefined;
}

/** One of several values: the branches of an unknown condition, or a duplicate key's values. */
export interface ChoiceValue extends Evaluated {
  kind: 'choice';
  options: Value[];
  span: Span;
}

/** A document's values, or the first place where it cannot be parsed. */
export interface Parsed {
  values: Value[];
  error?: { message: string; span: Span; atLimit?: boolean };
}

/** Everything that a value may be, with choices opened. */
export function optionsOf(value: Value | undefined): Value[] {
  if (!value) return [];
  return value.kind === 'choice' ? value.options.flatMap(optionsOf) : [value];
}

export function isNull(value: Value): boolean {
  return value.kind === 'scalar' && value.value === null;
}

/** Whether a value cannot be a list that was spliced in: it is known, primitive, a resource or an id. */
export function isOne(value: Value): boolean {
  if (value.kind !== 'unknown' || value.isPrimitive) return true;
  const path = value.refersTo?.path;
  return path !== undefined && (path.length === 0 || /id$/i.test(path[path.length - 1]));
}

/** One spelling for `NotActions`, `notActions`, `not_actions` and `not-actions`. */
export function foldKey(key: string): string {
  return key.toLowerCase().replace(/[-_]/g, '');
}

/** The value of a folded key. Parsers differ on which duplicate wins, so each is an option. */
export function field(object: ObjectValue, foldedKey: string): Value | undefined {
  // Folding is costly and never lengthens an ASCII key, so a shorter key is passed over.
  const found = object.entries
    .filter(({ key }) => key.length >= foldedKey.length && foldKey(key) === foldedKey)
    .map(({ value }) => value);
  if (found.length < 2) return found[0];
  return { kind: 'choice', options: found.flatMap(optionsOf), span: found[found.length - 1].span };
}

export function textField(object: ObjectValue, foldedKey: string): string | undefined {
  return optionsOf(field(object, foldedKey)).find(isString)?.value;
}

function isString(value: Value): value is StringValue {
  return value.kind === 'string';
}

/** As `optionsOf`, less those with which a deployment would fail, unless it always would. */
export function viableOptions(value: Value | undefined): Value[] {
  const options = optionsOf(value);
  const viable = options.filter((option) => option.kind !== 'unknown' || !option.failed);
  return viable.length > 0 ? viable : options;
}

export function isTrue(value: Value | undefined): boolean {
  return value?.kind === 'scalar' && value.value === true;
}

/** Null or the empty string. */
export function isBlank(value: Value): boolean {
  return isNull(value) || (value.kind === 'string' && value.value === '');
}

/** The pieces of a string joined, with `hole` for each one that is not known. */
export function textOfPieces(pieces: Value[], hole: string): string {
  return pieces.map((piece) => (piece.kind === 'string' ? piece.value : hole)).join('');
}
