import { type Comparison, compareWith, sidesOf } from '../lint/base/compare.js';
import { mergeBaseOf, parentsOf, requireCommit } from '../lint/base/git.js';
import { lineMapOf } from '../lint/base/patch.js';
import { type NamedData, type PolicyChange, policyChanges } from '../lint/base/policy.js';
import { type Revision, requireRepository, textAt, withScratch } from '../lint/base/revision.js';
import type { LintResult } from '../lint/lint.js';
import { causeOf, UserError } from '../wording/user-error.js';
import type { Event, Pull } from './event.js';
import { type Checkout, checkoutAt, repositoryWith } from './fetch.js';
import type { HeadLines } from './places.js';

/** What git can tell of the change that is being checked. */
export interface Change {
  /** The pull request, if that is what is checked out. */
  pull?: Pull;
  comparison?: Comparison;
  policy?: PolicyChange[];
  headLines?: HeadLines;
  /** Why there is no comparison, as a clause. */
  obstacle?: string;
  /** The event is a pull request's, but something else is checked out. */
  astray?: boolean;
}

/** Never fails: without a base, everything is checked. */
export async function changeOf(
  result: LintResult,
  event: Event,
  inputs: NamedData & { token: string },
): Promise<Change> {
  const { token } = inputs;
  const { pull, before, name } = event;
  // Only this event is sure to have the pull request checked out, if git cannot be asked.
  const change: Change = name === 'pull_request' ? { pull } : {};
  if (!pull && !before) return { obstacle: `this ${name || 'run'} has no earlier commit` };
  try {
    const checkout = checkoutAt(requireRepository(result.job.cwd));
    const base = pull ? await baseOf(pull, checkout, token) : before;
    if (!base) return { astray: true };
    change.pull = pull;
    return await withScratch(async (scratch) => {
      const git = await repositoryWith([base, pull?.head ?? []].flat(), checkout, scratch, token);
      const sides = await sidesOf(result.job.cwd, { git, commit: base }, checkout.git);
      const comparison = await compareWith(result, sides);
      const policy = await policyChanges(result, comparison, sides, inputs);
      const compared = { pull, comparison, policy };
      const headLines = pull && (await headLinesOf(result, compared, { git, commit: pull.head }));
      return { ...compared, headLines };
    });
  } catch (error) {
    return { ...change, obstacle: `the base could not be had (${causeOf(error)})` };
  }
}

/**
 * The default checkout merges the head into the base's tip, which is then its first parent. If the
 * head itself is checked out, later commits on the base are not in it, and must not count.
 */
async function baseOf(pull: Pull, { git }: Checkout, token: string): Promise<string | undefined> {
  const commit = await requireCommit(git, 'HEAD');
  if (commit !== pull.head) {
    const [first, second] = await parentsOf(git, commit);
    return second === pull.head ? first : undefined;
  }
  const shallow = (await git(['rev-parse', '--is-shallow-repository'])).includes('true');
  const known = !shallow && (await mergeBaseOf(git, pull.base, commit).catch(() => undefined));
  if (known) return known;
  if (!token) throw new UserError('a shallow checkout of the head needs the input github-token');
  const { connect } = await import('./client.js');
  const { rest, repository } = connect(token);
  const basehead = `${pull.base}...${pull.head}`;
  const { data } = await rest.repos.compareCommitsWithBasehead({
    ...repository,
    basehead,
    per_page: 1,
  });
  return data.merge_base_commit.sha;
}

async function headLinesOf(
  { findings }: LintResult,
  { comparison, policy }: Required<Pick<Change, 'comparison' | 'policy'>>,
  head: Revision,
): Promise<HeadLines> {
  const { roles, unreadable } = comparison.diff;
  const gaps = [
    ...roles.flatMap(({ after }) => after?.unresolved ?? []),
    ...unreadable.filter(({ at }) => at === 'head'),
  ];
  const headLines: HeadLines = new Map();
  for (const { span } of [...findings, ...policy, ...gaps]) {
    if (!span) continue;
    const { path, text } = span.source;
    if (headLines.has(path)) continue;
    headLines.set(path, await lineMapOf(text, (await textAt(head, path)) ?? ''));
  }
  return headLines;
}
