// A template names a custom role by `guid(…)`, and assigns it by repeating that call.

import { describe } from '../../assignments/describe.js';
import { evaluate } from '../../evaluator/evaluate.js';
import type { Call, Expression } from '../../evaluator/model.js';
import type { Referent, Value } from '../../values/value.js';
import { propertyOf } from './arguments.js';
import type { Instance } from './model.js';
import { isDefinition, type Template } from './template.js';
import { turnsIn } from './turns.js';

const definitions = new WeakMap<Instance, Map<string, Referent>>();

/** The role definition of this template that is named by `guid()` of the same values. */
export function definitionNamedBy(call: Call, instance: Instance): Referent | undefined {
  // Otherwise a list of roles that calls `guid()` would be asked for while it is being made.
  if (!instance.run.settings?.defersMembers) return undefined;
  let known = definitions.get(instance);
  if (!known) {
    // Set first, since a definition's loop may call `guid()` too.
    known = new Map();
    definitions.set(instance, known);
    addDefinitions(instance, [instance.template], known);
  }
  return known.size > 0 ? known.get(keyOf(call.args)) : undefined;
}

/** `around` are the templates whose names this one's expressions can use. */
function addDefinitions(
  instance: Instance,
  around: Template[],
  known: Map<string, Referent>,
): void {
  for (const declaration of instance.template.resources) {
    if (declaration.kind === 'module') {
      const { target } = declaration;
      const shares = typeof target !== 'string' && target.seesOuterScope;
      if (!shares || !target.resources.some(isDefinition)) continue;
      for (const inner of turnsIn(declaration, instance).map((turn) => turn.inner())) {
        if (typeof inner !== 'string') addDefinitions(inner, [target, ...around], known);
      }
    }
    const name = isDefinition(declaration) ? propertyOf(declaration.body(), 'name') : undefined;
    const source = name && sourceOf(name, around);
    if (source?.kind !== 'call' || !/^(sys\.)?guid$/i.test(source.name)) continue;
    for (const { scope, resource } of turnsIn(declaration, instance)) {
      known.set(keyOf(source.args.map((arg) => evaluate(arg as Expression, scope))), resource);
    }
  }
}

/** What is written for a name, or for the variable or the default that holds it. */
function sourceOf(name: Expression, around: Template[]): Expression | undefined {
  if (name.kind !== 'name') return name;
  const held = around.map(({ names }) => names.get(name.name)).find(Boolean);
  if (held?.kind === 'variable') return held.value;
  return held?.kind === 'parameter' ? held.defaultValue : undefined;
}

function keyOf(values: Value[]): string {
  return JSON.stringify(values.map((value) => describe(value).text));
}
