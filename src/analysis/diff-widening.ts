import type { Catalog, Ids } from '../catalog/catalog.js';
import type { Plane } from '../catalog/entry.js';
import { mayLoosen } from '../conditions/loosen.js';
import { covers, type Glob, overlaps } from '../pattern/glob.js';
import { trim } from '../pattern/preprocess.js';
import type { Pattern } from '../roles/role.js';
import {
  type BlockPlane,
  type Grant,
  grantedBy,
  isBinding,
  type PlacedPattern,
} from './effective.js';
import { provesAbsence } from './partial-catalog.js';
import { difference, has, intersection, union } from './sets.js';

/** A grant that is added, or an exclusion or a condition that no longer holds. */
export interface Widening {
  kind: 'grant' | 'exclusion' | 'condition';
  /** The pattern or the condition. */
  text: string;
  /** The grants that give more because of it. */
  grants: Pattern[];
}

/** Why `after` gives more than `before`, where `gained` is what it gives more of the catalog. */
export function wideningsOf(
  catalog: Catalog,
  before: readonly BlockPlane[],
  after: readonly BlockPlane[],
  gained: Record<Plane, Ids>,
): Widening[] {
  const found = new Map<string, Widening>();
  for (const blockPlane of after) {
    const earlier = before.filter(({ plane }) => plane === blockPlane.plane);
    const add = (kind: Widening['kind'], text: string, grant: Grant): void => {
      const key = `${kind} ${text.toLowerCase()}`;
      const widening = found.get(key) ?? { kind, text: trim(text), grants: [] };
      widening.grants.push(grant.pattern);
      found.set(key, widening);
    };
    const holders = earlier.map((old) => ({ old, covered: coverOf(old.grants) }));
    const excluded = coverOf(blockPlane.exclusions.filter(isBinding));
    const conditions = looserThan(catalog, earlier, blockPlane);
    for (const grant of blockPlane.grants) {
      const holding = holders.filter(({ covered }) => covered(grant.glob)).map(({ old }) => old);
      const gain = intersection(grant.effective, gained[blockPlane.plane]);
      if (holding.length === 0) {
        const unseen = !excluded(grant.glob) && mayReachUnlisted(catalog, grant);
        if (gain.length > 0 || unseen) add('grant', grant.pattern.text, grant);
      }
      for (const exclusion of excluded(grant.glob) ? [] : lifted(holding, grant, excluded)) {
        const unseen = [exclusion, grant].every((placed) => mayReachUnlisted(catalog, placed));
        const seen = exclusion.matched.some((id) => has(gain, id));
        if (seen || unseen) add('exclusion', exclusion.pattern.text, grant);
      }
      for (const { old, freed, loosens } of conditions) {
        const alone = holding.length === 1 && holding[0] === old;
        const unseen = alone && grant.matched.length === 0 && loosens(grant.glob.key);
        const seen = intersection(grant.effective, freed).length > 0;
        if (seen || unseen) add('condition', conditionOf(old), grant);
      }
    }
  }
  return [...found.values()];
}

/** A name that even a complete catalog lacks may be one that Azure enforces. */
function mayReachUnlisted(catalog: Catalog, { glob, matched }: PlacedPattern): boolean {
  return matched.length === 0 || (glob.wild && !provesAbsence(catalog));
}

/** Whether one of some patterns matches all that a glob does. */
function coverOf(placedPatterns: readonly PlacedPattern[]): (glob: Glob) => boolean {
  const keys = new Set(placedPatterns.map(({ glob }) => glob.key));
  const wildcards = placedPatterns.filter(({ glob }) => glob.wild);
  return (glob) => keys.has(glob.key) || wildcards.some((placed) => covers(placed.glob, glob));
}

/** The exclusions that held a grant back and no longer do. None if some block never had any. */
function lifted(
  holding: BlockPlane[],
  grant: Grant,
  stillExcluded: (glob: Glob) => boolean,
): PlacedPattern[] {
  const each = holding.map(({ exclusions }) =>
    exclusions.filter(
      (placed) =>
        isBinding(placed) && overlaps(placed.glob, grant.glob) && !stillExcluded(placed.glob),
    ),
  );
  return each.some((placedPatterns) => placedPatterns.length === 0) ? [] : each.flat();
}

/** The earlier blocks whose condition was tighter on something, each with what it no longer holds. */
function looserThan(
  catalog: Catalog,
  earlier: readonly BlockPlane[],
  blockPlane: BlockPlane,
): { old: BlockPlane; freed: Ids; loosens(operation: string): boolean }[] {
  const condition = conditionOf(blockPlane);
  if (earlier.every((old) => ['', condition].includes(conditionOf(old)))) return [];
  const compared = earlier.map((old) => {
    const loosens = mayLoosen(conditionOf(old), condition);
    const granted = grantedBy([old]);
    const freed = granted.filter((id) => loosens(catalog.keys[id]));
    return { old, freed, asFree: difference(granted, freed), loosens };
  });
  const asFree = union(compared.map((each) => each.asFree));
  return compared.map(({ old, freed, loosens }) => ({
    old,
    freed: difference(freed, asFree),
    loosens,
  }));
}

function conditionOf({ block }: BlockPlane): string {
  return block.condition?.replace(/\s+/g, ' ').trim() ?? '';
}
