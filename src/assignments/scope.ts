import type { Level } from '../resources/resource.js';
import type { Span } from '../source/source.js';
import type { UnknownValue, Value } from '../values/value.js';
import { textOfPieces } from '../values/value.js';
import type { Scope } from './assignment.js';
import { typeOf } from './azure-type.js';
import { describe, statedOptions } from './describe.js';

/** Stands in an id for a part that cannot be known. */
const HOLE = '\0';

/** The narrowest come first, since each id starts with a wider one. */
const ID_SHAPES: [RegExp, Level][] = [
  [/^\/$/, 'root'],
  [/^\/?providers\/Microsoft\.Management\/managementGroups\/[^/]+\/?$/i, 'management-group'],
  [/\/providers\/[^/]+\/[^/]+\/./i, 'resource'],
  [/\/resourceGroups\/[^/]+\/?$/i, 'resource-group'],
  [/^\/?subscriptions\/[^/]+\/?$/i, 'subscription'],
];

/** The types, and the attributes of any type, that stand for something other than a resource. */
const CONTAINERS: [RegExp, Level][] = [
  [/^azurerm_management_group$|\/managementgroups$|management_?group_?id$/i, 'management-group'],
  [/^azurerm_subscriptions?$|^microsoft\.resources\/subscriptions$/i, 'subscription'],
  [/^azurerm_resource_group$|\/resourcegroups$|resource_?group_?id$/i, 'resource-group'],
  [/^subscription_(resource_)?id$/, 'subscription'],
];

/** `written` is the argument before it was evaluated. */
export function scopeOf(value: Value | undefined, written?: Span): Scope {
  return { ...describe(value, written), level: levelOf(value) };
}

export function levelOf(value: Value | undefined): Level | null {
  return sharedLevel(value, levelOfOne);
}

/** Null unless all that the value may be is at one level. */
export function sharedLevel(
  value: Value | undefined,
  levelOfOption: (option: Value) => Level | null,
): Level | null {
  const levels = new Set(statedOptions(value).map((option) => levelOfOption(option)));
  return levels.size === 1 ? [...levels][0] : null;
}

function levelOfOne(value: Value): Level | null {
  if (value.kind === 'string') return levelOfId(value.value);
  if (value.kind !== 'unknown') return null;
  if (value.refersTo) return levelOfReference(value.refersTo);
  const pieces = value.pieces ?? [];
  const id = textOfPieces(pieces, HOLE);
  // Whatever is added to a resource's id names a part of that resource.
  return levelOfId(id) ?? (pieces[0] && levelOfOne(pieces[0]) === 'resource' ? 'resource' : null);
}

function levelOfId(id: string): Level | null {
  return ID_SHAPES.find(([shape]) => shape.test(id.trim()))?.[1] ?? null;
}

function levelOfReference({ resource, path }: NonNullable<UnknownValue['refersTo']>): Level | null {
  if (resource.kind === 'unseen-module' || resource.kind === 'command') return null;
  const containerNamed = (name: string): Level | undefined =>
    CONTAINERS.find(([shape]) => shape.test(name))?.[1];
  const attribute = path.at(-1) ?? 'id';
  if (!/^(id|resource_(manager|versionless)_id)$/i.test(attribute)) {
    return containerNamed(attribute) ?? null;
  }
  const type = typeOf(resource);
  const isAzureResource = /^azurerm_(?!client_config|resources$)|^\w+\.[\w.]+\/\w/.test(type);
  return containerNamed(type) ?? (isAzureResource ? 'resource' : null);
}
