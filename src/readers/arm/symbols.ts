import { evaluate } from '../../evaluator/evaluate.js';
import type { Binding, Namespace } from '../../evaluator/model.js';
import { memoised } from '../../evaluator/scope.js';
import { list, unknown } from '../../evaluator/values.js';
import type { Span } from '../../source/source.js';
import type { Value } from '../../values/value.js';
import type { Instance, Turn } from './model.js';
import { attributeOf, referenceToResource } from './references.js';
import type { Deployable } from './template.js';
import { turnsIn } from './turns.js';

/** What the name of a resource or a module stands for. */
export function symbolBinding(declaration: Deployable, instance: Instance): Binding {
  const each = turnsIn(declaration, instance).map((turn) =>
    declaration.kind === 'module' ? moduleNamespace(turn) : resourceNamespace(turn, instance),
  );
  if (!declaration.loop) return each[0];
  const whole = (span: Span): Value =>
    list(
      each.map((one) => one.whole(span)),
      span,
    );
  return { kind: 'namespace', member: (index) => each[Number(index)], whole };
}

function resourceNamespace({ resource }: Turn, { scope }: Instance): Required<Namespace> {
  return {
    kind: 'namespace',
    member: (name, span) =>
      name.startsWith('::')
        ? scope.lookup(resource.label + name, span)
        : attributeOf(resource, name, span, scope.workspace),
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
      ? evaluate(value(), child.scope)
      : unknown(`the module ${label} has no output ${name}`, span);
  });
  const outputs: Namespace = { kind: 'namespace', member: output };
  return {
    kind: 'namespace',
    member: (name) => (name.toLowerCase() === 'outputs' ? outputs : undefined),
    whole: (span) => unknown(`it comes from the module ${label}`, span),
  };
}
