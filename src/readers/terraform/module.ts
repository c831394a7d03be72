import { evaluate } from '../../evaluator/evaluate.js';
import type { Scope } from '../../evaluator/scope.js';
import { calledFolder, type Folders } from './folders.js';
import type { Instance } from './instances.js';
import { attributeOf, type Block } from './syntax/body.js';

/** A module with the values that one caller, or one variable file, gives it. */
export interface Module {
  folders: Folders;
  folder: string;
  /** The folder of the root module. */
  root: string;
  /** What gave the root module its inputs, if not only the files that Terraform loads by itself. */
  variant?: string;
  scope: Scope;
  /** The calls that lead here, from the root module down. */
  calls: Call[];
  /** What has been made of each of its blocks, which every reference to that block shares. */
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

export function madeOnce<T>({ made }: Module, { span }: Block, make: () => T): T {
  const key = `${span.start} ${span.source.path}`;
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
