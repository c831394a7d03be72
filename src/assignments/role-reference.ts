import { guidAtEnd } from '../built-in/guid.js';
import type { Role } from '../roles/role.js';
import type { Span } from '../source/source.js';
import { hasPlaceholder } from '../values/placeholders.js';
import { field, type Referent, textField, type Value } from '../values/value.js';
import { isKnown, type RoleReference } from './assignment.js';
import { typeOf } from './azure-type.js';
import { describe, expressionAt, statedOptions } from './describe.js';

const DEFINITION =
  /^azurerm_(builtin_)?role_definition$|^microsoft\.authorization\/roledefinitions$/;

/** More than this are not the branches of a condition, but a table looked up by an unknown key. */
const MOST_BRANCHES = 4;
/** Data sources can name each other in a ring. */
const MOST_STEPS = 8;

type Identity = Pick<RoleReference, 'name' | 'id' | 'definedAt'>;

/**
 * The roles that a name, an id in any form, or a reference may stand for: at least one.
 * `written` is the argument before it was evaluated.
 */
export function roleReferencesOf(value: Value | undefined, written: Span): RoleReference[] {
  const byIdentity = new Map<string, RoleReference>();
  for (const option of statedOptions(value)) {
    const reference = referenceOf(option, written);
    const key = [reference.name, reference.id, reference.definedAt?.start].join();
    if (!byIdentity.has(key)) byIdentity.set(key, reference);
  }
  const references = [...byIdentity.values()];
  const most = references.every(isKnown) ? MOST_BRANCHES : 2;
  if (references.length > 0 && references.length <= most) return references;
  return [{ written: value ? expressionAt(written) : 'unknown', span: written }];
}

function referenceOf(value: Value, written: Span): RoleReference {
  const identity = identityOf(value, MOST_STEPS);
  // An id is often kept once in a table near the top of the file, far from where it is chosen.
  const chosenThere = identity.name !== undefined || value.span.source !== written.source;
  const span = value.kind === 'string' && chosenThere ? value.span : written;
  return { ...identity, written: describe(value, written).text, span };
}

function identityOf(value: Value | undefined, steps: number): Identity {
  const options = statedOptions(value);
  if (options.length !== 1 || steps === 0) return {};
  const [only] = options;
  if (only.kind === 'string') return identityInText(only.value);
  if (only.kind !== 'unknown') return {};
  const resource = only.refersTo?.resource ?? only.madeFrom;
  if (resource) return identityOfResource(resource, steps - 1);
  const [before, last] = only.pieces?.slice(-2) ?? [];
  if (!last) return {};
  const { id, ...referred } = identityOf(last, steps - 1);
  // An id follows a slash or a scope's id. After other text, it is a part of some other name.
  const isWholeId = before.kind === 'unknown' || before.value.endsWith('/');
  return last.kind === 'unknown' && isWholeId ? { id, ...referred } : { id };
}

export function identityInText(text: string): Identity {
  const id = guidAtEnd(text);
  if (id) return { id };
  return hasPlaceholder(text) || /roleDefinitions\/|^\$/i.test(text) ? {} : { name: text.trim() };
}

function identityOfResource(resource: Referent, steps: number): Identity {
  if (!DEFINITION.test(typeOf(resource))) return {};
  const argument = (name: string): Identity => identityOf(resource.argument(name), steps);
  const own = {
    ...argument('role_definition_id'),
    ...argument('resource_id'),
    ...argument('name'),
  };
  if (resource.kind === 'existing') return own;
  if (resource.type === 'azurerm_role_definition') return { ...own, definedAt: resource.span };
  const [properties] = statedOptions(resource.argument('properties'));
  const roleName = properties?.kind === 'object' ? field(properties, 'rolename') : undefined;
  return { id: own.id, name: identityOf(roleName, steps).name, definedAt: resource.span };
}

/** The GUID that a definition gives itself, if any. */
export function idOfRole({ id, definition }: Role): string | undefined {
  if (id || !definition) return id;
  return ['id', 'roledefinitionid', 'name']
    .map((key) => identityInText(textField(definition.object, key) ?? '').id)
    .find(Boolean);
}
