import { distinctBy } from '../collections/grouped.js';
import { type Span, spanKey } from '../source/source.js';
import { LIMITS } from '../values/limits.js';
import {
  field,
  isNull,
  type ObjectValue,
  optionsOf,
  textField,
  type Value,
} from '../values/value.js';
import { numeral } from '../wording/words.js';
import { hasList, holdersIn, readBlock, unknownKeysOf } from './blocks.js';
import { LISTS, type Origin, type Role, type Unresolved } from './role.js';

/** In the shapes that have both, `name` is a GUID. */
const NAME_KEYS = ['rolename', 'roledefinitionname', 'name', 'displayname'];

interface Declaration {
  origin: Origin;
  /** Where the definition starts. */
  span: Span;
  /** What to call the role if it has no name that can be known. */
  label: string;
}

export function nameOf(object: ObjectValue): Value | undefined {
  for (const key of NAME_KEYS) {
    const name = field(object, key);
    if (name && !isNull(name)) return name;
  }
  return undefined;
}

/** The role whose keys an object holds, in any of Azure's shapes and any spelling of the keys. */
export function buildRole(object: ObjectValue, { origin, span, label }: Declaration): Role {
  const unresolved: Unresolved[] = [];
  const permissions = field(object, 'permissions');
  const holders = holdersIn(permissions, unresolved);
  if (hasList(object)) holders.unshift({ object, conditional: false });
  else if (!permissions) for (const gap of unknownKeysOf(object)) unresolved.push(gap);
  const blocks = holders.map(({ object: holder, conditional }) => {
    const block = readBlock(holder, unresolved);
    return conditional ? { ...block, conditional } : block;
  });
  const gaps = distinctBy(unresolved, (gap) => `${spanKey(gap.span)}:${gap.list}:${gap.reason}`);
  const name = nameOf(object);
  return {
    name: optionsOf(name).find((option) => option.kind === 'string')?.value || label,
    span,
    origin,
    builtIn: isBuiltIn(object),
    blocks,
    unresolved: gaps,
    definition: { object, name, blocks: holders.map((holder) => holder.object) },
  };
}

/** Why a role is too large to check, if it is. */
export function excessOf(role: Role): string | undefined {
  let size = role.blocks.length;
  for (const block of role.blocks) for (const list of LISTS) size += block[list].length;
  if (size <= LIMITS.patternsPerRole) return undefined;
  return `this role has more than the limit of ${numeral(LIMITS.patternsPerRole)} patterns`;
}

function isBuiltIn(object: ObjectValue): boolean {
  const custom = field(object, 'iscustom');
  if (custom?.kind === 'scalar' && custom.value === false) return true;
  return ['roletype', 'type'].some(
    (key) => textField(object, key)?.toLowerCase() === 'builtinrole',
  );
}

/** A role of which nothing is known but why. */
export function unresolvedRole(
  { label, span }: Pick<Declaration, 'label' | 'span'>,
  gap: Unresolved,
): Role {
  return { name: label, span, origin: 'resource', builtIn: false, blocks: [], unresolved: [gap] };
}
