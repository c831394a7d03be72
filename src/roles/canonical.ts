import { type Origins, toPlain } from '../values/plain.js';
import {
  field,
  foldKey,
  isNull,
  type ObjectValue,
  optionsOf,
  type Value,
} from '../values/value.js';
import { type Definition, LISTS } from './role.js';

/**
 * A definition in the one shape that the schemas in rules/ describe. Null fields are left out.
 * `origins`, if given, is told where each part came from.
 */
export function canonical({ object, name, blocks }: Definition, origins?: Origins): unknown {
  origins?.set('', { value: object });
  const data: Record<string, unknown> = {};
  const put = (into: Record<string, unknown>, at: string, key: string, value?: Value): void => {
    if (value && !optionsOf(value).every(isNull))
      into[key] = toPlain(value, `${at}/${key}`, origins);
  };
  const block = (holder: ObjectValue, index: number): unknown => {
    const plain = {};
    for (const key of LISTS) {
      const value = field(holder, foldKey(key));
      // Nearly every list is all strings, and there is no need to copy those out.
      const sound = value?.kind === 'list' && value.items.every(({ kind }) => kind === 'string');
      if (!sound) put(plain, `/permissions/${index}`, key, value);
    }
    put(plain, `/permissions/${index}`, 'condition', field(holder, 'condition'));
    return plain;
  };

  put(data, '', 'name', name);
  put(data, '', 'description', field(object, 'description'));
  put(data, '', 'assignableScopes', field(object, 'assignablescopes'));
  const written = field(object, 'permissions');
  const wellFormed =
    written?.kind === 'list'
      ? written.items.every(({ kind }) => kind !== 'string' && kind !== 'scalar')
      : written?.kind === 'choice' || !written || isNull(written);
  if (!wellFormed) {
    put(data, '', 'permissions', written);
  } else if (blocks.length > 0 || written) {
    data.permissions = blocks.map(block);
    origins?.set('/permissions', { value: blocks[1] ?? object });
  }
  return data;
}
