// Values that stand for a role definition.

import { interpolate } from '../../evaluator/strings.js';
import {
  derived,
  list,
  mapOptions,
  record,
  scalar,
  text,
  textList,
  unknown,
} from '../../evaluator/values.js';
import { byList } from '../../roles/role.js';
import type { Span } from '../../source/source.js';
import type { Workspace } from '../../source/workspace.js';
import type { Value } from '../../values/value.js';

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
  const blocks = role.blocks.map((block) => {
    const condition = block.condition ? text(block.condition, span) : scalar(null, span);
    const lists = byList((name) => textList(block[name], span));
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
