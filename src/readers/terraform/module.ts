import { posix } from 'node:path';
import { entriesFor, merged } from '../../evaluator/collections.js';
import { fileText } from '../../evaluator/decode.js';
import { evaluate } from '../../evaluator/evaluate.js';
import {
  type Binding,
  deferredEntry,
  memoised,
  type Namespace,
  newBudget,
  type Scope,
} from '../../evaluator/scope.js';
import {
  asInput,
  choice,
  list,
  mapOptions,
  maybe,
  object,
  requiredInput,
  text,
  unknown,
  viable,
} from '../../evaluator/values.js';
import type { Span } from '../../source/source.js';
import { LIMITS } from '../../values/limits.js';
import { isNull, type Value } from '../../values/value.js';
import { converted } from './constraints.js';
import { blockNamed, blocksOf, isLostInError, localsNamed } from './declarations.js';
import { calledFolder, type Folders } from './folders.js';
import { terraformLanguage } from './functions/language.js';
import { argumentOf, type Instance, instancesOf } from './instances.js';
import { attributeOf, type Block } from './syntax/body.js';

/** A module with the values that one caller, or one variable file, gives it. */
export interface Module {
  folders: Folders;
  folder: string;
  /** The folder of the root module. */
  root: string;
  scope: Scope;
  caller?: { module: Module; block: Block; instance: Instance };
  depth: number;
}

type Inputs = (name: string) => Value | undefined;

export function rootModule(folders: Folders, folder: string, inputs: Inputs): Module {
  const { workspace } = folders;
  const scope = {
    language: terraformLanguage(folder),
    workspace,
    budget: newBudget(),
    lookup: () => undefined,
  };
  return withScope({ folders, folder, root: folder, scope, depth: 0 }, inputs);
}

/** The folder that a `module` block calls, if it is in the repository. */
export function folderCalledBy(
  block: Block,
  { folders, folder, scope }: Module,
): string | undefined {
  const attribute = attributeOf(block.body, 'source');
  const source = attribute && evaluate(attribute.expression(), scope);
  const called = source?.kind === 'string' ? calledFolder(folder, source.value) : undefined;
  return called !== undefined && folders.sourcesIn(called).length > 0 ? called : undefined;
}

/** The instances of a local module, or why they cannot be had. */
export function calledModules(block: Block, folder: string, module: Module): Module[] | string {
  for (let above: Module | undefined = module; above; above = above.caller?.module) {
    if (above.folder === folder) return `module.${block.labels[0]} calls itself in a cycle`;
  }
  if (module.depth >= LIMITS.moduleDepth)
    return `modules nest deeper than the limit of ${LIMITS.moduleDepth}`;
  return instancesOf(block, module.scope).map((instance) =>
    withScope(
      { ...module, folder, caller: { module, block, instance }, depth: module.depth + 1 },
      (name) => {
        const argument = attributeOf(block.body, name);
        return argument && evaluate(argument.expression(), instance.scope);
      },
    ),
  );
}

function namespace(member: Namespace['member'], whole?: Namespace['whole']): Namespace {
  return { kind: 'namespace', member, whole };
}

/** Members that are each worked out once, and named by `prefix` in messages. */
function lazyMembers(prefix: string, compute: Namespace['member']): Namespace {
  const member = memoised((name, span) => compute(name.slice(prefix.length), span));
  return namespace((name, span) => member(prefix + name, span));
}

function withScope(outline: Module, inputs: Inputs): Module {
  const scope: Scope = {
    ...outline.scope,
    lookup: (name, span) => names.get(name) ?? resources(name, span),
  };
  const module = { ...outline, scope };
  const resources = memoised((type) =>
    lazyMembers(`${type}.`, (name, span) => resource(type, name, span, module)),
  );
  const names = new Map<string, Binding>([
    ['var', lazyMembers('var.', (name, span) => variable(name, span, inputs(name), module))],
    ['local', lazyMembers('local.', (name, span) => local(name, span, module))],
    ['module', lazyMembers('module.', (name, span) => outputsOfCall(name, span, module))],
    ['data', namespace((type) => namespace((name, span) => dataSource(type, name, span, module)))],
    [
      'path',
      namespace((name, span) =>
        text((name === 'module' && posix.relative(module.root, module.folder)) || '.', span),
      ),
    ],
    ['terraform', namespace((_, span) => unknown('it depends on the workspace', span))],
  ]);
  return module;
}

function variable(
  name: string,
  span: Span,
  given: Value | undefined,
  { folders, folder, scope }: Module,
): Value {
  const block = blockNamed(folders, folder, 'variable', name);
  if (block ? block.broken : isLostInError(folders, folder, 'variable', name)) {
    return given ?? unknown(`the declaration of var.${name} is not valid HCL`, span);
  }
  const setting = (key: string): Value | undefined => block && argumentOf(block, key, scope);
  const usual = (): Value => {
    const value = setting('default');
    return value ? asInput(value) : requiredInput(`var.${name}`, span);
  };
  const nullable = setting('nullable');
  const refusesNull = nullable?.kind === 'scalar' && nullable.value === false;
  const value = given
    ? mapOptions(given, (v) => (refusesNull && isNull(v) ? usual() : v))
    : usual();
  const type = block && attributeOf(block.body, 'type');
  return type ? converted(value, type.constraint(), scope) : value;
}

function local(name: string, span: Span, { folders, folder, scope }: Module): Value {
  const values = localsNamed(folders, folder, name).map((each) =>
    viable(evaluate(each.expression(), scope)),
  );
  if (values.length === 0)
    return unknown(`local.${name} is not declared, or not in valid HCL`, span);
  return values.length === 1 ? values[0] : choice(values, span);
}

/** Only a role's own arguments are followed, as when one role starts from another's lists. */
function resource(type: string, name: string, span: Span, module: Module): Binding {
  const later = (at: Span): Value =>
    unknown(`${type}.${name} is known only after it is applied`, at);
  const block =
    type === 'azurerm_role_definition'
      ? blockNamed(module.folders, module.folder, 'resource', type, name)
      : undefined;
  if (!block || attributeOf(block.body, 'for_each') || attributeOf(block.body, 'count'))
    return later(span);
  return lazyMembers(
    `${type}.${name}.`,
    (key, at) => argumentOf(block, key, module.scope) ?? later(at),
  );
}

function dataSource(type: string, name: string, span: Span, module: Module): Binding {
  const outside = (at: Span): Value => unknown(`it comes from the data source ${type}.${name}`, at);
  const block =
    type === 'local_file'
      ? blockNamed(module.folders, module.folder, 'data', type, name)
      : undefined;
  const path = block && argumentOf(block, 'filename', module.scope);
  if (!path) return outside(span);
  return namespace((key, at) =>
    key === 'content' ? fileText(path, module.root, at, module.scope) : outside(at),
  );
}

function outputsOfCall(name: string, span: Span, module: Module): Binding {
  const block = blockNamed(module.folders, module.folder, 'module', name);
  const folder = block && folderCalledBy(block, module);
  if (!block || !folder)
    return unknown(`it comes from module.${name}, which is not in this repository`, span);
  const called = calledModules(block, folder, module);
  if (typeof called === 'string') return unknown(called, span);
  const instances = called.map((each) => ({
    turn: each.caller?.instance.turn,
    outputs: outputsOf(each, name),
  }));
  if (instances.length === 1 && !instances[0].turn) return instances[0].outputs;
  const whole = (at: Span): Value => {
    const values = instances.map(({ turn, outputs }) =>
      turn?.certain ? outputs.whole(at) : maybe(outputs.whole(at)),
    );
    if (!attributeOf(block.body, 'for_each')) return list(values, at);
    return object(
      merged(instances.flatMap(({ turn }, i) => (turn ? entriesFor(turn.key, values[i]) : []))),
      at,
    );
  };
  return namespace((key) => {
    const matches = instances.filter(
      ({ turn }) => turn && 'value' in turn.key && `${turn.key.value}` === key,
    );
    return matches.length === 1 && matches[0].turn?.certain ? matches[0].outputs : undefined;
  }, whole);
}

function outputsOf({ folders, folder, scope }: Module, call: string): Required<Namespace> {
  const output = memoised((name, span) => {
    const block = blockNamed(folders, folder, 'output', name);
    return (
      (block && argumentOf(block, 'value', scope)) ??
      unknown(`module.${call} has no output ${name}`, span)
    );
  });
  const whole = (span: Span): Value => {
    const blocks = blocksOf(folders, folder, 'output', () => true);
    return object(
      blocks.map(({ labels: [key] }) =>
        deferredEntry(key, span, scope.budget, () => output(key, span)),
      ),
      span,
    );
  };
  return { kind: 'namespace', member: output, whole };
}
