import { absenceOf } from '../analysis/absence.js';
import {
  type BlockPlane,
  GRANT_LIST,
  grantedBy,
  isInvalid,
  type PlacedPattern,
} from '../analysis/effective.js';
import { mayRemove } from '../analysis/partial-catalog.js';
import { intersection, union } from '../analysis/sets.js';
import { cached } from '../caching/cached.js';
import type { Ids } from '../catalog/catalog.js';
import type { Plane } from '../catalog/entry.js';
import { inProse } from '../wording/words.js';
import { type Problem, problemWith } from './finding.js';
import { absencePhrase, didYouMean } from './phrases.js';
import type { Rule, Run } from './rule.js';

export const ineffectiveExclusion: Rule = {
  id: 'ineffective-exclusion',
  severity: 'warning',
  summary: 'An exclusion removes nothing, or another block grants it back.',
  explanation: `A misspelt exclusion leaves granted what its author believes is not. An exclusion \
is also no deny: it only subtracts from its own block. One that names a real operation which the \
block does not grant is harmless, and only a notice.`,
  example: {
    bad: {
      Actions: ['Microsoft.Network/virtualNetworks/*'],
      NotActions: ['Microsoft.Netwrk/virtualNetworks/delete'],
    },
    good: {
      Actions: ['Microsoft.Network/virtualNetworks/*'],
      NotActions: ['Microsoft.Network/virtualNetworks/delete'],
    },
  },
  needsCompleteCatalog: true,
  *check(run): Iterable<Problem> {
    for (const { blockPlanes } of run.roles) {
      if (blockPlanes.every(({ exclusions }) => exclusions.length === 0)) continue;
      const keptIn = cached((plane: Plane) => {
        const certain = blockPlanes.filter(
          (blockPlane) => blockPlane.plane === plane && !blockPlane.block.conditional,
        );
        // A block cannot undo its own exclusions.
        return blockPlanes.length > 1 ? grantedBy(certain) : [];
      });
      for (const blockPlane of blockPlanes) {
        if (blockPlane.exclusions.length === 0) continue;
        const granted = union(blockPlane.grants.map(({ matched }) => matched));
        for (const exclusion of blockPlane.exclusions) {
          const problem =
            !isInvalid(exclusion) &&
            ineffectivenessOf(exclusion, granted, keptIn(blockPlane.plane), run);
          if (problem) yield problemWith(exclusion, problem);
        }
      }
    }
  },
};

/** `granted` is what the block's grants match, and `kept` what the whole role ends up with. */
function ineffectivenessOf(
  exclusion: PlacedPattern,
  granted: Ids,
  kept: Ids,
  run: Run,
): Omit<Problem, 'span'> | undefined {
  const { loadedCatalog, catalog } = run;
  const absence = absenceOf(loadedCatalog, exclusion);
  if (absence) {
    const phrase = absencePhrase(absence, exclusion, loadedCatalog);
    return {
      message: `${phrase}, so it excludes nothing${didYouMean(absence)}`,
      help: 'correct it: what it was meant to exclude may still be granted',
    };
  }
  const grantedBack = exclusion.pattern.conditional ? [] : intersection(exclusion.matched, kept);
  if (grantedBack.length > 0) {
    const names = catalog.namesOf(grantedBack);
    return {
      message: `is undone by another block of the role, which grants ${inProse(names, 2)}`,
      help: 'an exclusion holds only in its own block; repeat it in the other',
    };
  }
  const real = loadedCatalog.match(exclusion.glob, exclusion.blockPlane.plane).length > 0;
  if (!real || hasUnknownGrants(exclusion.blockPlane) || mayRemove(catalog, exclusion, granted)) {
    return undefined;
  }
  return {
    severity: 'notice',
    message: 'excludes nothing that this block grants, and does not deny what other roles grant',
    help: 'remove it, or keep it as a guard against later edits',
  };
}

function hasUnknownGrants({ role, plane }: BlockPlane): boolean {
  return role.unresolved.some(({ list }) => list === undefined || list === GRANT_LIST[plane]);
}
