import data from '../../rules/sensitive.json' with { type: 'json' };
import { type Catalog, type Ids, PLANES } from '../catalog/catalog.js';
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

const idsByCatalog = new WeakMap<Catalog, Map<number, Sensitive>>();

/** The sensitive operations in a set, gravest first. */
export function sensitiveIn(catalog: Catalog, ids: Ids): Sensitive[] {
  let byId = idsByCatalog.get(catalog);
  if (!byId) {
    byId = new Map([...SENSITIVE].map(([key, operation]) => [catalog.find(key), operation]));
    idsByCatalog.set(catalog, byId);
  }
  const found: Sensitive[] = [];
  if (ids.length < 2 && !byId.has(ids[0])) return found;
  const [first, last] = [ids[0], ids[ids.length - 1]];
  byId.forEach((operation, id) => {
    if (id >= first && id <= last && has(ids, id)) found.push(operation);
  });
  return found;
}

export function escalates({ effect }: Sensitive): boolean {
  return effect === 'owner' || effect === 'escalation';
}
