import type { Scope } from '../../evaluator/model.js';
import { memoised } from '../../evaluator/scope.js';
import type { Resource } from '../../resources/resource.js';
import { spanKey } from '../../source/source.js';
import { argumentNamesIn, argumentOf } from './arguments.js';
import { knownAttribute } from './attributes.js';
import { type Instance, instancesOf } from './instances.js';
import { addressOf, type Module, madeOnce, sourceOf } from './module.js';
import { attributeOf, type Block } from './syntax/body.js';

/** A `module` block is a resource only where its source is out of reach. */
export type ResourceKind = 'resource' | 'data' | 'module';

const KINDS = { resource: 'deployed', data: 'existing', module: 'unseen-module' } as const;

/** These speak to Terraform itself, and never reach the provider or the module. */
const META_ARGUMENTS = {
  resource: /^(for_each|count|depends_on|provider|lifecycle|provisioner|connection)$/,
  data: /^(for_each|count|depends_on|provider|lifecycle)$/,
  module: /^(for_each|count|depends_on|providers|source|version)$/,
};

interface ResourceInstance {
  resource: Resource;
  instance: Instance;
}

/** One resource for each copy that `for_each` or `count` makes of a block. */
export function resourcesOf(kind: ResourceKind, block: Block, module: Module): ResourceInstance[] {
  return madeOnce(module, spanKey(block.span), () =>
    instancesOf(block, module.scope).map((instance) => ({
      instance,
      resource: resourceOf(kind, block, module, instance),
    })),
  );
}

function resourceOf(kind: ResourceKind, block: Block, module: Module, own: Instance): Resource {
  const { labels, body, span } = block;
  const { calls, run } = module;
  const label = [...(kind === 'resource' ? [] : [kind]), ...labels].join('.') + own.index;
  const path = addressOf(module);
  const through = path && `${path} in ${calls[0].block.span.source.path}`;
  const argumentIn = (scope: Scope): Resource['argument'] => {
    const argument = memoised((name) =>
      META_ARGUMENTS[kind].test(name) ? undefined : argumentOf(block, name, scope),
    );
    return (name) => argument(name, span);
  };
  const resource: Resource = {
    tool: 'terraform',
    kind: KINDS[kind],
    type: kind === 'module' ? (sourceOf(block, module) ?? '') : labels[0],
    label,
    address: path ? `${path}.${label}` : label,
    deployment: run.deployment,
    span,
    variant: [run.variant, through].filter(Boolean).join(', ') || undefined,
    conditional: [own, ...calls.map((call) => call.instance)].some(
      ({ turn }) => turn && !turn.certain,
    ),
    argument: argumentIn(own.scope),
    attribute: (name, at) => knownAttribute(resource, name, at, module),
    argumentNames: () => argumentNamesIn(body).filter((name) => !META_ARGUMENTS[kind].test(name)),
    writtenAs: (name) => attributeOf(body, name)?.span,
    assuming: (assume) => ({ ...resource, argument: argumentIn({ ...own.scope, assume }) }),
  };
  return resource;
}
