import type { Level } from '../resources/resource.js';
import type { Assignment, Description, Scope } from './assignment.js';

/** Marks untrusted text as each kind of report does. */
export type Quote = (text: string) => string;

const NOUNS: Record<Level, string> = {
  root: 'tenant root',
  'management-group': 'management group',
  subscription: 'subscription',
  'resource-group': 'resource group',
  resource: 'resource',
};

/** Terraform's usual ways to say "the subscription that this is deployed to". */
const CURRENT =
  /^(module\.[^.]+\.)*data\.azurerm_(subscription|client_config)\.(current|primary|this|main)$/;

/** The Terraform module call that declares it, such as `module.team["a"]`, or nothing. */
export function moduleOf({ address }: Assignment): string {
  return /^(module\.[\w-]+(\[[^\]]*\])?\.)*/.exec(address)?.[0].slice(0, -1) ?? '';
}

/** Quotes an address as it is written inside the assignment's own module, which is far shorter. */
export function quotingWithin(assignment: Assignment, quote: Quote): Quote {
  const module = moduleOf(assignment);
  return (text) => quote(withoutFirstIndex(module ? text.replaceAll(`${module}.`, '') : text));
}

/** A `count` of one or none is a switch, and its index says nothing. */
export function withoutFirstIndex(text: string): string {
  return text.replaceAll('[0]', '');
}

/** "`ops` on resource group `shop`". */
export function holderInWords(assignment: Assignment, quote: Quote): string {
  const { principal, scope } = assignment;
  const within = quotingWithin(assignment, quote);
  return `${principalInWords(principal, within)} on ${scopeInWords(scope, within)}`;
}

export function principalInWords({ text, foundBy }: Description, quote: Quote): string {
  if (text === 'unknown') return 'an unknown principal';
  return foundBy && !text.includes(foundBy) ? `${quote(text)} (${quote(foundBy)})` : quote(text);
}

/** "the subscription", "resource group `logs`", "an unknown scope (`var.scope`)". */
export function scopeInWords({ text, level, unknown }: Scope, quote: Quote): string {
  if (level === null) {
    if (text === 'unknown') return 'an unknown scope';
    return unknown ? `an unknown scope (${quote(text)})` : quote(text);
  }
  const noun = NOUNS[level];
  if (level === 'root' || text === `the ${noun}` || CURRENT.test(text)) return `the ${noun}`;
  if (text === 'unknown') return `an unknown ${noun}`;
  return level === 'resource' ? quote(endOfId(text, 2)) : `${noun} ${quote(endOfId(text, 1))}`;
}

/** An id ends in the name that people know it by, after its type. */
function endOfId(text: string, segments: number): string {
  const isId = /(^|\/)(subscriptions|resourceGroups|providers)\//i.test(text);
  const end = text.split('/').filter(Boolean).slice(-segments).join('/');
  return isId ? end.replace(/^\$\{([^{}]*)\}$/, '$1') : text;
}
