import data from '../../rules/sensitive.json' with { type: 'json' };
import type { Catalog, Ids } from '../catalog/catalog.js';

/**
 * - `owner`: as good as the Owner role.
 * - `escalation`: lets the holder grant access.
 * - `sensitive`: keys, secrets, copies of data, code execution and the like.
 * - `guardrail`: marked in reports, but no finding.
 */
export type Effect = 'owner' | 'escalation' | 'sensitive' | 'guardrail';

export interface Sensitive {
  name: string;
  effect: Effect;
  /** Follows "which": "returns keys, secrets or credentials". */
  reason: string;
}

/** Lower is graver: by class, and within it the named operations before a family's members. */
interface Ranked extends Sensitive {
  rank: number;
}

const RANKS_IN_CLASS = 1000;

const NAMED = new Map<string, Ranked>(
  data.classes.flatMap(({ effect, reason, control, data }, place) =>
    [...control, ...data].map((name, i) => [
      name.toLowerCase(),
      { name, effect: effect as Effect, reason, rank: place * RANKS_IN_CLASS + i },
    ]),
  ),
);

const FAMILIES = data.classes.flatMap(({ effect, reason, shapes, unless = [] }, place) => {
  if (!shapes) return [];
  const shape = new RegExp(`^(?:${shapes.join('|')})$`);
  const rank = (place + 1) * RANKS_IN_CLASS - 1;
  return [{ shape, unless: unless as string[], effect: effect as Effect, reason, rank }];
});

export function sensitivityOf(name: string): Sensitive | undefined {
  return classify(name, name.toLowerCase());
}

/** Whether the rule data spells it out, so that the bundled catalog holds it. */
export function isNamedSensitive(name: string): boolean {
  return NAMED.has(name.toLowerCase());
}

function classify(name: string, key: string): Ranked | undefined {
  const named = NAMED.get(key);
  if (named) return named;
  const ending = key.slice(key.lastIndexOf('/', key.lastIndexOf('/') - 1) + 1);
  const family = FAMILIES.find(
    ({ shape, unless }) => shape.test(ending) && !unless.includes(ending),
  );
  return family && { name, effect: family.effect, reason: family.reason, rank: family.rank };
}

interface Verdicts {
  /** Null if the operation is not sensitive. */
  byId: (Ranked | null | undefined)[];
  /** Roles repeat the same few wildcards, and those share one set. */
  bySet: WeakMap<Ids, readonly Sensitive[]>;
}

const verdicts = new WeakMap<Catalog, Verdicts>();

/** The sensitive operations in a set, gravest first. */
export function sensitiveIn(catalog: Catalog, ids: Ids): Sensitive[] {
  const known = verdicts.get(catalog) ?? { byId: new Array(catalog.size), bySet: new WeakMap() };
  verdicts.set(catalog, known);
  const found = known.bySet.get(ids) ?? rankedIn(catalog, ids, known);
  known.bySet.set(ids, found);
  return [...found];
}

function rankedIn({ names, keys }: Catalog, ids: Ids, { byId }: Verdicts): Ranked[] {
  const found: Ranked[] = [];
  for (const id of ids) {
    if (byId[id] === undefined) byId[id] = classify(names[id], keys[id]) ?? null;
    if (byId[id]) found.push(byId[id]);
  }
  return found.sort((a, b) => a.rank - b.rank);
}

export function escalates({ effect }: Sensitive): boolean {
  return effect === 'owner' || effect === 'escalation';
}
