import { cached, once } from '../../caching/cached.js';
import { entriesOf } from '../../evaluator/collections.js';
import { evaluate } from '../../evaluator/evaluate.js';
import type { Scope } from '../../evaluator/scope.js';
import type { Resource } from '../../resources/resource.js';
import { isNull, type Value } from '../../values/value.js';
import { keysOf, propertyOf, valuesPassedTo } from './arguments.js';
import { type Place, placeOfModule, referenceToResource } from './references.js';
import type { Declared, Module, ResourceDeclaration } from './template.js';

const DEPLOYMENT = 'Microsoft.Resources/deployments';

/** One turn of a declaration's loop, and all that its resource takes from its surroundings. */
export interface Setting {
  scope: Scope;
  address: string;
  /** Where the template that declares it is deployed. */
  place(): Place | undefined;
  conditional(): boolean;
  variant?: string;
  parent?: Resource;
}

type Arguments = Pick<Resource, 'argument' | 'argumentNames' | 'writtenAs'>;

export function resourceOf(declaration: ResourceDeclaration, setting: Setting): Resource {
  const { type, existing, span } = declaration;
  const { scope, parent } = setting;
  const given = parent && referenceToResource(parent, [], span);
  return made(declaration, setting, {
    kind: existing ? 'existing' : 'deployed',
    type,
    ...bodyArguments(declaration, scope, given),
    assuming: (assume) => resourceOf(declaration, { ...setting, scope: { ...scope, assume } }),
  });
}

/** A module is a deployment. One that is out of reach is known only by what it is given. */
export function deploymentOf(module: Module, setting: Setting, unseen: boolean): Resource {
  const { scope } = setting;
  const place = once(() => placeOfModule(module, scope) ?? setting.place());
  const own: Own = unseen
    ? { kind: 'unseen-module', type: module.address ?? '', ...inputsOf(module, scope) }
    : { kind: 'deployed', type: DEPLOYMENT, ...bodyArguments(module, scope) };
  return made(module, { ...setting, place }, own);
}

type Own = Pick<Resource, 'kind' | 'type' | 'assuming'> & Arguments;

function made({ label, span }: Declared, setting: Setting, own: Own): Resource {
  const { address, variant } = setting;
  return {
    tool: 'arm',
    label,
    span,
    address,
    variant,
    ...own,
    get conditional() {
      return setting.conditional();
    },
    get deployedTo() {
      return setting.place();
    },
  };
}

/** `parent` is the resource in whose body this one is declared. */
function bodyArguments({ body }: Declared, scope: Scope, parent?: Value): Arguments {
  const evaluated = cached((name: string): Value | undefined => {
    if (name === 'parent' && parent) return parent;
    const written = propertyOf(body(), name);
    const value = written && evaluate(written, scope);
    return value && !isNull(value) ? value : undefined;
  });
  return {
    argument: (name) => evaluated(name.toLowerCase()),
    argumentNames: () => [...keysOf(body(), scope), ...(parent ? ['parent'] : [])],
    writtenAs: (name) => propertyOf(body(), name.toLowerCase())?.span,
  };
}

function inputsOf(module: Module, scope: Scope): Arguments {
  const evaluated = cached((name: string): Value | undefined => {
    const entries = entriesOf(valuesPassedTo(module, scope, name));
    const entry =
      entries.find(({ key }) => key.toLowerCase() === name) ??
      entries.find(({ unknownKey }) => unknownKey);
    return entry?.value;
  });
  return {
    argument: (name) => evaluated(name.toLowerCase()),
    argumentNames: () => keysOf(module.values(), scope),
    writtenAs: (name) => propertyOf(module.values(), name.toLowerCase())?.span,
  };
}
