// Values that stand for a role definition.

import { interpolate } from '../../evaluator/strings.js';
import {
  derived,
  list,
  mapOptions,
  record,
  scalar,
  text,
  unknown,
} from '../../evaluator/values.js';
import { LISTS } from '../../roles/role.js';
import type { Span } from '../../source/source.js';
import type { Workspace } from '../../source/workspace.js';
import type { Referent, Value } from '../../values/value.js';
import { propertyOf } from './arguments.js';
import { deploymentKeyOf } from './calls.js';
import { isDefinition, type Template } from './template.js';

export const ID_START = '/providers/Microsoft.Authorization/roleDefinitions/';

/**
 * The id of the role with this name. Azure also takes it without a subscription in front, and in
 * that form it is known wherever the name is, so that a template's tests of it can be decided.
 */
export function roleIdOf(name: Value, span: Span): Value {
  return mapOptions(name, (option) =>
    interpolate([text(ID_START, span), option], option.kind === 'string' ? option.span : span),
  );
}

/** What Azure holds for a built-in role, all placed at the expression that asks for it. */
export function builtInProperties(id: Value, span: Span, workspace: Workspace): Value | undefined {
  const role = id.kind === 'string' ? workspace.builtInRoles.find(id.value) : undefined;
  if (!role) return undefined;
  const texts = (all: string[]): Value =>
    list(
      all.map((each) => text(each, span)),
      span,
    );
  const blocks = role.blocks.map((block) => {
    const condition = block.condition ? text(block.condition, span) : scalar(null, span);
    const lists = Object.fromEntries(LISTS.map((name) => [name, texts(block[name])]));
    return record({ ...lists, condition }, span);
  });
  const properties = {
    roleName: text(role.name, span),
    description: unknown('it comes from a built-in role', span),
    assignableScopes: unknown('it comes from a built-in role', span),
    permissions: list(blocks, span),
  };
  return derived(record(properties, span), id.fromInput);
}

const definitions = new WeakMap<Template, Map<string, Referent>>();

/** A template's role definitions, by their names as written: `guid(subscription().id,'ops')`. */
export function definitionsByName(template: Template): Map<string, Referent> {
  const known = definitions.get(template) ?? new Map(namedDefinitions(template, [template]));
  definitions.set(template, known);
  return known;
}

/** `around` are the templates whose names this one's expressions can use. */
function namedDefinitions(template: Template, around: Template[]): [string, Referent][] {
  return template.resources.flatMap((declaration): [string, Referent][] => {
    if (declaration.kind === 'module') {
      const { target } = declaration;
      const shares = typeof target !== 'string' && target.seesOuterScope;
      return shares ? namedDefinitions(target, [target, ...around]) : [];
    }
    const name = isDefinition(declaration) && propertyOf(declaration.body(), 'name');
    if (!name) return [];
    const held =
      name.kind === 'name' && around.map(({ names }) => names.get(name.name)).find(Boolean);
    const source =
      held &&
      (held.kind === 'variable' ? held.value : held.kind === 'parameter' && held.defaultValue);
    const { type, label, span } = declaration;
    const referent: Referent = { kind: 'deployed', type, label, span, argument: () => undefined };
    return [[deploymentKeyOf(source || name), referent]];
  });
}
