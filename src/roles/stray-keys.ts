import type { Span } from '../source/source.js';
import { type Entry, foldKey, type ObjectValue } from '../values/value.js';
import { nearest } from '../wording/nearest.js';
import type { Definition } from './role.js';

const KEYS = [
  'Actions',
  'NotActions',
  'DataActions',
  'NotDataActions',
  'AssignableScopes',
  'Permissions',
];
const FOLDED = new Set(KEYS.map(foldKey));

interface StrayKey {
  key: string;
  span: Span;
  /** The key that it is a misspelling of. Without one, it is a duplicate. */
  meant?: string;
}

/** The keys of a definition that Azure would not read as their author meant. */
export function strayKeys({ object, blocks }: Definition): StrayKey[] {
  return [...new Set([object, ...blocks])].flatMap(straysIn);
}

function straysIn({ entries }: ObjectValue): StrayKey[] {
  const strays: StrayKey[] = [];
  const seen = new Set<string>();
  for (const entry of entries) {
    const { key, keySpan: span } = entry;
    const folded = foldKey(key);
    const meant = misspelt(entry, folded, entries);
    if (meant) strays.push({ key, span, meant: /^[a-z]/.test(key) ? lowerFirst(meant) : meant });
    else if (FOLDED.has(folded) && seen.has(folded)) strays.push({ key, span });
    seen.add(folded);
  }
  return strays;
}

function misspelt({ key, value }: Entry, folded: string, siblings: Entry[]): string | undefined {
  if (value.kind !== 'list') return undefined;
  // "Options" is two edits from "Actions".
  if (!FOLDED.has(folded)) return nearest(folded, KEYS, folded.length > 8 ? 2 : 1);
  // `not_actions` is right for Terraform, but Azure does not read it in one of its own shapes.
  const foreign =
    key.length > folded.length && siblings.some((other) => other.key === 'AssignableScopes');
  return foreign ? nearest(folded, KEYS, 0) : undefined;
}

function lowerFirst(key: string): string {
  return key[0].toLowerCase() + key.slice(1);
}
