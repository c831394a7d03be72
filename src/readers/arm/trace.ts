import { cached } from '../../caching/cached.js';
import type { Expression } from '../../evaluator/model.js';
import { type Source, textOf } from '../../source/source.js';
import type { Workspace } from '../../source/workspace.js';
import { LIMITS } from '../../values/limits.js';
import { passing } from './arguments.js';
import { literalText } from './expression.js';
import { openFrom, templateIn } from './files.js';
import type { Instance } from './model.js';
import { partsIn } from './parts.js';
import type { Declaration, Module, Template } from './template.js';

/**
 * Tells without evaluating whether a value may be made from text that shows some sign, by following
 * names through variables, parameters, outputs and loaded files. When in doubt it says yes.
 */
export interface Tracer {
  reachesName(name: string, instance: Instance): boolean;
  reachesInputs(module: Module, instance: Instance): boolean;
  reachesInput(module: Module, name: string, instance: Instance): boolean;
}

/** Without a caller, it is a template by itself, whose parameters have their defaults. */
type Context = Pick<Instance, 'template' | 'caller'> & { run?: Instance['run'] };

const LOAD = /^(sys\.)?load(Json|Yaml|Text)Content$/i;
const COMPUTED_NAME = /^(parameters|variables)\s*\(/i;

export function tracerOf(shows: (text: string) => boolean, workspace: Workspace): Tracer {
  const alone = cached((template: Template): Context => ({ template }));
  const fileShows = cached(({ text }: Source) => shows(text));
  const passedBy = cached((module: Module) => cached((name: string) => passing(module, name)));
  const verdicts = new WeakMap<Context, Map<string, boolean>>();
  let depth = 0;

  /** What an expression shows by itself, or else the names that it uses. */
  const outlineOf = cached((expression: Expression): true | string[] => {
    if (shows(textOf(expression.span))) return true;
    const names = new Set<string>();
    for (const part of partsIn(expression)) {
      if (part.kind === 'name') names.add(part.name);
      if (part.kind === 'native' && COMPUTED_NAME.test(textOf(part.span))) return true;
      if (part.kind !== 'call') continue;
      names.add(part.name).add(part.name.toLowerCase()).add(part.name.split('.')[0]);
      if (!LOAD.test(part.name)) continue;
      const file = openFrom(
        part.span.source,
        literalText(part.args[0] as Expression) ?? '',
        workspace,
      );
      if (typeof file === 'string' || fileShows(file)) return true;
    }
    return [...names];
  });

  function reaches(expression: Expression | undefined, context: Context): boolean {
    const outline = expression ? outlineOf(expression) : [];
    return outline === true || outline.some((name) => reachesName(name, context));
  }

  function reachesName(name: string, context: Context): boolean {
    const { template, caller } = context;
    const declaration = template.names.get(name);
    const body = template.functions.get(name)?.body;
    if (!declaration && !body) {
      const outer = template.seesOuterScope && caller?.module?.instance;
      return outer ? reachesName(name, outer) : false;
    }
    const known = verdicts.get(context) ?? new Map<string, boolean>();
    verdicts.set(context, known);
    if (!known.has(name) && depth < LIMITS.nesting) {
      // A name that needs itself is in doubt.
      known.set(name, true);
      depth++;
      known.set(name, declaration ? reachesDeclared(declaration, context) : reaches(body, context));
      depth--;
    }
    return known.get(name) ?? true;
  }

  function reachesDeclared(declaration: Declaration, context: Context): boolean {
    switch (declaration.kind) {
      case 'variable':
        return reaches(declaration.value, context);
      case 'parameter':
        return reaches(declaration.defaultValue, context) || isGiven(declaration.name, context);
      case 'import':
        return inFile(declaration.path, context, (library) =>
          [...library.template.names.keys(), ...library.template.functions.keys()].some((name) =>
            reachesName(name, library),
          ),
        );
      case 'module':
        return reachesInputs(declaration, context) || reachesOutputs(declaration, context);
      default:
        return false;
    }
  }

  function isGiven(name: string, { caller, run }: Context): boolean {
    if (caller?.module)
      return reachesInput(caller.module.declaration, name, caller.module.instance);
    const file = caller && run?.parameterFile && templateIn(run.parameterFile);
    if (!file?.assignments) return false;
    return (
      file.assignments.base !== undefined ||
      reaches(file.assignments.values, alone(file)) ||
      fileShows(file.span.source)
    );
  }

  function reachesInputs(module: Module, context: Context): boolean {
    return reaches(module.values(), context) || reaches(module.loop?.collection, context);
  }

  function reachesInput(module: Module, name: string, context: Context): boolean {
    return reaches(passedBy(module)(name), context) || reaches(module.loop?.collection, context);
  }

  function reachesOutputs({ target }: Module, context: Context): boolean {
    const test = (inner: Context): boolean =>
      [...inner.template.outputs.values()].some((output) => reaches(output(), inner));
    return typeof target === 'string' ? inFile(target, context, test) : test(alone(target));
  }

  function inFile(path: string, { template }: Context, test: (file: Context) => boolean): boolean {
    const source = openFrom(template.span.source, path, workspace);
    return typeof source !== 'string' && test(alone(templateIn(source)));
  }

  return { reachesName, reachesInputs, reachesInput };
}
