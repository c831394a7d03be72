// Whether a role's scopes have one of the shapes that Azure knows.
import { isGuid } from '../built-in/guid.js';
import { hasPlaceholder } from '../values/placeholders.js';
import { field, optionsOf, type Value } from '../values/value.js';
import type { Definition } from './role.js';

const SCOPES = [
  /^\/subscriptions\/[^/]+(\/resourceGroups\/[^/]+)?(\/providers\/[^/]+(\/[^/]+\/[^/]+)+)?\/?$/i,
  /^\/providers\/Microsoft\.Management\/(management|service)Groups\/[^/]+\/?$/i,
];
const SHAPES = `this is not a scope; write /subscriptions/ID, with /resourceGroups/NAME or a \
resource after it if need be, or /providers/Microsoft.Management/managementGroups/NAME`;

/** Each malformed scope, with what is wrong. */
export function scopeFaults({ object }: Definition): { value: Value; fault: string }[] {
  const scopes = ['assignablescopes', 'scope'].flatMap((key) => itemsOf(field(object, key)));
  return scopes.flatMap((value) => {
    const fault = faultOf(value);
    return fault ? [{ value, fault }] : [];
  });
}

function itemsOf(value: Value | undefined): Value[] {
  return optionsOf(value).flatMap((one) =>
    one.kind === 'list' ? one.items.flatMap(itemsOf) : one,
  );
}

function faultOf(value: Value): string | undefined {
  const [start] = value.kind === 'unknown' ? (value.pieces ?? []) : [value];
  if (start?.kind !== 'string') return undefined;
  const text = start.value;
  // What is filled in later may hold slashes, so only the first segment can be judged.
  if (value !== start || value.fromInput || hasPlaceholder(text)) {
    return /^\/(?!subscriptions\/|providers\/)[a-z]+\//i.test(text) ? SHAPES : undefined;
  }
  if (isGuid(text)) return `a scope is a whole id, as in /subscriptions/${text}`;
  // The schema speaks of the root, of wildcards and of a missing slash. A bare word is a placeholder.
  if (!text.startsWith('/') || text === '/' || text.includes('*')) return undefined;
  if (!SCOPES.some((shape) => shape.test(text))) return SHAPES;
  const id = /^\/subscriptions\/([\da-f\s-]{20,})(?:\/|$)/i.exec(text)?.[1];
  return id && !isGuid(id) ? "the subscription's id is not a well-formed GUID" : undefined;
}
