import { memberOf } from '../../evaluator/access.js';
import { entriesOf, merged, turnsOf } from '../../evaluator/collections.js';
import { evaluate } from '../../evaluator/evaluate.js';
import type { Binding, Builtin, Scope } from '../../evaluator/model.js';
import { memoised, spend, withNames } from '../../evaluator/scope.js';
import {
  asInput,
  choice,
  mapOptions,
  object,
  requiredInput,
  text,
  unknown,
} from '../../evaluator/values.js';
import type { Span } from '../../source/source.js';
import { LIMITS } from '../../values/limits.js';
import { isNull, type Value } from '../../values/value.js';
import { referenceTo } from './calls.js';
import { openFrom, templateIn } from './files.js';
import { LANGUAGE } from './functions.js';
import { definitionNamedBy } from './guids.js';
import type { Caller, Instance, Run } from './model.js';
import { referenceFunction } from './references.js';
import { symbolBinding } from './symbols.js';
import type { Declaration, Parameter, Template } from './template.js';

/** High enough that a function which calls itself soon spends the budget. */
const STEPS_PER_CALL = 20;

export const EMPTY_INPUT = 'is an input that is empty by default';
export const TOO_DEEP = `modules or deployments nest deeper than the limit of ${LIMITS.moduleDepth}, or in a cycle`;

export function instantiate(template: Template, run: Run, caller?: Caller): Instance {
  const { workspace, budget, settings } = run;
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
    referenceFunction(name, (call) => definitionNamedBy(call, instance), instance.place);
  const scope: Scope = {
    ...settings,
    language: LANGUAGE,
    workspace,
    budget,
    lookup,
    functionNamed,
  };
  const instance: Instance = {
    template,
    scope,
    run,
    caller,
    turns: new Map(),
    ...under(caller, template),
  };
  return instance;
}

/** What a template takes from the module that deploys it. */
function under(
  caller: Caller | undefined,
  { level }: Template,
): Pick<Instance, 'depth' | 'address' | 'place'> {
  const deployment = caller?.module?.deployment;
  return {
    depth: caller?.module ? caller.module.instance.depth + 1 : 0,
    address: deployment?.address ?? '',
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
