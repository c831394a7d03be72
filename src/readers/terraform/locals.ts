import { evaluate } from '../../evaluator/evaluate.js';
import type { Namespace, Scope } from '../../evaluator/model.js';
import { type History, type Read, reused } from '../../evaluator/reuse.js';
import { spend } from '../../evaluator/scope.js';
import { choice, unknown, viable } from '../../evaluator/values.js';
import { type Span, textOf } from '../../source/source.js';
import type { Value } from '../../values/value.js';
import { localsNamed } from './declarations.js';
import type { Module } from './module.js';
import type { Attribute } from './syntax/body.js';

/** These stand for plain values. The other names stand for resources of one instance. */
const PLAIN_NAMES = ['local', 'var', 'path'];
/** What only names other values is not worth remembering. */
const COSTLY = /\(|\bfor\b/;

export function local(name: string, span: Span, module: Module): Value {
  const values = localsNamed(module.folders, module.folder, name).map((each) =>
    COSTLY.test(textOf(each.span))
      ? sharedBetweenInstances(each, module)
      : viable(evaluate(each.expression(), module.scope)),
  );
  if (values.length === 0)
    return unknown(`local.${name} is not declared, or not in valid HCL`, span);
  return values.length === 1 ? values[0] : choice(values, span);
}

/** A module is often called many times, with few of its locals depending on what differs. */
function sharedBetweenInstances(attribute: Attribute, { folders, run, scope }: Module): Value {
  const { span } = attribute;
  // The paths of files are resolved from the root module.
  const root = /file|templatestring/.test(textOf(span)) && run.folder;
  const key = ['outcomes', span.source.path, span.start, root, scope.settled, scope.exactKeys];
  const history = folders.remembered(JSON.stringify(key), (): History => []);
  const read: Read = (name, at) => {
    const [first, member] = [name.slice(0, name.indexOf('.')), name.slice(name.indexOf('.') + 1)];
    return (scope.lookup(first, at) as Namespace).member(member, at) as Value;
  };
  return reused(history, read, (traced) => {
    let plain = true;
    const lookup: Scope['lookup'] = (first, at) => {
      if (PLAIN_NAMES.includes(first))
        return { kind: 'namespace', member: (name, at) => traced(`${first}.${name}`, at) };
      plain = false;
      return scope.lookup(first, at);
    };
    const result = viable(evaluate(attribute.expression(), { ...scope, lookup }));
    return { result, reusable: plain && !spend(scope.budget, 0, span) };
  });
}
