import { info } from '@actions/core';
import { causeOf } from '../wording/user-error.js';
import { type Client, connect, isForbidden, loginOf, statusOf } from './client.js';
import type { Pull } from './event.js';
import type { Inputs } from './inputs.js';
import type { Remarks } from './remarks.js';
import { review } from './review.js';
import type { Run, Session } from './session.js';
import { overrulePass, rewriteSummary, summarise, touchesRoles } from './summary-comment.js';

const NO_PERMISSION =
  'No comment was posted, since the token may not write to pull requests: grant `pull-requests: write` under `permissions`. Runs from forks never get it.';

/** Never fails. What goes wrong becomes a warning. */
export async function comment(run: Run, inputs: Inputs): Promise<void> {
  const { pull, scope, change, outcome, remarks } = run;
  if (!inputs.token) {
    return remarks.warn('No comment was posted, since the input github-token is empty.');
  }
  const client = connect(inputs.token);
  try {
    const overruling = inputs.summaryComment && outcome.failed;
    const status = await headStatus(client, pull, overruling);
    if (status === 'superseded') return;
    const commenter = { client, pull, author: { login: await loginOf(client), scope } };
    const session: Session = { ...run, ...commenter, files: [], changed: change.paths };
    // First of all, since whatever follows may be refused.
    if (overruling) await overrulePass(session);
    if (status !== 'current') throw status.unknown;
    if (inputs.reviewComments || !session.changed) {
      await warnIfFailing('No new comment was put on the lines', remarks, () => listFiles(session));
    }
    if (inputs.reviewComments) {
      const subject = 'The comments on the lines were not brought up to date';
      await warnIfFailing(subject, remarks, () => review(session));
    }
    if (inputs.summaryComment) await summarise(session);
  } catch (error) {
    if (!isForbidden(error))
      remarks.warn(failure('The comments were not brought up to date', error));
    // A token that may not even read is no news on a pull request that touches no role.
    else if (touchesRoles({ ...run, changed: change.paths })) remarks.warn(NO_PERMISSION);
  }
}

/** Rewrites an earlier run's summary to say that this run could not be done. Never fails. */
export async function retract(
  { pull, scope, remarks }: Pick<Run, 'pull' | 'scope' | 'remarks'>,
  token: string,
  page: string,
): Promise<void> {
  const client = connect(token);
  try {
    if ((await headStatus(client, pull, true)) === 'superseded') return;
    await rewriteSummary({ client, pull, author: { login: await loginOf(client), scope } }, page);
  } catch (error) {
    if (!isForbidden(error)) remarks.warn(failure('The summary was not brought up to date', error));
  }
}

/**
 * A slow or repeated run of an older commit must not undo what a newer one wrote. If GitHub cannot
 * say, a run that failed still overrules a pass: an outdated ❌ does less harm than an outdated ✅.
 */
async function headStatus(
  client: Client,
  pull: Pull,
  failed: boolean,
): Promise<'current' | 'superseded' | { unknown: unknown }> {
  try {
    const { data } = await client.rest.pulls.get({
      ...client.repository,
      pull_number: pull.number,
    });
    if (data.head.sha === pull.head) return 'current';
  } catch (error) {
    if (failed && !isRefusal(error)) return { unknown: error };
    throw error;
  }
  info('note: the pull request has a newer commit, whose run writes the comments');
  return 'superseded';
}

async function listFiles(session: Session): Promise<void> {
  const { client, pull } = session;
  const query = { ...client.repository, pull_number: pull.number, per_page: 100 };
  session.files = await client.paginate(client.rest.pulls.listFiles, query);
  session.changed ??= session.files.flatMap((file) =>
    [file.filename, file.previous_filename ?? []].flat(),
  );
}

async function warnIfFailing(
  subject: string,
  remarks: Remarks,
  work: () => Promise<void>,
): Promise<void> {
  try {
    await work();
  } catch (error) {
    if (isRefusal(error)) throw error;
    remarks.warn(failure(subject, error));
  }
}

/** To go on after a refusal or a rate limit would only meet it again. */
function isRefusal(error: unknown): boolean {
  return [401, 403, 429].includes(statusOf(error) ?? 0);
}

function failure(subject: string, error: unknown): string {
  const status = statusOf(error);
  const answered = status && error instanceof Error && 'response' in error && error.response;
  const cause = answered ? `GitHub answered ${status}, ${error.message}` : causeOf(error);
  return `${subject}, which does not change the verdict: ${cause.slice(0, 300)}`;
}
