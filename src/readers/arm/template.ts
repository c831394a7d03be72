import type { Expression } from '../../evaluator/expression.js';
import type { Unreadable } from '../../roles/role.js';
import type { Source, Span } from '../../source/source.js';

/**
 * What a Bicep file, an ARM template or a parameter file says about roles. Bicep compiles to ARM
 * and each can deploy the other, so they share this model and all that reads it.
 */
export interface Template {
  span: Span;
  /** By the name that expressions use: `actions` in Bicep, `parameters('actions')` in ARM. */
  names: Map<string, Declaration>;
  /** The names of Bicep resources, whose properties only a deployment knows. */
  symbols: Set<string>;
  functions: Map<string, UserFunction>;
  /** By lower-case name. */
  outputs: Map<string, Expression>;
  /** Only those that are, or may deploy, a role definition. */
  resources: Resource[];
  /** The parts that seem to define a role, but cannot be parsed. */
  unreadable: Unreadable[];
  /** Set for a parameter file. */
  assignments?: Assignments;
  /** A nested template whose expressions see the names of the template around it. */
  seesOuterScope?: boolean;
}

export interface Assignments {
  /** An object, with a key for each parameter. */
  values: Expression;
  /** The template that the file says it is for. */
  using?: string;
  /** The parameter file that this one extends. */
  base?: string;
}

export type Declaration =
  | Parameter
  | { kind: 'variable'; name: string; value: Expression }
  /** Without a `name`, all that the file exports. */
  | { kind: 'import'; path: string; name?: string }
  | Module;

export interface Parameter {
  kind: 'parameter';
  name: string;
  /** Null for a nullable parameter that states none. */
  defaultValue?: Expression;
  /** The list of strings that a string parameter is confined to. */
  allowed?: Expression;
}

export interface UserFunction {
  parameters: string[];
  body: Expression;
}

export type Resource = RoleResource | Module;

export interface Repetition {
  loop?: { collection: Expression; itemNames: string[]; indexName?: string };
  condition?: Expression;
}

export interface RoleResource extends Repetition {
  kind: 'role';
  label: string;
  span: Span;
  properties: Expression;
}

/** A Bicep module, or an ARM deployment. */
export interface Module extends Repetition {
  kind: 'module';
  label: string;
  span: Span;
  /** A path or a registry address as written, or a nested template. */
  target: string | Template;
  /** An object, with a key for each parameter. */
  values: Expression;
  /** Whether each of those is written as `{ "value": … }`. */
  wrapped?: boolean;
}

export function emptyTemplate(span: Span): Template {
  return {
    span,
    names: new Map(),
    symbols: new Set(),
    functions: new Map(),
    outputs: new Map(),
    resources: [],
    unreadable: [],
  };
}

export function wholeOf(source: Source): Span {
  return { source, start: 0, end: source.text.length };
}
