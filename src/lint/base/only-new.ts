import type { Diff } from '../../analysis/diff.js';
import { counted } from '../../wording/words.js';
import type { LintResult } from '../lint.js';
import { type Comparison, compareWith, sidesOf } from './compare.js';
import { commitOf, gitIn, mergeBaseOf, requireCommit, requireRepository } from './git.js';
import { type NamedData, type PolicyChange, policyChanges } from './policy.js';

/** A result that was compared with a base. Reports that can show the diff do so. */
export interface Compared extends LintResult {
  diff?: Diff;
  policy?: PolicyChange[];
}

/**
 * Only what is introduced or widened since this branch left `ref`. Later commits on `ref` are not
 * this branch's doing: what they mended would otherwise seem to be brought back here.
 */
export async function onlyNew(
  result: LintResult,
  ref: string,
  named: NamedData = {},
): Promise<Compared> {
  const { cwd, note } = result.job;
  const git = gitIn(requireRepository(cwd));
  const tip = await requireCommit(git, ref);
  const head = await commitOf(git, 'HEAD');
  const parting = head && (await mergeBaseOf(git, tip, head));
  if (!parting)
    note(`${ref} and HEAD share no history in this clone; comparing with ${ref} itself`);
  const sides = await sidesOf(cwd, { git, commit: parting || tip });
  const comparison = await compareWith(result, sides);
  const fresh = newIn(result, comparison);
  const old = result.findings.length - fresh.findings.length;
  if (old > 0) note(`leaving out ${counted(old, 'finding')} that ${ref} already had`);
  if (result.findings.some(({ rule }) => rule === 'wildcard-drift')) {
    note('some wildcards have drifted, which no commit did; `overreach drift` shows how');
  }
  return { ...fresh, policy: await policyChanges(result, comparison, sides, named) };
}

export function newIn(result: LintResult, { isNew, diff }: Comparison): Compared {
  const { findings, waived } = result;
  return { ...result, findings: findings.filter(isNew), waived: waived.filter(isNew), diff };
}
