import data from '../../rules/sensitive.json' with { type: 'json' };
import { type Catalog, type Ids, PLANES } from '../catalog/catalog.js';
import { lowerBound } from '../catalog/search.js';
import { has } from './sets.js';

/**
 * - `owner`: as good as the Owner role.
 * - `escalation`: lets the holder grant access.
 * - `sensitive`: keys, secrets, credentials or code execution.
 * - `guardrail`: marked in reports, but no finding.
 */
export type Effect = 'owner' | 'escalation' | 'sensitive' | 'guardrail';

export interface Sensitive {
  name: string;
  effect: Effect;
  /** Follows "which": "returns keys, secrets or credentials". */
  reason: string;
}

/** By lower-case name, gravest first. */
const SENSITIVE = new Map<string, Sensitive>(
  data.classes.flatMap((group) =>
    PLANES.flatMap((plane): string[] => group[plane]).map((name) => [
      name.toLowerCase(),
      { name, effect: group.effect as Effect, reason: group.reason },
    ]),
  ),
);

export function sensitivityOf(name: string): Sensitive | undefined {
  return SENSITIVE.get(name.toLowerCase());
}

/** A catalog's sensitive operations: their ids, and beside each its place among the gravest. */
const byCatalog = new WeakMap<Catalog, { ids: number[]; ranks: number[] }>();
const RANKED = [...SENSITIVE.values()];

/** The sensitive operations in a set, gravest first. */
export function sensitiveIn(catalog: Catalog, ids: Ids): Sensitive[] {
  if (ids.length === 0) return [];
  let known = byCatalog.get(catalog);
  if (!known) {
    const found = [...SENSITIVE.keys()].map((key) => catalog.find(key));
    const ranks = [...found.keys()].sort((a, b) => found[a] - found[b]);
    known = { ids: ranks.map((rank) => found[rank]), ranks };
    byCatalog.set(catalog, known);
  }
  const ranks: number[] = [];
  const last = ids[ids.length - 1];
  for (
    let at = lowerBound(known.ids, ids[0]);
    at < known.ids.length && known.ids[at] <= last;
    at++
  ) {
    if (has(ids, known.ids[at])) ranks.push(known.ranks[at]);
  }
  return ranks.length === 0 ? [] : ranks.sort((a, b) => a - b).map((rank) => RANKED[rank]);
}

export function escalates({ effect }: Sensitive): boolean {
  return effect === 'owner' || effect === 'escalation';
}
