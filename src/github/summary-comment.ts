import { posix } from 'node:path';
import { gapsOf } from '../report/diff/wording.js';
import { LARGEST_COMMENT } from '../report/markdown/comment.js';
import { markdownPage } from '../report/markdown.js';
import { createOnce } from './client.js';
import { markedWords, markerOf } from './markers.js';
import type { Session } from './pull-request.js';

/** What can change the value of an expression in a file beside it. */
const MAY_FEED_A_ROLE = /\.(tf|tofu|tfvars|bicep|bicepparam|jsonc?|ya?ml|t?f?tpl|sh|ps1)$/i;

/** One comment, edited in place. None is started on a pull request that touches no role. */
export async function summarise(session: Session, notes: string[]): Promise<void> {
  const { client, pull, author, outcome } = session;
  const { issues } = client.rest;
  const issue = { ...client.repository, issue_number: pull.number };
  const find = async (): Promise<{ id: number; body?: string } | undefined> => {
    const comments = await client.paginate(issues.listComments, { ...issue, per_page: 100 });
    return comments.find((comment) => markedWords(author, comment)?.[0] === 'summary');
  };
  const page = markdownPage({ ...outcome.page, notes }, LARGEST_COMMENT).trimEnd();
  const body = `${markerOf(author, ['summary'])}\n\n${page}`;
  const ours = await find();
  if (ours && ours.body !== body) {
    await issues.updateComment({ ...client.repository, comment_id: ours.id, body });
  } else if (!ours && touchesRoles(session)) {
    await createOnce(
      (once) => issues.createComment({ ...issue, ...once, body }),
      async () => (await find()) !== undefined,
    );
  }
}

export function touchesRoles({
  change: { comparison, policy },
  outcome,
  files,
}: Pick<Session, 'change' | 'outcome' | 'files'>): boolean {
  const changed = files.flatMap((file) => [file.filename, file.previous_filename ?? []].flat());
  if (!comparison || !policy) {
    const { files: holding, job } = outcome.all;
    return changed.some((path) => holding.includes(path) || path === job.config.file);
  }
  const folders = new Set(changed.filter((path) => MAY_FEED_A_ROLE.test(path)).map(posix.dirname));
  const mayHaveChanged = gapsOf(comparison.diff).some(({ span: { source }, role }) =>
    role === undefined
      ? changed.includes(source.path) || changed.some((path) => path.endsWith('.gitignore'))
      : folders.has(posix.dirname(source.path)),
  );
  return (
    mayHaveChanged ||
    comparison.touched.size + comparison.diff.unchecked.length + policy.length > 0 ||
    outcome.all.findings.some(comparison.isNew)
  );
}
