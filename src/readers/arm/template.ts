import type { Expression } from '../../evaluator/model.js';
import type { Level } from '../../resources/resource.js';
import { ROLE_TYPE } from '../../roles/look-alikes.js';
import type { Unreadable } from '../../roles/role.js';
import type { Span } from '../../source/source.js';

export const DEPLOYMENT_TYPE = /^Microsoft\.Resources\/deployments$/i;

/**
 * What a Bicep file, an ARM template or a parameter file declares. Bicep compiles to ARM
 * and each can deploy the other, so they share this model and all that reads it.
 */
export interface Template {
  span: Span;
  /** By the name that expressions use: `actions` in Bicep, `parameters('actions')` in ARM. */
  names: Map<string, Declaration>;
  functions: Map<string, UserFunction>;
  /** By lower-case name. */
  outputs: Map<string, () => Expression>;
  /** With their children, each after its parent. */
  resources: Deployable[];
  /** What it says that it is deployed to. */
  level?: Level;
  /** The parts that seem to define or assign a role, but cannot be parsed. */
  unreadable: Unreadable[];
  /** The other parts that cannot be parsed. */
  otherErrors: Unreadable[];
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
  | Deployable;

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

export type Deployable = ResourceDeclaration | Module;

interface Repetition {
  loop?: { collection: Expression; itemNames: string[]; indexName?: string };
  condition?: Expression;
}

export interface Declared extends Repetition {
  label: string;
  /** Set for one without a symbol: its name as written. */
  writtenName?: string;
  span: Span;
  /** An object. Most are never needed, so it is made on request. */
  body(): Expression;
}

export interface ResourceDeclaration extends Declared {
  kind: 'resource';
  /** Whole, and without an API version. */
  type: string;
  existing?: boolean;
  /** The resource in whose body it is declared. */
  parent?: ResourceDeclaration;
}

/** A Bicep module, or an ARM deployment. */
export interface Module extends Declared {
  kind: 'module';
  /** A path or a registry address as written, or a nested template. */
  target: string | Template;
  /** What to call the target if it is out of reach. */
  address?: string;
  /** An object, with a key for each parameter. */
  values(): Expression;
  /** Whether each of those is written as `{ "value": … }`. */
  wrapped?: boolean;
  /** Where it is deployed, if not where the template around it is. */
  scope?(): Expression | undefined;
}

export function isDefinition(declaration: Deployable | undefined): boolean {
  if (declaration?.kind !== 'resource') return false;
  return !declaration.existing && ROLE_TYPE.test(declaration.type);
}

/** A child's type may be written without its parent's. */
export function wholeType(written: string, parent?: ResourceDeclaration): string {
  const type = written.replace(/@.*/s, '');
  return parent && !/^[^/]*\./.test(type) ? `${parent.type}/${type}` : type;
}

export function emptyTemplate(span: Span): Template {
  return {
    span,
    names: new Map(),
    functions: new Map(),
    outputs: new Map(),
    resources: [],
    unreadable: [],
    otherErrors: [],
  };
}
