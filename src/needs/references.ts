// Finds where a resource's arguments refer to other resources.

import { foldKey, textOfPieces, type UnknownValue, type Value } from '../values/value.js';
import { azureTypeOf, typeOfId } from './azure-type.js';

/** A value that is set, with the keys that lead to it: `properties.subnet.id`, in lower case. */
export interface Setting {
  path: string;
  /** Azure's type of the resource whose id it is, where that is known. */
  target?: string;
}

/** An argument can hold a whole document, and can lead back to itself. */
const DEEPEST = 14;
const MOST_VALUES = 5000;

const ID_ATTRIBUTE = /^(id|resource_manager_id|resource_versionless_id)$/i;

/** Null if there is too much to look through. */
export function settingsIn(named: [string, Value | undefined][]): Setting[] | null {
  const settings: Setting[] = [];
  let room = MOST_VALUES;
  const visit = (value: Value | undefined, path: string, depth: number): void => {
    if (!value || --room < 0 || depth > DEEPEST) return;
    if (value.kind === 'choice') for (const option of value.options) visit(option, path, depth);
    else if (value.kind === 'list') for (const item of value.items) visit(item, path, depth + 1);
    else if (value.kind === 'object') {
      for (const { key, unknownKey, value: inner } of value.entries) {
        // Identities are listed as keys.
        if (unknownKey || key.includes('/'))
          settings.push({ path, target: targetOf(unknownKey ?? key) });
        else visit(inner, `${path}.${foldKey(key)}`, depth + 1);
      }
    } else if (value.kind === 'string') {
      if (value.value !== '') settings.push({ path, target: targetOf(value.value) });
    } else if (value.kind === 'unknown' && !value.failed) {
      settings.push({ path, target: targetOf(value) });
    }
  };
  for (const [name, value] of named) visit(value, foldKey(name), 0);
  return room < 0 ? null : settings;
}

/** Azure's type of the resource whose id this is. */
export function targetOf(id: string | UnknownValue): string | undefined {
  if (typeof id === 'string') return typeOfId(id);
  if (id.refersTo) {
    const { resource, path } = id.refersTo;
    const steps = path.filter((step) => !/^\d+$/.test(step));
    const isOwnId = steps.length === 0 || (steps.length === 1 && ID_ATTRIBUTE.test(steps[0]));
    return isOwnId ? azureTypeOf(resource) : undefined;
  }
  const [first, ...rest] = id.pieces ?? [];
  const tail = textOfPieces(rest, '_');
  if (first?.kind !== 'unknown') return first && typeOfId(first.value + tail);
  const parent = targetOf(first);
  const children = tail.split('/').filter((_, at) => at % 2 === 1);
  return (
    typeOfId(tail) ?? (parent && tail.startsWith('/') ? [parent, ...children].join('/') : undefined)
  );
}
