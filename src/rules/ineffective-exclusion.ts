import { absenceOf } from '../analysis/absence.js';
import { GRANT_LIST, grantedBy, isInvalid, type Side, type Use } from '../analysis/effective.js';
import { mayRemove } from '../analysis/partial-catalog.js';
import { intersection, union } from '../analysis/sets.js';
import { cached } from '../caching/cached.js';
import type { Ids } from '../catalog/catalog.js';
import type { Plane } from '../catalog/entry.js';
import { listed as inWords } from '../wording/words.js';
import { at, type Hit } from './finding.js';
import { absencePhrase, suggestion } from './phrases.js';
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
  *check(run): Iterable<Hit> {
    for (const { sides } of run.roles) {
      if (sides.every(({ exclusions }) => exclusions.length === 0)) continue;
      const keptIn = cached((plane: Plane) => {
        const certain = sides.filter((side) => side.plane === plane && !side.block.conditional);
        // A block cannot undo its own exclusions.
        return sides.length > 1 ? grantedBy(certain) : [];
      });
      for (const side of sides) {
        if (side.exclusions.length === 0) continue;
        const granted = union(side.grants.map(({ matched }) => matched));
        for (const exclusion of side.exclusions) {
          const hit = !isInvalid(exclusion) && judge(exclusion, granted, keptIn(side.plane), run);
          if (hit) yield at(exclusion, hit);
        }
      }
    }
  },
};

/** `granted` is what the block's grants match, and `kept` what the whole role ends up with. */
function judge(exclusion: Use, granted: Ids, kept: Ids, run: Run): Omit<Hit, 'span'> | undefined {
  const { listed, catalog } = run;
  const absence = absenceOf(listed, exclusion);
  if (absence) {
    const phrase = absencePhrase(absence, exclusion, listed);
    return {
      message: `${phrase}, so it excludes nothing${suggestion(absence)}`,
      help: 'correct it: what it was meant to exclude may still be granted',
    };
  }
  const back = exclusion.pattern.conditional ? [] : intersection(exclusion.matched, kept);
  if (back.length > 0) {
    const names = back.map((id) => catalog.nameAt(id));
    return {
      message: `is undone by another block of the role, which grants ${inWords(names, 2)}`,
      help: 'an exclusion holds only in its own block; repeat it in the other',
    };
  }
  const real = listed.match(exclusion.glob, exclusion.side.plane).length > 0;
  if (!real || hasUnknownGrants(exclusion.side) || mayRemove(catalog, exclusion, granted)) {
    return undefined;
  }
  return {
    severity: 'notice',
    message: 'excludes nothing that this block grants, and does not deny what other roles grant',
    help: 'remove it, or keep it as a guard against later edits',
  };
}

function hasUnknownGrants({ role, plane }: Side): boolean {
  return role.unresolved.some(({ list }) => list === undefined || list === GRANT_LIST[plane]);
}
