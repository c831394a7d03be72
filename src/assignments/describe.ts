// Puts a value that may be unknown into the words that its author would use.

import type { Resource } from '../resources/resource.js';
import { type Span, textOf } from '../source/source.js';
import { hasPlaceholder } from '../values/placeholders.js';
import {
  isBlank,
  type Referent,
  type UnknownValue,
  type Value,
  viableOptions,
} from '../values/value.js';
import { shortened } from '../wording/words.js';
import type { Description } from './assignment.js';

const LONGEST_EXPRESSION = 80;
const MOST_ALTERNATIVES = 3;

/** Steps from a resource to its id or its identity's, which add nothing to the resource's name. */
const WAY_TO_ID =
  /^(\d+|properties|outputs?|value|identity|(object|principal|resource|resource_manager)?_?id)$/i;

const FINDS_PRINCIPAL = /^azuread_(group|user|service_principal)$|^azurerm_user_assigned_identity$/;
const PRINCIPAL_NAMES = [
  'display_name',
  'user_principal_name',
  'name',
  'mail',
  'mail_nickname',
  'object_id',
  'client_id',
  'application_id',
];

export const UNSTATED: Description = { text: 'unknown', unknown: true };

/** What a value may be, less null and the empty string, with which nothing can be assigned. */
export function statedOptions(value: Value | undefined): Value[] {
  return viableOptions(value).filter((option) => !isBlank(option));
}

/** `written` is the argument before it was evaluated. */
export function describe(value: Value | undefined, written?: Span): Description {
  const options = statedOptions(value);
  if (options.length === 1) return describeOne(options[0], written);
  const described = options.slice(0, MOST_ALTERNATIVES + 1).map((option) => describeOne(option));
  const texts = [...new Set(described.map(({ text }) => text))];
  if (options.length === 0 || options.length > MOST_ALTERNATIVES) {
    return written ? { text: expressionAt(written), unknown: true } : UNSTATED;
  }
  return { text: texts.join(' or '), unknown: described.some(({ unknown }) => unknown) };
}

function describeOne(value: Value, written?: Span): Description {
  if (value.kind === 'string') return { text: value.value, unknown: hasPlaceholder(value.value) };
  if (value.kind !== 'unknown') return { text: expressionAt(written ?? value.span), unknown: true };
  if (value.refersTo)
    return { text: nameOfUnknown(value), foundBy: foundBy(value.refersTo.resource) };
  if (value.pieces) {
    const unknown = value.pieces.some((piece) => piece.kind === 'unknown' && !piece.refersTo);
    return { text: withHoles(value), unknown };
  }
  return { text: nameOfUnknown(value, written), unknown: true };
}

function foundBy(resource: Referent): string | undefined {
  if (resource.kind !== 'existing' || !FINDS_PRINCIPAL.test(resource.type)) return undefined;
  const [name] = PRINCIPAL_NAMES.flatMap((key) => statedOptions(resource.argument(key)));
  return name?.kind === 'string' ? name.value : undefined;
}

/** A string's text, with each part that cannot be known as `${name}`. */
export function withHoles(value: Value): string {
  if (value.kind === 'string') return value.value;
  if (value.kind !== 'unknown') return `\${${expressionAt(value.span)}}`;
  return value.pieces?.map(withHoles).join('') ?? `\${${nameOfUnknown(value)}}`;
}

function nameOfUnknown(value: UnknownValue, written?: Span): string {
  if (value.refersTo) {
    const { resource, path } = value.refersTo;
    return [nameOfResource(resource), ...path.filter((step) => !WAY_TO_ID.test(step))].join('.');
  }
  return value.name ?? value.inputName ?? expressionAt(written ?? value.span);
}

/** Terraform's address tells apart the instances of a loop or a module; a label does not. */
export function nameOfResource(resource: Referent & Partial<Resource>): string {
  return (
    resource.knownAs?.() ?? ((resource.tool === 'terraform' && resource.address) || resource.label)
  );
}

/** What is written there, on one short line. */
export function expressionAt({ source, start, end }: Span): string {
  const head = textOf({ source, start, end: Math.min(end, start + 10 * LONGEST_EXPRESSION) });
  const line = head.replace(/\s+/g, ' ').trim();
  return shortened(line, LONGEST_EXPRESSION);
}
