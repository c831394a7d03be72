// The names that an expression can use in a module: `var`, `local`, `module`, `data` and the rest.

import { posix } from 'node:path';
import { evaluate } from '../../evaluator/evaluate.js';
import type { Binding, Namespace, Scope } from '../../evaluator/model.js';
import { deferredEntry, memoised, namespace, newBudget } from '../../evaluator/scope.js';
import {
  asInput,
  choice,
  isOptional,
  mapOptions,
  object,
  present,
  requiredInput,
  text,
  unknown,
} from '../../evaluator/values.js';
import { type Span, spanKey } from '../../source/source.js';
import { LIMITS } from '../../values/limits.js';
import { isNull, type Value } from '../../values/value.js';
import { argumentOf } from './arguments.js';
import { converted } from './constraints.js';
import { blockNamed, blocksOf, isLostInError } from './declarations.js';
import type { Folders } from './folders.js';
import { terraformLanguage } from './functions/language.js';
import { instancesOf } from './instances.js';
import { local } from './locals.js';
import { folderCalledBy, type Module, madeOnce } from './module.js';
import { referenceTo, repeated } from './references.js';
import type { Inputs, Run } from './root.js';
import { attributeOf, type Block } from './syntax/body.js';

/** How far inputs are taken as they stand. By default a deployment may give them any value. */
export type Manner = Pick<Scope, 'settled' | 'exactKeys'>;

export function rootModule(folders: Folders, run: Run, manner: Manner = {}): Module {
  const { folder } = run;
  const { workspace } = folders;
  const scope = {
    ...manner,
    language: terraformLanguage(folder),
    workspace,
    budget: newBudget(),
    lookup: () => undefined,
  };
  return withScope({ folders, folder, run, scope, calls: [] }, (name) => {
    const given = run.inputs(name);
    return given && inputIn(scope, given);
  });
}

function inputIn({ settled }: Scope, value: Value): Value {
  return settled ? value : asInput(value);
}

/** The instances of a local module, or why they cannot be had. */
export function calledModules(block: Block, folder: string, module: Module): Module[] | string {
  const { calls } = module;
  if ([module, ...calls.map((call) => call.module)].some((above) => above.folder === folder))
    return `module.${block.labels[0]} calls itself in a cycle`;
  if (calls.length >= LIMITS.moduleDepth)
    return `modules nest deeper than the limit of ${LIMITS.moduleDepth}`;
  return madeOnce(module, spanKey(block.span), () =>
    instancesOf(block, module.scope).map((instance) =>
      withScope({ ...module, folder, calls: [...calls, { module, block, instance }] }, (name) => {
        const argument = attributeOf(block.body, name);
        return argument && evaluate(argument.expression(), instance.scope);
      }),
    ),
  );
}

/** Members that are each worked out once, and named by `prefix` in messages. */
function lazyMembers(prefix: string, compute: Namespace['member']): Namespace {
  const member = memoised((name, span) => compute(name.slice(prefix.length), span));
  return namespace((name, span) => member(prefix + name, span));
}

function withScope(outline: Omit<Module, 'made'>, inputs: Inputs): Module {
  const scope: Scope = {
    ...outline.scope,
    lookup: (name) => madeOnce(module, name, () => bindingOf(name, module, inputs)),
  };
  const module: Module = { ...outline, scope, made: new Map() };
  outline.run.memories.push(module.made);
  return module;
}

function bindingOf(first: string, module: Module, inputs: Inputs): Namespace {
  const members = (compute: Namespace['member']): Namespace => lazyMembers(`${first}.`, compute);
  switch (first) {
    case 'var':
      return members((name, span) => variable(name, span, inputs(name), module));
    case 'local':
      return members((name, span) => local(name, span, module));
    case 'module':
      return members((name, span) => outputsOfCall(name, span, module));
    case 'data':
      return members((type) =>
        lazyMembers(`data.${type}.`, (name, span) =>
          referenceTo('data', [type, name], span, module),
        ),
      );
    case 'path':
      return namespace((name, span) =>
        text((name === 'module' && posix.relative(module.run.folder, module.folder)) || '.', span),
      );
    case 'terraform':
      return namespace((_, span) => unknown('it depends on the workspace', span));
    default:
      return members((name, span) => referenceTo('resource', [first, name], span, module));
  }
}

function variable(
  name: string,
  span: Span,
  given: Value | undefined,
  { folders, folder, scope, calls, run }: Module,
): Value {
  const block = blockNamed(folders, folder, 'variable', name);
  if (block ? block.broken : isLostInError(folders, folder, 'variable', name)) {
    return given ?? unknown(`the declaration of var.${name} is not valid HCL`, span);
  }
  const setting = (key: string): Value | undefined => block && argumentOf(block, key, scope);
  const usual = (): Value => {
    const value = setting('default');
    if (!value && calls.length === 0) run.lacking.add(name);
    return value ? inputIn(scope, value) : requiredInput(`var.${name}`, span);
  };
  const nullable = setting('nullable');
  const refusesNull = nullable?.kind === 'scalar' && nullable.value === false;
  const set = given && mapOptions(present(given), (v) => (refusesNull && isNull(v) ? usual() : v));
  // A Terragrunt unit may pass an input only under some condition.
  const value = set && isOptional(given) ? choice([set, usual()], span) : (set ?? usual());
  const type = block && attributeOf(block.body, 'type');
  return type ? converted(value, type.constraint(), scope) : value;
}

function outputsOfCall(name: string, span: Span, module: Module): Binding {
  const block = blockNamed(module.folders, module.folder, 'module', name);
  const folder = block && folderCalledBy(block, module);
  if (!block || !folder) return referenceTo('module', [name], span, module);
  const called = calledModules(block, folder, module);
  if (typeof called === 'string') return unknown(called, span);
  const copies = called.map((each) => ({
    instance: each.calls[each.calls.length - 1].instance,
    binding: outputsOf(each, name),
  }));
  return repeated(block, copies);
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
