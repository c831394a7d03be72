// The few attributes of resources that can hold a role's lists, and are known before deployment.

import type { BuiltInRole, BuiltInRoles } from '../../built-in/built-in-roles.js';
import { fileText } from '../../evaluator/file-text.js';
import { choice, derived, list, record, text, textList } from '../../evaluator/values.js';
import type { Span } from '../../source/source.js';
import { isNull, type Referent, type Value, viableOptions } from '../../values/value.js';
import type { Module } from './module.js';

const DEFINITIONS = '/providers/Microsoft.Authorization/roleDefinitions';
const LOOKS_UP_ROLE = /^azurerm_(builtin_)?role_definition$/;

export function knownAttribute(
  resource: Referent,
  name: string,
  span: Span,
  { run, scope }: Module,
): Value | undefined {
  const { kind, type } = resource;
  if (kind === 'deployed' && type === 'azurerm_role_definition') return ofOwnRole(resource, name);
  if (kind !== 'existing') return undefined;
  if (LOOKS_UP_ROLE.test(type))
    return ofBuiltInRole(resource, name, span, scope.workspace.builtInRoles);
  const path = type === 'local_file' && name === 'content' && resource.argument('filename');
  return path ? fileText(path, run.folder, span, scope) : undefined;
}

/** An id, or a name that cannot be known, is of more use as a reference to the role. */
function ofOwnRole(resource: Referent, name: string): Value | undefined {
  const value = name.endsWith('id') ? undefined : resource.argument(name);
  return name === 'name' && value?.kind !== 'string' ? undefined : value;
}

/** A condition may name roles by their ids. With a `scope`, an id starts with the subscription's. */
function ofBuiltInRole(
  lookup: Referent,
  name: string,
  span: Span,
  known: BuiltInRoles,
): Value | undefined {
  if (name === 'permissions') return ofEachFound(lookup, known, (role) => blocksOf(role, span));
  if (name !== 'id' || lookup.argument('scope')) return undefined;
  return ofEachFound(lookup, known, ({ id }) => text(`${DEFINITIONS}/${id}`, span));
}

/** Undefined unless each role that the data source may find is a built-in one that we know. */
function ofEachFound(
  lookup: Referent,
  known: BuiltInRoles,
  part: (role: BuiltInRole) => Value,
): Value | undefined {
  const named = ['name', 'role_definition_id']
    .flatMap((key) => viableOptions(lookup.argument(key)))
    .filter((option) => !isNull(option));
  const found = named.flatMap((option) => {
    const last = option.kind === 'unknown' ? option.pieces?.at(-1) : option;
    const isWhole = last?.kind === 'string' && (last === option || last.value.includes('/'));
    const role = isWhole ? known.find(last.value) : undefined;
    return role ? [derived(part(role), option.fromInput)] : [];
  });
  return found.length > 0 && found.length === named.length
    ? choice(found, found[0].span)
    : undefined;
}

function blocksOf({ blocks }: BuiltInRole, span: Span): Value {
  const patterns = (all: string[]): Value => ({ ...textList(all, span), typed: true });
  const objects = blocks.map((block) =>
    record(
      {
        actions: patterns(block.actions),
        not_actions: patterns(block.notActions),
        data_actions: patterns(block.dataActions),
        not_data_actions: patterns(block.notDataActions),
        condition: text(block.condition ?? '', span),
      },
      span,
    ),
  );
  return list(objects, span);
}
