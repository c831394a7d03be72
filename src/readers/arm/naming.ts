// What to call a resource in a report, so that two calls of one module can be told apart.

import { describe, statedOptions, withHoles } from '../../assignments/describe.js';
import type { Value } from '../../values/value.js';
import { shortened } from '../../wording/words.js';

const LONGEST_NAME = 300;

/** `identity (id-shop)` where its name is known, or else the way to it: `shop.identity`. */
export function bySymbol(symbol: string, address: string, name: Value | undefined): string {
  const [only, ...others] = statedOptions(name);
  return only?.kind === 'string' && others.length === 0 ? `${symbol} (${only.value})` : address;
}

/** `sites/shop`, as its id ends. */
export function byName(type: string, name: Value | undefined): string {
  const options = statedOptions(name);
  const text = options.length === 1 ? withHoles(options[0]) : describe(name).text;
  return `${type.slice(type.lastIndexOf('/') + 1)}/${text}`;
}

/** Works a name out once. One that is made from itself falls back on `label`. */
export function named(label: string, compute: () => string): () => string {
  let known: string | undefined;
  return () => {
    if (known === undefined) {
      known = label;
      known = shortened(compute(), LONGEST_NAME);
    }
    return known;
  };
}
