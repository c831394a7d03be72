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

/** Without a caller, it is a template by itself, whose parameters have their defaults. */
type Context = Pick<Instance, 'template' | 'caller'> & { run?: Instance['run'] };

const LOAD = /^(sys\.)?load(Json|Yaml|Text)Content$/i;
const COMPUTED_NAME = /^(parameters|variables)\s*\(/i;

/**
 * Tells without evaluating whether a value may be made from text that shows some sign, by following
 * names through variables, parameters, outputs and loaded files. When in doubt it says yes.
 */
export class Tracer {
  private readonly shows: (text: string) => boolean;
  private readonly workspace: Workspace;
  private readonly alone = cached((template: Template): Context => ({ template }));
  private readonly fileShows = cached(({ text }: Source) => this.shows(text));
  private readonly passedBy = cached((module: Module) =>
    cached((name: string) => passing(module, name)),
  );
  private readonly outlineOf = cached((expression: Expression) => this.signOrNamesIn(expression));
  private readonly verdicts = new WeakMap<Context, Map<string, boolean>>();
  private depth = 0;

  constructor(shows: (text: string) => boolean, workspace: Workspace) {
    this.shows = shows;
    this.workspace = workspace;
  }

  private reaches(expression: Expression | undefined, context: Context): boolean {
    const outline = expression ? this.outlineOf(expression) : [];
    return outline === true || outline.some((name) => this.reachesName(name, context));
  }

  reachesName(name: string, context: Context): boolean {
    const { template, caller } = context;
    const declaration = template.names.get(name);
    const body = template.functions.get(name)?.body;
    if (!declaration && !body) {
      const outer = template.seesOuterScope && caller?.module?.instance;
      return outer ? this.reachesName(name, outer) : false;
    }
    const known = this.verdicts.get(context) ?? new Map<string, boolean>();
    this.verdicts.set(context, known);
    if (!known.has(name) && this.depth < LIMITS.nesting) {
      // A name that needs itself is in doubt.
      known.set(name, true);
      this.depth++;
      known.set(
        name,
        declaration ? this.reachesDeclared(declaration, context) : this.reaches(body, context),
      );
      this.depth--;
    }
    return known.get(name) ?? true;
  }

  private reachesDeclared(declaration: Declaration, context: Context): boolean {
    switch (declaration.kind) {
      case 'variable':
        return this.reaches(declaration.value, context);
      case 'parameter':
        return (
          this.reaches(declaration.defaultValue, context) || this.isGiven(declaration.name, context)
        );
      case 'import':
        return this.inFile(declaration.path, context, (library) =>
          [...library.template.names.keys(), ...library.template.functions.keys()].some((name) =>
            this.reachesName(name, library),
          ),
        );
      case 'module':
        return (
          this.reachesInputs(declaration, context) || this.reachesOutputs(declaration, context)
        );
      default:
        return false;
    }
  }

  private isGiven(name: string, { caller, run }: Context): boolean {
    if (caller?.module)
      return this.reachesInput(caller.module.declaration, name, caller.module.instance);
    const file = caller && run?.parameterFile && templateIn(run.parameterFile);
    if (!file?.assignments) return false;
    return (
      file.assignments.base !== undefined ||
      this.reaches(file.assignments.values, this.alone(file)) ||
      this.fileShows(file.span.source)
    );
  }

  reachesInputs(module: Module, context: Context): boolean {
    return this.reaches(module.values(), context) || this.reaches(module.loop?.collection, context);
  }

  reachesInput(module: Module, name: string, context: Context): boolean {
    return (
      this.reaches(this.passedBy(module)(name), context) ||
      this.reaches(module.loop?.collection, context)
    );
  }

  private reachesOutputs({ target }: Module, context: Context): boolean {
    const test = (inner: Context): boolean =>
      [...inner.template.outputs.values()].some((output) => this.reaches(output(), inner));
    return typeof target === 'string'
      ? this.inFile(target, context, test)
      : test(this.alone(target));
  }

  private inFile(path: string, { template }: Context, test: (file: Context) => boolean): boolean {
    const source = openFrom(template.span.source, path, this.workspace);
    return typeof source !== 'string' && test(this.alone(templateIn(source)));
  }

  /** True if an expression shows the sign by itself, or else the names that it uses. */
  private signOrNamesIn(expression: Expression): true | string[] {
    if (this.shows(textOf(expression.span))) return true;
    const names = new Set<string>();
    for (const part of partsIn(expression)) {
      if (part.kind === 'name') names.add(part.name);
      if (part.kind === 'native' && COMPUTED_NAME.test(textOf(part.span))) return true;
      if (part.kind !== 'call') continue;
      names.add(part.name).add(part.name.toLowerCase()).add(part.name.split('.')[0]);
      if (!LOAD.test(part.name)) continue;
      const path = literalText(part.args[0] as Expression) ?? '';
      const file = openFrom(part.span.source, path, this.workspace);
      if (typeof file === 'string' || this.fileShows(file)) return true;
    }
    return [...names];
  }
}
