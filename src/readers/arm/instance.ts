import { once } from '../../caching/cached.js';
import { memberOf } from '../../evaluator/access.js';
import type { Builtin } from '../../evaluator/call.js';
import { entriesOf, merged, turnsOf } from '../../evaluator/collections.js';
import { evaluate } from '../../evaluator/evaluate.js';
import {
  type Binding,
  type Budget,
  memoised,
  type Namespace,
  type Scope,
  spend,
  withNames,
} from '../../evaluator/scope.js';
import {
  asInput,
  choice,
  mapOptions,
  object,
  requiredInput,
  text,
  truthOf,
  unknown,
} from '../../evaluator/values.js';
import type { Resource } from '../../resources/resource.js';
import type { Source, Span } from '../../source/source.js';
import type { Workspace } from '../../source/workspace.js';
import { LIMITS } from '../../values/limits.js';
import { isNull, type Value } from '../../values/value.js';
import { valuesPassedTo } from './arguments.js';
import { referenceTo } from './calls.js';
import { openFrom, templateIn } from './files.js';
import { LANGUAGE } from './functions.js';
import { type Place, referenceFunction, referenceToResource } from './references.js';
import { deploymentOf, resourceOf, type Setting } from './resource.js';
import type { Declaration, Module, Parameter, ResourceDeclaration, Template } from './template.js';

/** What the templates of one deployment share. */
export interface Run {
  workspace: Workspace;
  budget: Budget;
  /** The files that others import or extend. */
  libraries: Map<Source, Instance>;
  /** Takes a parameter whose default is empty for an input that a caller will fill. */
  expectsInputs?: boolean;
  /** The parameter file. */
  variant?: string;
}

/** A template with values for its parameters. */
export interface Instance {
  template: Template;
  scope: Scope;
  run: Run;
  depth: number;
  /** The modules on the way here, or nothing for the first template. */
  address: string;
  place(): Place | undefined;
  conditional(): boolean;
  turns: Map<ResourceDeclaration | Module, Turn[]>;
}

export interface Caller {
  /** An object that has the value of this parameter, if one is given. */
  values(name: string): Value;
  /** Unset where a parameter file gives the values. */
  module?: { deployment: Resource; scope: Scope; depth: number };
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

/** Dear enough that a function which calls itself soon ends. */
const STEPS_PER_CALL = 20;

export const EMPTY_INPUT = 'is an input that is empty by default';
export const TOO_DEEP = `modules or deployments nest deeper than the limit of ${LIMITS.moduleDepth}, or in a cycle`;

export function instantiate(template: Template, run: Run, caller?: Caller): Instance {
  const { workspace, budget } = run;
  const outer = template.seesOuterScope ? caller?.module?.scope : undefined;
  const own = memoised((name, span): Binding => {
    const declaration = template.names.get(name) as Declaration;
    if (declaration.kind !== 'parameter') return bindingOf(declaration, span, instance);
    const given = caller?.values(declaration.name) ?? object([], span);
    return argumentFor(declaration, given, span, instance);
  });
  const lookup: Scope['lookup'] = (name, span) => {
    if (template.names.has(name)) return own(name, span);
    if (name === 'base' && template.assignments) return inheritedBy(instance);
    if (outer) return outer.lookup(name, span);
    const isResource = name.startsWith('reference(');
    return isResource ? unknown('it comes from a deployed resource', span) : undefined;
  };
  const functionNamed = (name: string): Builtin | undefined =>
    ownFunction(instance, name) ??
    importedFunction(instance, name) ??
    outer?.functionNamed?.(name) ??
    referenceFunction(name, instance.place);
  const scope: Scope = { language: LANGUAGE, workspace, budget, lookup, functionNamed };
  const instance: Instance = { template, scope, run, turns: new Map(), ...under(caller, template) };
  return instance;
}

/** What a template takes from the module that deploys it. */
function under(
  caller: Caller | undefined,
  { level }: Template,
): Pick<Instance, 'depth' | 'address' | 'place' | 'conditional'> {
  const deployment = caller?.module?.deployment;
  return {
    depth: caller?.module?.depth ?? 0,
    address: deployment?.address ?? '',
    conditional: () => deployment?.conditional ?? false,
    place: () => {
      const given = deployment?.deployedTo;
      return level && level !== given?.level ? { level, scope: given?.scope } : given;
    },
  };
}

function bindingOf(
  declaration: Exclude<Declaration, Parameter>,
  span: Span,
  instance: Instance,
): Binding {
  if (declaration.kind === 'variable') return evaluate(declaration.value, instance.scope);
  if (declaration.kind !== 'import') return symbolBinding(declaration, instance);
  const { path, name } = declaration;
  const library = libraryAt(path, instance);
  if (typeof library === 'string') return unknown(`${path} cannot be read: ${library}`, span);
  const member = (key: string, at: Span): Binding =>
    library.scope.lookup(key, at) ??
    library.scope.lookup(referenceTo('variables', key), at) ??
    unknown(`${path} does not export ${key}`, at);
  return name === undefined ? { kind: 'namespace', member } : member(name, span);
}

function argumentFor(parameter: Parameter, given: Value, span: Span, instance: Instance): Value {
  const fallback = (): Value => defaultOf(parameter, span, instance);
  const passed = memberOf(given, text(parameter.name, span), { span, fallback, ignoresCase: true });
  // Passing null is the same as passing nothing.
  return parameter.defaultValue ? mapOptions(passed, (v) => (isNull(v) ? fallback() : v)) : passed;
}

function defaultOf(
  { name, defaultValue, allowed }: Parameter,
  span: Span,
  instance: Instance,
): Value {
  if (!defaultValue) {
    const options = allowed && evaluate(allowed, instance.scope);
    const confined = options?.kind === 'list' && options.items.length > 0;
    return confined ? asInput(choice(options.items, span)) : requiredInput(name, span);
  }
  const value = evaluate(defaultValue, instance.scope);
  if (!instance.run.expectsInputs || turnsOf(value).length > 0) return asInput(value);
  return { kind: 'unknown', reason: `${name} ${EMPTY_INPUT}`, input: true, span };
}

function libraryAt(path: string, { template, run }: Instance): Instance | string {
  const source = openFrom(template.span.source, path, run.workspace);
  if (typeof source === 'string') return source;
  const library = run.libraries.get(source) ?? instantiate(templateIn(source), run);
  run.libraries.set(source, library);
  return library;
}

function ownFunction({ template, scope }: Instance, name: string): Builtin | undefined {
  const { functions } = template;
  const defined = functions.get(name) ?? (name.includes('.') && functions.get(name.toLowerCase()));
  if (!defined) return undefined;
  return (call) => {
    const names = defined.parameters.map((each, i): [string, Value] => [each, call.arg(i)]);
    const stop = spend(scope.budget, STEPS_PER_CALL, call.span);
    return stop ?? evaluate(defined.body, withNames(scope, names));
  };
}

function importedFunction(instance: Instance, name: string): Builtin | undefined {
  const [first, second] = name.split('.');
  const declaration = instance.template.names.get(first);
  if (declaration?.kind !== 'import') return undefined;
  const library = libraryAt(declaration.path, instance);
  const exported = declaration.name ?? second;
  if (typeof library === 'string' || !exported) return undefined;
  return ownFunction(library, exported) ?? ownFunction(library, `__bicep.${exported}`);
}

/** What a parameter file assigns, over what the file that it extends does. */
export function assignedBy(instance: Instance): Value {
  const { template, scope } = instance;
  const own = template.assignments
    ? evaluate(template.assignments.values, scope)
    : object([], template.span);
  const inherited = template.assignments?.base ? entriesOf(inheritedBy(instance)) : [];
  return object(merged([...inherited, ...entriesOf(own)], true), own.span);
}

function inheritedBy(instance: Instance): Value {
  const { template, scope } = instance;
  const { span } = template;
  const path = template.assignments?.base ?? '';
  const base = libraryAt(path, instance);
  if (typeof base === 'string') return unknown(`${path} cannot be read: ${base}`, span);
  // As an expression, so that files which extend each other end at the evaluator's limit.
  return evaluate({ kind: 'native', span, evaluate: () => assignedBy(base) }, scope);
}

export function turnsIn(declaration: ResourceDeclaration | Module, instance: Instance): Turn[] {
  const turns = instance.turns.get(declaration) ?? newTurns(declaration, instance);
  instance.turns.set(declaration, turns);
  return turns;
}

function newTurns(declaration: ResourceDeclaration | Module, instance: Instance): Turn[] {
  const { loop, label } = declaration;
  const parent = declaration.kind === 'resource' ? declaration.parent : undefined;
  const above = parent && turnsIn(parent, instance)[0];
  const outer = above?.scope ?? instance.scope;
  const address = instance.address ? `${instance.address}.${label}` : label;
  if (!loop) return [turnOf(declaration, instance, { scope: outer, address, above })];
  const collection = evaluate(loop.collection, outer);
  return turnsOf(collection).map(({ key, value, certain }, index) => {
    const names = loop.itemNames.map((name): [string, Value] => [name, value]);
    if (loop.indexName) names.push([loop.indexName, key]);
    const scope = withNames(outer, names);
    const own = { scope, address: `${address}[${index}]`, above, uncertain: !certain };
    return turnOf(declaration, instance, own);
  });
}

function turnOf(
  declaration: ResourceDeclaration | Module,
  instance: Instance,
  own: { scope: Scope; address: string; above?: Turn; uncertain?: boolean },
): Turn {
  const { condition } = declaration;
  const { scope, address, above, uncertain } = own;
  const { run, place, depth } = instance;
  const deploys = once(() => (condition ? truthOf(evaluate(condition, scope)) : true));
  const conditional = (): boolean => uncertain || !deploys() || instance.conditional();
  const parent = above?.resource;
  const setting: Setting = { scope, address, place, conditional, variant: run.variant, parent };
  if (declaration.kind === 'resource') {
    const inner = (): string => 'it is not a module';
    return { scope, deploys, resource: resourceOf(declaration, setting), inner };
  }
  const target = targetOf(declaration, run.workspace);
  const resource = deploymentOf(declaration, setting, typeof target === 'string');
  const inner = once(() => {
    if (depth >= LIMITS.moduleDepth) return TOO_DEEP;
    if (typeof target === 'string') return target;
    return instantiate(target(), run, {
      values: (name) => valuesPassedTo(declaration, scope, name),
      module: { deployment: resource, scope, depth: depth + 1 },
    });
  });
  return { scope, deploys, resource, inner };
}

/** What gives a module's template, or why that cannot be had, as a clause. */
function targetOf({ target, span }: Module, workspace: Workspace): (() => Template) | string {
  if (typeof target !== 'string') return () => target;
  const source = openFrom(span.source, target, workspace);
  return typeof source === 'string' ? source : () => templateIn(source);
}

/** What the name of a resource or a module stands for. */
function symbolBinding(declaration: ResourceDeclaration | Module, instance: Instance): Binding {
  const calls = turnsIn(declaration, instance).map((turn) =>
    declaration.kind === 'module' ? moduleNamespace(turn) : resourceNamespace(turn, instance),
  );
  if (!declaration.loop) return calls[0];
  const whole = (span: Span): Value => ({
    kind: 'list',
    items: calls.map((call) => call.whole(span)),
    span,
  });
  return { kind: 'namespace', member: (index) => calls[Number(index)], whole };
}

function resourceNamespace({ resource }: Turn, { scope }: Instance): Required<Namespace> {
  return {
    kind: 'namespace',
    member: (name, span) =>
      name.startsWith('::')
        ? scope.lookup(resource.label + name, span)
        : referenceToResource(resource, [name], span),
    whole: (span) => referenceToResource(resource, [], span),
  };
}

function moduleNamespace({ resource, inner }: Turn): Required<Namespace> {
  const { label } = resource;
  const output = memoised((name, span): Value => {
    const child = inner();
    if (typeof child === 'string') {
      const gap = unknown(`the module ${label} cannot be read: ${child}`, span);
      return { ...gap, refersTo: { resource, path: ['outputs', name] } };
    }
    const value = child.template.outputs.get(name.toLowerCase());
    return value
      ? evaluate(value, child.scope)
      : unknown(`the module ${label} has no output ${name}`, span);
  });
  const outputs: Namespace = { kind: 'namespace', member: output };
  return {
    kind: 'namespace',
    member: (name) => (name.toLowerCase() === 'outputs' ? outputs : undefined),
    whole: (span) => unknown(`it comes from the module ${label}`, span),
  };
}
