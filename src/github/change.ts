import { join } from 'node:path';
import { withScratch } from '../disk/scratch.js';
import { type Comparison, compareWith, sidesOf } from '../lint/base/compare.js';
import type { Sides } from '../lint/base/edit.js';
import {
  type Git,
  gitIn,
  mergeBaseOf,
  parentsOf,
  requireCommit,
  requireRepository,
  SUBMODULE,
} from '../lint/base/git.js';
import { lineMapOf } from '../lint/base/patch.js';
import { type PolicyChange, policyChanges } from '../lint/base/policy.js';
import { type Revision, textAt } from '../lint/base/revision.js';
import { isRepository } from '../lint/files/paths.js';
import type { LintResult } from '../lint/lint.js';
import { changedAssignments } from '../report/diff/assignments.js';
import { causeOf, UserError } from '../wording/user-error.js';
import type { HeadLines } from './anchors.js';
import type { Event, Pull } from './event.js';
import { repositoryWith } from './fetch.js';
import type { Inputs } from './inputs.js';
import { workflowChanges } from './workflow.js';

/** What git can tell of the change that is being checked. */
export interface Change {
  pull?: Pull;
  /** The commit that is checked. */
  commit?: string;
  comparison?: Comparison;
  policy?: PolicyChange[];
  /** The paths in which the commit differs from the base. */
  paths?: string[];
  /** The submodules among them that are not checked out. */
  unreadSubmodules?: string[];
  headLines?: HeadLines;
  /** Why there is no comparison, as a clause. */
  obstacle?: string;
}

/** Never fails: without a base, everything is checked. */
export async function changeOf(result: LintResult, event: Event, inputs: Inputs): Promise<Change> {
  const { pull, before, name } = event;
  const { cwd } = result.job;
  const earlier = pull ?? before;
  if (!earlier) return { obstacle: `this ${name || 'run'} has no earlier commit` };
  try {
    const root = requireRepository(cwd);
    const checkout = gitIn(root);
    const commit = await requireCommit(checkout, 'HEAD');
    const base =
      typeof earlier === 'string' ? earlier : await baseOf(earlier, checkout, commit, inputs.token);
    return await withScratch(async (scratch) => {
      const git = await repositoryWith(
        [base, pull?.head ?? []].flat(),
        root,
        scratch,
        inputs.token,
      );
      const sides = await sidesOf(cwd, { git, commit: base }, checkout);
      const comparison = await compareWith(result, sides);
      const changed = await pathsOf(sides, commit);
      const policy = [
        ...(await policyChanges(result, comparison, sides, inputs)),
        ...(await workflowChanges(changed.paths, sides)),
      ];
      const compared = { pull, commit, comparison, policy, ...changed };
      const headLines = pull && (await headLinesOf(result, compared, { git, commit: pull.head }));
      return { ...compared, headLines };
    });
  } catch (error) {
    return { pull, obstacle: `the base could not be had (${causeOf(error)})` };
  }
}

/** From two listings, since no one repository need have both commits. */
async function pathsOf(
  { cwd, base, checkout }: Sides,
  commit: string,
): Promise<Required<Pick<Change, 'paths' | 'unreadSubmodules'>>> {
  const entriesAt = async (at: Revision): Promise<Set<string>> =>
    new Set((await at.git(['ls-tree', '-r', '-z', at.commit])).toString().split('\0'));
  const [then, now] = [await entriesAt(base), await entriesAt({ git: checkout, commit })];
  const pathOf = (entry: string): string => entry.slice(entry.indexOf('\t') + 1);
  const added = [...now].filter((entry) => !then.has(entry));
  const removed = [...then].filter((entry) => !now.has(entry));
  const submodules = added.filter((entry) => entry.startsWith(SUBMODULE)).map(pathOf);
  return {
    paths: [...new Set([...added, ...removed].map(pathOf))],
    unreadSubmodules: submodules.filter((path) => !isRepository(join(cwd, path))),
  };
}

/**
 * The default checkout merges the head into the base's tip, which is then its first parent. If the
 * head itself is checked out, later commits on the base are not in it, and must not count.
 */
async function baseOf(pull: Pull, git: Git, commit: string, token: string): Promise<string> {
  if (commit !== pull.head) return (await parentsOf(git, commit))[0];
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
  const { roles, unreadable, access } = comparison.diff;
  const assignments = changedAssignments(access).flatMap(({ after }) => after?.assignment ?? []);
  const gaps = [
    ...roles.flatMap(({ after }) => after?.unresolved ?? []),
    ...unreadable.filter(({ at }) => at === 'head'),
  ];
  const headLines: HeadLines = new Map();
  for (const { span } of [...findings, ...policy, ...gaps, ...assignments]) {
    if (!span) continue;
    const { path, text } = span.source;
    if (headLines.has(path)) continue;
    headLines.set(path, await lineMapOf(text, (await textAt(head, path)) ?? ''));
  }
  return headLines;
}
