import type { BuiltInBlock } from '../../built-in/built-in-roles.js';
import { occurrences } from '../../collections/grouped.js';
import { LISTS } from '../../roles/role.js';
import type { Span } from '../../source/source.js';
import type { Referent, ScalarValue, Value } from '../../values/value.js';
import { type Decoded, HOLE } from './decoded.js';

/** What a word or an expression gives. Lists and objects are shared and can be changed. */
export type Datum = Text | ScalarValue | List | Instance | Choice;

/** A place that a statement can change. */
export interface Cell<T> {
  content: T;
  /** The count of branches at its making. A later branch that changes it may have to be undone. */
  born: number;
}

interface Held {
  span: Span;
  /** The first variable or member that held it: `$role.Actions`. */
  label?: string;
  /** What it was taken from or may be the same as, so that a change to it may change those. */
  reach?: Datum[];
  /** A statement that we do not follow had access to it. */
  doubt?: Outside;
}

export interface Text extends Held {
  kind: 'text';
  decoded: Decoded;
  /** The value of which this is the JSON. */
  json?: Value;
}

export interface List extends Held {
  kind: 'list';
  items: Cell<Datum[]>;
  /** It has `Add` and `Remove`, which an array lacks. */
  growable?: boolean;
  /** Its variable is declared as a list, and makes one of whatever it is given. */
  declared?: boolean;
}

export interface Choice {
  kind: 'choice';
  options: Datum[];
  span: Span;
}

/** An object. An unknown value is an object with an `outside` of which nothing has been set. */
export interface Instance extends Held {
  kind: 'instance';
  /** By name in lower case. */
  fields: Map<string, Field>;
  born: number;
  outside?: Outside;
  /** The way to it from the value that came from outside: `Identity.PrincipalId`. */
  member?: string;
  /** It is an input that has a default. */
  defaulted?: boolean;
  /** One of Azure's own types, whose lists are always there. */
  type?: 'role' | 'permission';
}

export interface Field extends Cell<Datum> {
  key: string;
  keySpan: Span;
}

/** Where a value comes from that the script does not spell out. */
export interface Outside {
  reason: string;
  span: Span;
  input?: boolean;
  /** The name that was given to `Get-AzRoleDefinition`. */
  base?: Datum;
  /** The permissions of that role, if it is a built-in one. */
  inherited?: BuiltInBlock;
  /** The call to Azure that gave it. */
  command?: Referent;
}

export const LIST_KEY = /^(not)?(data)?actions$/;

export function textFrom(decoded: Decoded): Text {
  return { kind: 'text', decoded, span: decoded.spanAt(0, decoded.text.length) };
}

/** Text that is not written out, so that all of it is placed at one span. */
export function textAt(text: string, span: Span): Text {
  return textFrom({ text, spanAt: () => span });
}

/** A datum's text, which is one hole if it is anything else. */
export function spelling(datum: Datum | undefined): string {
  return datum?.kind === 'text' ? datum.decoded.text : HOLE;
}

/** A datum's text, if all of it is known. */
export function knownText(datum: Datum | undefined): string | undefined {
  return spelling(datum).includes(HOLE) ? undefined : spelling(datum);
}

export function isUnknown(datum: Datum): boolean {
  return datum.kind === 'instance' && datum.outside !== undefined;
}

export function nothing(span: Span): Datum {
  return { kind: 'scalar', value: null, absent: true, span };
}

export function isNothing(datum: Datum): boolean {
  return datum.kind === 'scalar' && datum.value === null;
}

export function optionsIn(datum: Datum): Datum[] {
  return datum.kind === 'choice' ? datum.options : [datum];
}

export function oneOf(data: Datum[], span: Span): Datum {
  const all = [...new Set(data.flatMap(optionsIn))];
  const none = all.find(isNothing);
  const options = all.filter((option) => !isNothing(option) || option === none);
  return options.length > 1 ? { kind: 'choice', options, span } : (options[0] ?? nothing(span));
}

export function eachOption(datum: Datum, span: Span, change: (option: Datum) => Datum): Datum {
  return oneOf(optionsIn(datum).map(change), span);
}

export function mayBe(kind: Datum['kind'], datum: Datum): boolean {
  return optionsIn(datum).some((option) => option.kind === kind);
}

/** The datum, or nothing. */
export function perhaps(datum: Datum): Datum {
  if (optionsIn(datum).some(isNothing)) return datum;
  return oneOf([datum, nothing(datum.span)], datum.span);
}

/** The items that a pipeline or a loop would take from a value. */
export function itemsIn(datum: Datum): Datum[] {
  if (datum.kind === 'list') return datum.items.content;
  if (mayBe('list', datum)) return mergedItems(optionsIn(datum).map(itemsIn));
  return isNothing(datum) ? [] : [datum];
}

/** The items of several versions of a list. One that some version lacks is only perhaps there. */
export function mergedItems(versions: Datum[][]): Datum[] {
  const [first] = versions;
  let shared = first.length;
  for (const version of versions) {
    let same = 0;
    while (same < shared && version[same] === first[same]) same++;
    shared = same;
  }
  const counts = occurrences(versions.map((version) => version.slice(shared)));
  const rest = Array.from(counts, ([item, count]) =>
    count < versions.length ? perhaps(item) : item,
  );
  return first.slice(0, shared).concat(rest);
}

/** What one of the lists of a built-in role holds. Each pattern is placed where the role is fetched. */
export function inheritedList({ inherited, span }: Outside, key: string): Text[] | undefined {
  const list = LISTS.find((it) => it.toLowerCase() === key);
  return list && inherited?.[list].map((text) => textAt(text, span));
}
