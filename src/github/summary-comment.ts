import { posix } from 'node:path';
import { changedAssignments } from '../report/diff/assignments.js';
import { gapsOf } from '../report/diff/wording.js';
import { LARGEST_COMMENT } from '../report/markdown/comment.js';
import { markdownPage } from '../report/markdown.js';
import { createOnce } from './client.js';
import { markedWords, markerOf } from './markers.js';
import { filesWithAccess, pageOf } from './outcome.js';
import type { Commenter, Session } from './session.js';

/** What can change the value of an expression in a file beside it. */
const MAY_FEED_A_ROLE = /\.(tf|tofu|tfvars|bicep|bicepparam|jsonc?|ya?ml|t?f?tpl|sh|ps1)$/i;

interface Comment {
  id: number;
  body?: string;
}

/** One comment, edited in place. None is started on a pull request that touches no role. */
export async function summarise(session: Session): Promise<void> {
  const { client, pull } = session;
  const ours = await findSummary(session);
  if (ours) return edit(session, ours, pageFor(session));
  if (!touchesRoles(session)) return;
  const body = bodyOf(session, pageFor(session));
  const comment = { ...client.repository, issue_number: pull.number, body };
  await createOnce(
    (once) => client.rest.issues.createComment({ ...comment, ...once }),
    async () => (await findSummary(session)) !== undefined,
  );
}

/** Brings the summary up to date if it tells of a pass. */
export async function overrulePass(session: Session): Promise<void> {
  const ours = await findSummary(session);
  if (ours && /^### (?!❌)/m.test(ours.body ?? '')) await edit(session, ours, pageFor(session));
}

export async function rewriteSummary(commenter: Commenter, page: string): Promise<void> {
  const ours = await findSummary(commenter);
  if (ours) await edit(commenter, ours, page);
}

async function findSummary({ client, pull, author }: Commenter): Promise<Comment | undefined> {
  const query = { ...client.repository, issue_number: pull.number, per_page: 100 };
  const comments = await client.paginate(client.rest.issues.listComments, query);
  return comments.find((comment) => markedWords(author, comment)?.[0] === 'summary');
}

function pageFor({ outcome, change, remarks }: Session): string {
  return markdownPage(pageOf(outcome, change, remarks), LARGEST_COMMENT);
}

function bodyOf({ author }: Commenter, page: string): string {
  return `${markerOf(author, ['summary'])}\n\n${page.trimEnd()}`;
}

async function edit(commenter: Commenter, { id, body: old }: Comment, page: string): Promise<void> {
  const { rest, repository } = commenter.client;
  const body = bodyOf(commenter, page);
  if (body !== old) await rest.issues.updateComment({ ...repository, comment_id: id, body });
}

export function touchesRoles({
  change: { comparison, policy },
  outcome,
  changed,
}: Pick<Session, 'change' | 'outcome' | 'changed'>): boolean {
  if (!changed) return true;
  if (!comparison || !policy) {
    const withAccess = filesWithAccess(outcome.all);
    return changed.some((path) => withAccess.has(path) || path === outcome.all.job.config.file);
  }
  const folders = new Set(changed.filter((path) => MAY_FEED_A_ROLE.test(path)).map(posix.dirname));
  const mayHaveChanged = gapsOf(comparison.diff).some(({ span: { source }, role }) =>
    role === undefined
      ? changed.includes(source.path) || changed.some((path) => path.endsWith('.gitignore'))
      : folders.has(posix.dirname(source.path)),
  );
  return (
    mayHaveChanged ||
    changedAssignments(comparison.diff.access).length > 0 ||
    comparison.touched.size + comparison.diff.unchecked.length + policy.length > 0 ||
    outcome.all.findings.some(comparison.isNew)
  );
}
