import { evaluate } from '../../evaluator/evaluate.js';
import type { Scope } from '../../evaluator/model.js';
import { type Source, type Span, spanKey } from '../../source/source.js';
import { calledFolder, type Folders } from './folders.js';
import type { Instance } from './instances.js';
import type { Run } from './root.js';
import { attributeOf, type Block } from './syntax/body.js';

/** A module with the values that one caller, or one variable file, gives it. */
export interface Module {
  folders: Folders;
  folder: string;
  /** The root module and its inputs. */
  run: Run;
  scope: Scope;
  /** The calls that lead here, from the root module down. */
  calls: Call[];
  /** What has been made of its names and blocks, which every reference to one shares. */
  made: Map<string, unknown>;
}

export interface Call {
  /** The caller. */
  module: Module;
  block: Block;
  instance: Instance;
}

/** `module.team["a"].module.role`. Empty for the root module. */
export function addressOf({ calls }: Module): string {
  return calls.map(({ block, instance }) => `module.${block.labels[0]}${instance.index}`).join('.');
}

/** Tells a declaration from the others under a root module, whatever its instance. */
export function declarationOf(span: Span, { calls }: Module): string {
  return `${calls.map(({ block }) => block.labels[0]).join('.')} ${spanKey(span)}`;
}

/** The files that call a module or give its variables. */
export function routeTo({ calls, run }: Module): Source[] {
  return [...calls.map(({ block }) => block.span.source), ...run.given];
}

export function madeOnce<T>({ made }: Module, key: string, make: () => T): T {
  if (!made.has(key)) made.set(key, make());
  return made.get(key) as T;
}

export function sourceOf(block: Block, { scope }: Module): string | undefined {
  const attribute = attributeOf(block.body, 'source');
  const source = attribute && evaluate(attribute.expression(), scope);
  return source?.kind === 'string' ? source.value : undefined;
}

/** The folder that a `module` block calls, if it is in the repository. */
export function folderCalledBy(block: Block, module: Module): string | undefined {
  const called = calledFolder(module.folder, sourceOf(block, module) ?? '');
  return called !== undefined && module.folders.sourcesIn(called).length > 0 ? called : undefined;
}
