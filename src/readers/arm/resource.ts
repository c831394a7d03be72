import { once } from '../../caching/cached.js';
import { entriesOf } from '../../evaluator/collections.js';
import { evaluate } from '../../evaluator/evaluate.js';
import type { Scope } from '../../evaluator/model.js';
import { memoised } from '../../evaluator/scope.js';
import type { Resource } from '../../resources/resource.js';
import { isNull, type Value } from '../../values/value.js';
import { keysOf, only, propertyAt, propertyOf, valuesPassedTo } from './arguments.js';
import { byName, bySymbol, named } from './naming.js';
import { attributeOf, type Place, placeOfModule, referenceToResource } from './references.js';
import type { Declared, Module, ResourceDeclaration } from './template.js';

const DEPLOYMENT = 'Microsoft.Resources/deployments';

/** One turn of a declaration's loop, and all that its resource takes from its surroundings. */
export interface Surroundings {
  scope: Scope;
  address: string;
  /** Where the template that declares it is deployed. */
  place(): Place | undefined;
  conditional(): boolean;
  switchedOff(): boolean;
  variant?: string;
  parent?: Resource;
}

type Arguments = Pick<Resource, 'argument' | 'argumentNames' | 'writtenAs'>;

export function resourceOf(declaration: ResourceDeclaration, surroundings: Surroundings): Resource {
  const { type, existing, span } = declaration;
  const { scope, parent } = surroundings;
  const given = parent && referenceToResource(parent, [], span);
  return completed(declaration, surroundings, {
    kind: existing ? 'existing' : 'deployed',
    type,
    ...bodyArguments(declaration, scope, given),
    assuming: (assume) => resourceOf(declaration, { ...surroundings, scope: { ...scope, assume } }),
  });
}

/** A module is a deployment. One that is out of reach is known only by what it is given. */
export function deploymentOf(
  module: Module,
  surroundings: Surroundings,
  unseen: boolean,
): Resource {
  const { scope } = surroundings;
  const place = once(() => placeOfModule(module, scope) ?? surroundings.place());
  const own: Own = unseen
    ? { kind: 'unseen-module', type: module.address ?? '', ...inputsOf(module, scope) }
    : { kind: 'deployed', type: DEPLOYMENT, ...bodyArguments(module, scope) };
  return completed(module, { ...surroundings, place }, own);
}

type Own = Pick<Resource, 'kind' | 'type' | 'assuming'> & Arguments;

function completed(
  { label, writtenName, span }: Declared,
  surroundings: Surroundings,
  own: Own,
): Resource {
  const { address, variant } = surroundings;
  const resource: Resource = {
    tool: 'arm',
    label,
    span,
    address,
    variant,
    ...own,
    knownAs: named(label, () => {
      const name = own.argument('name');
      const isByName = writtenName !== undefined && own.kind !== 'unseen-module';
      return isByName ? byName(own.type, name) : bySymbol(label, address, name);
    }),
    attribute: (key, at) => attributeOf(resource, key, at, surroundings.scope.workspace),
    get conditional() {
      return surroundings.conditional();
    },
    get switchedOff() {
      return surroundings.switchedOff();
    },
    get deployedTo() {
      return surroundings.place();
    },
  };
  return resource;
}

/** `parent` is the resource in whose body this one is declared. */
function bodyArguments({ body, span }: Declared, scope: Scope, parent?: Value): Arguments {
  const evaluated = memoised((name): Value | undefined => {
    if (name === 'parent' && parent) return parent;
    const written = propertyOf(body(), name);
    const value = written && evaluate(written, scope);
    return value && !isNull(value) ? value : undefined;
  });
  return {
    argument: (name) => evaluated(name.toLowerCase(), span),
    argumentNames: () => [...keysOf(body(), scope), ...(parent ? ['parent'] : [])],
    writtenAs: (name) => propertyAt(body(), name)?.span,
  };
}

function inputsOf(module: Module, scope: Scope): Arguments {
  const evaluated = memoised((name): Value | undefined => {
    const entries = entriesOf(valuesPassedTo(module, scope, only(name)));
    const entry =
      entries.find(({ key }) => key.toLowerCase() === name) ??
      entries.find(({ unknownKey }) => unknownKey);
    return entry?.value;
  });
  return {
    argument: (name) => evaluated(name.toLowerCase(), module.span),
    argumentNames: () => keysOf(module.values(), scope),
    writtenAs: (name) => propertyAt(module.values(), module.wrapped ? `${name}.value` : name)?.span,
  };
}
