import { once } from '../../caching/cached.js';
import { turnsOf } from '../../evaluator/collections.js';
import { evaluate } from '../../evaluator/evaluate.js';
import type { Scope } from '../../evaluator/model.js';
import { withNames } from '../../evaluator/scope.js';
import { presentTruthOf, scalar, truthOf, unknown } from '../../evaluator/values.js';
import { textOf } from '../../source/source.js';
import { LIMITS } from '../../values/limits.js';
import type { Value } from '../../values/value.js';
import { only, valuesPassedTo } from './arguments.js';
import { openFrom, templateIn } from './files.js';
import { instantiate, TOO_DEEP } from './instance.js';
import type { Instance, Turn } from './model.js';
import { deploymentOf, resourceOf, type Surroundings } from './resource.js';
import type { Deployable, Module, Template } from './template.js';

/** What tells one turn from the others. */
interface Position {
  scope: Scope;
  /** Such as `[0]`. */
  suffix: string;
  /** Some deployments skip it, or it stands for any number of turns. */
  uncertain?: boolean;
  /** With the inputs as they stand there is no such turn. */
  supposed?: boolean;
}

export function turnsIn(declaration: Deployable, instance: Instance): Turn[] {
  const turns = instance.turns.get(declaration) ?? newTurns(declaration, instance);
  instance.turns.set(declaration, turns);
  return turns;
}

function newTurns(declaration: Deployable, instance: Instance): Turn[] {
  const { loop } = declaration;
  const outer = parentTurn(declaration, instance)?.scope ?? instance.scope;
  if (!loop) return [turnOf(declaration, instance, { scope: outer, suffix: '' })];
  return turnsOf(evaluate(loop.collection, outer)).map(({ key, value, certain }, index) => {
    const scope = withItem(outer, declaration, key, value);
    return turnOf(declaration, instance, { scope, suffix: `[${index}]`, uncertain: !certain });
  });
}

/** The turn that an empty loop would have, if it were given an item. */
export function supposedTurn(declaration: Deployable, instance: Instance): Turn {
  const { span } = declaration.loop?.collection ?? declaration;
  const item = unknown(`${textOf(span).slice(0, 80)} is empty for now`, span);
  const scope = withItem(instance.scope, declaration, item, item);
  return turnOf(declaration, instance, { scope, suffix: '[0]', uncertain: true, supposed: true });
}

function withItem(outer: Scope, { loop }: Deployable, key: Value, item: Value): Scope {
  const names = (loop?.itemNames ?? []).map((name): [string, Value] => [name, item]);
  return withNames(outer, loop?.indexName ? [...names, [loop.indexName, key]] : names);
}

/** A resource with children in its body has no loop. */
function parentTurn(declaration: Deployable, instance: Instance): Turn | undefined {
  const parent = declaration.kind === 'resource' ? declaration.parent : undefined;
  return parent && turnsIn(parent, instance)[0];
}

function turnOf(declaration: Deployable, instance: Instance, position: Position): Turn {
  const { condition, span } = declaration;
  const label = declaration.writtenName ?? declaration.label;
  const { scope, suffix, uncertain, supposed } = position;
  const around = instance.caller?.module?.deployment;
  const test = once(() => (condition ? evaluate(condition, scope) : scalar(true, span)));
  const deploys = (): boolean | undefined => truthOf(test());
  const surroundings: Surroundings = {
    scope,
    address: (instance.address ? `${instance.address}.${label}` : label) + suffix,
    place: instance.place,
    conditional: () => Boolean(uncertain || !deploys() || around?.conditional),
    switchedOff: () => Boolean(supposed || presentTruthOf(test()) === false || around?.switchedOff),
    variant: instance.run.parameterFile?.path,
    parent: parentTurn(declaration, instance)?.resource,
  };
  if (declaration.kind === 'module')
    return { scope, deploys, ...callOf(declaration, instance, surroundings) };
  const inner = (): string => 'it is not a module';
  return { scope, deploys, resource: resourceOf(declaration, surroundings), inner };
}

function callOf(
  module: Module,
  instance: Instance,
  surroundings: Surroundings,
): Pick<Turn, 'resource' | 'inner'> {
  const { scope } = surroundings;
  const target = targetOf(module, instance);
  const resource = deploymentOf(module, surroundings, typeof target === 'string');
  const inner = once(() => {
    if (typeof target === 'string') return target;
    if (instance.depth >= LIMITS.moduleDepth) return TOO_DEEP;
    return instantiate(target(), instance.run, {
      values: (name) => valuesPassedTo(module, scope, only(name)),
      module: { declaration: module, instance, deployment: resource, scope },
    });
  });
  return { resource, inner };
}

/** What gives a module's template, or why that cannot be had, as a clause. */
function targetOf({ target, span }: Module, { run }: Instance): (() => Template) | string {
  if (typeof target !== 'string') return () => target;
  const source = openFrom(span.source, target, run.workspace);
  return typeof source === 'string' ? source : () => templateIn(source);
}
