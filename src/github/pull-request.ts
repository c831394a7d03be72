import { info } from '@actions/core';
import { causeOf } from '../wording/user-error.js';
import type { ChangedFile } from './anchors.js';
import type { Change } from './change.js';
import { type Client, connect, isForbidden, loginOf, statusOf } from './client.js';
import type { Pull } from './event.js';
import type { Inputs } from './inputs.js';
import { type Author, scopeOf } from './markers.js';
import type { Outcome } from './outcome.js';
import { review } from './review.js';
import { summarise, touchesRoles } from './summary-comment.js';

const GRANT =
  'No comment was posted, since the token may not write to pull requests: grant `pull-requests: write` under `permissions`. Runs from forks never get it.';

/** One run's dealings with a pull request. */
export interface Session {
  client: Client;
  author: Author;
  pull: Pull;
  files: ChangedFile[];
  change: Change;
  outcome: Outcome;
}

/** Never fails. Gives what went wrong, a sentence each. `notes` go into the summary comment. */
export async function comment(
  run: Pick<Session, 'pull' | 'change' | 'outcome'>,
  inputs: Inputs,
  notes: string[],
): Promise<string[]> {
  if (!inputs.token) return ['No comment was posted, since the input github-token is empty.'];
  const problems: string[] = [];
  try {
    const session = await open(run, inputs);
    if (!session) return [];
    try {
      if (inputs.reviewComments) await review(session);
    } catch (error) {
      // To go on after a refusal or a rate limit would only meet it again.
      if ([401, 403, 429].includes(statusOf(error) ?? 0)) throw error;
      problems.push(failure('The comments on the lines were', error));
    }
    if (inputs.summaryComment) await summarise(session, [...notes, ...problems]);
  } catch (error) {
    if (!isForbidden(error)) problems.push(failure('The comments were', error));
    else if (hadSomethingToSay(run)) problems.push(GRANT);
  }
  return problems;
}

/** A token that may not even read is no news on a pull request that touches no role. */
function hadSomethingToSay({ change, outcome }: Pick<Session, 'change' | 'outcome'>): boolean {
  const files = change.policy && [];
  return !files || touchesRoles({ change, outcome, files });
}

async function open(
  run: Pick<Session, 'pull' | 'change' | 'outcome'>,
  inputs: Inputs,
): Promise<Session | undefined> {
  const client = connect(inputs.token);
  const { pulls } = client.rest;
  const query = { ...client.repository, pull_number: run.pull.number };
  // A slow or repeated run of an older commit must not undo what a newer one wrote.
  if ((await pulls.get(query)).data.head.sha !== run.pull.head) {
    info('note: the pull request has a newer commit, whose run writes the comments');
    return undefined;
  }
  const files = await client.paginate(pulls.listFiles, { ...query, per_page: 100 });
  const author = { login: await loginOf(client), scope: scopeOf(inputs, run.outcome.all.job.cwd) };
  return { ...run, client, author, files };
}

function failure(subject: string, error: unknown): string {
  const status = statusOf(error);
  const answered = status && error instanceof Error && 'response' in error && error.response;
  const cause = answered ? `GitHub answered ${status}, ${error.message}` : causeOf(error);
  return `${subject} not brought up to date, which does not change the verdict: ${cause.slice(0, 300)}`;
}
