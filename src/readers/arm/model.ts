import type { Budget, Scope } from '../../evaluator/model.js';
import type { Resource } from '../../resources/resource.js';
import type { Source } from '../../source/source.js';
import type { Workspace } from '../../source/workspace.js';
import type { Value } from '../../values/value.js';
import type { Place } from './references.js';
import type { Deployable, Module, Template } from './template.js';

/** What the templates of one deployment share. */
export interface Run {
  workspace: Workspace;
  budget: Budget;
  /** The files that others import or extend. */
  libraries: Map<Source, Instance>;
  /** Takes a parameter whose default is empty for an input that a caller will fill. */
  expectsInputs?: boolean;
  parameterFile?: Source;
  settings?: Pick<Scope, 'exactKeys' | 'defersMembers'>;
}

/** A template with values for its parameters. */
export interface Instance {
  template: Template;
  scope: Scope;
  run: Run;
  caller?: Caller;
  depth: number;
  /** The modules on the way here, or nothing for the first template. */
  address: string;
  place(): Place | undefined;
  turns: Map<Deployable, Turn[]>;
}

export interface Caller {
  /** An object that has the value of this parameter, if one is given. */
  values(name: string): Value;
  /** Unset where a parameter file gives the values. */
  module?: { declaration: Module; instance: Instance; deployment: Resource; scope: Scope };
}

/** A declaration with values for its loop's names. Without a loop there is one. */
export interface Turn {
  scope: Scope;
  resource: Resource;
  /** Undefined where a deployment decides. */
  deploys(): boolean | undefined;
  /** The template that a module deploys, or why it cannot be had, as a clause. */
  inner(): Instance | string;
}
