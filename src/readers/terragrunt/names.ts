// The names that an expression can use in a Terragrunt file.

import { posix } from 'node:path';
import type { Binding } from '../../evaluator/model.js';
import { namespace } from '../../evaluator/scope.js';
import { asInput, record, requiredInput, unknown } from '../../evaluator/values.js';
import type { Span } from '../../source/source.js';
import type { Referent, Value } from '../../values/value.js';
import {
  type Configuration,
  exposed,
  type Include,
  inputsOf,
  layersOf,
  localsOf,
  valueIn,
  variablesIn,
} from './configuration.js';

export function bindingOf(
  first: string,
  span: Span,
  configuration: Configuration,
): Binding | undefined {
  switch (first) {
    case 'local':
      return namespace(
        (name, at) =>
          configuration.local(name, at) ??
          unknown(`local.${name} is not declared, or not in valid HCL`, at),
        () => localsOf(configuration),
      );
    case 'include': {
      const all = configuration.includes();
      if (all[0]?.label === '') return included(all[0]);
      return namespace((label) => all.filter((each) => each.label === label).map(included)[0]);
    }
    case 'dependency':
      return namespace(dependency);
    case 'feature':
      return namespace((name, at) => feature(name, at, configuration));
    case 'values':
      return stackValues(span, configuration);
    default:
      return undefined;
  }
}

/** A local is worked out alone, since most of an included file is about other things. */
function included({ file }: Include): Binding {
  if ('kind' in file) return file;
  return namespace(
    (part) => {
      if (part === 'locals') return namespace(file.local, () => localsOf(file));
      return part === 'inputs' ? inputsOf(file) : undefined;
    },
    () => exposed(file),
  );
}

/** Its `mock_outputs` are never applied, so they say nothing. */
function dependency(name: string, span: Span): Value {
  const label = `dependency.${name}`;
  const resource: Referent = {
    kind: 'unseen-module',
    type: '',
    label,
    span,
    argument: () => undefined,
  };
  return {
    ...unknown(`it comes from ${label}, another unit`, span),
    refersTo: { resource, path: [] },
  };
}

/** A flag on the command line may give it another value. */
function feature(name: string, span: Span, configuration: Configuration): Value {
  const defaults = layersOf(configuration).flatMap((layer) =>
    layer.body
      .blocks('feature', 1)
      .filter(({ labels }) => labels[0] === name)
      .flatMap(({ body }) => valueIn(body, 'default', layer) ?? []),
  );
  const usual = defaults.at(-1);
  return record({ value: usual ? asInput(usual) : requiredInput(`feature.${name}`, span) }, span);
}

/** What a stack gives a unit, which it writes beside it. */
function stackValues(span: Span, configuration: Configuration): Binding {
  const { unit, scope } = configuration;
  const source = scope.workspace.open(posix.join(unit.folder, 'terragrunt.values.hcl'));
  if (typeof source !== 'string') return variablesIn(source, configuration);
  return namespace(
    (name, at) => requiredInput(`values.${name}`, at),
    () => requiredInput('values', span),
  );
}
