import { worstFirst } from '../lint/verdict.js';
import { commentOn } from '../report/markdown/comment.js';
import { paragraphs } from '../report/markdown/syntax.js';
import type { Finding } from '../rules/finding.js';
import { counted } from '../wording/words.js';
import { type Anchor, anchorsIn } from './anchors.js';
import { createOnce } from './client.js';
import { markedWords, markerOf, type Subject, subjectOf } from './markers.js';
import type { Session } from './pull-request.js';

/** Larger reviews are known to fail, and nobody reads them. The summary has the rest. */
const MOST_COMMENTS = 30;

interface Thread extends Subject {
  id: number;
  body: string;
  path: string;
  /** Where it stands in the head. Nowhere, once its lines have changed. */
  first?: number;
  last?: number;
  closed: boolean;
}

/** Brings our comments on the lines up to date, and adds one review for what has none. */
export async function review(session: Session): Promise<void> {
  const { outcome, change, files } = session;
  const { all, rated } = outcome;
  const anchorOf = anchorsIn(files, change.headLines);
  const threads = await listThreads(session);
  const findings = worstFirst(all.findings);
  const threadOf = matched(findings, threads);
  const current = new Set(threadOf.values());
  await close(
    session,
    threads.filter((thread) => !current.has(thread) && !thread.closed),
  );

  const counting = new Set(rated.findings);
  const wanted = findings.flatMap((finding) => {
    const anchor = finding.severity !== 'notice' && counting.has(finding) && anchorOf(finding);
    // Deleting an exclusion widens a line that is only shown beside the edit.
    const due = anchor && (anchor.changed || change.comparison?.isNew(finding));
    return due ? { finding, anchor } : [];
  });
  const fresh = wanted.slice(0, MOST_COMMENTS).filter(({ finding }) => !threadOf.has(finding));
  if (fresh.length > 0) await submit(session, fresh, threads.length);

  for (const [finding, thread] of threadOf) {
    const anchor = anchorOf(finding);
    const same = anchor && anchor.first === thread.first && anchor.last === thread.last;
    await edit(session, thread, bodyOf(session, finding, same ? anchor : undefined));
  }
}

async function close(session: Session, gone: Thread[]): Promise<void> {
  const { findings, waived } = session.outcome.all;
  const excused = new Set(matched(waived, gone).values());
  // A file that no longer parses hides its findings, and has not mended them.
  const unread = session.change.comparison?.diff.unreadable.filter(({ at }) => at === 'head');
  const broken = unread ?? findings.filter(({ rule }) => rule === 'unreadable-file');
  for (const thread of gone) {
    if (broken.some(({ span }) => span.source.path === thread.path)) continue;
    await edit(session, thread, closedBody(session, thread, excused.has(thread)));
  }
}

async function listThreads({ client, pull, author }: Session): Promise<Thread[]> {
  const query = { ...client.repository, pull_number: pull.number, per_page: 100 };
  const comments = await client.paginate(client.rest.pulls.listReviewComments, query);
  return comments.flatMap((comment) => {
    const [state, fault, role] = markedWords(author, comment) ?? [];
    if (!role || comment.in_reply_to_id) return [];
    const { id, body, path, line, start_line } = comment;
    const lines = line ? { first: start_line ?? line, last: line } : {};
    return { id, body, path, fault, role, closed: state === 'closed', ...lines };
  });
}

/** One thread for each finding, also after its file or its role was renamed. */
function matched(findings: readonly Finding[], threads: Thread[]): Map<Finding, Thread> {
  const threadOf = new Map<Finding, Thread>();
  const free = new Set(threads.toSorted((a, b) => Number(a.closed) - Number(b.closed)));
  const subjects = threads.length === 0 ? [] : findings.map((f) => [f, subjectOf(f)] as const);
  for (const signs of [['path', 'role'], ['role'], ['path']] as const) {
    for (const [finding, subject] of subjects) {
      if (threadOf.has(finding)) continue;
      const own = { ...subject, path: finding.span.source.path };
      const thread = [...free].find(
        (other) => other.fault === own.fault && signs.every((sign) => other[sign] === own[sign]),
      );
      if (thread && free.delete(thread)) threadOf.set(finding, thread);
    }
  }
  return threadOf;
}

function bodyOf({ author, outcome }: Session, finding: Finding, anchor?: Anchor): string {
  const { fault, role } = subjectOf(finding);
  const comment = commentOn(finding, outcome.all.catalog, anchor?.suggestions ?? {});
  return paragraphs(markerOf(author, ['open', fault, role]), comment);
}

function closedBody({ author, pull }: Session, thread: Thread, waived: boolean): string {
  const [, first = ''] = thread.body.split(/(?:\r?\n)+/);
  return paragraphs(
    markerOf(author, ['closed', thread.fault, thread.role]),
    `${waived ? '☑️ **Waived**' : '✅ **No longer found**'} as of ${pull.head.slice(0, 7)}.`,
    `~~${first.replace(/^\S+ /, '')}~~`,
  );
}

async function submit(
  session: Session,
  fresh: { finding: Finding; anchor: Anchor }[],
  known: number,
): Promise<void> {
  const { client, pull } = session;
  const comments = fresh.map(({ finding, anchor }) => ({
    path: anchor.path,
    body: bodyOf(session, finding, anchor),
    line: anchor.last,
    side: 'RIGHT',
    ...(anchor.first < anchor.last && { start_line: anchor.first, start_side: 'RIGHT' }),
  }));
  await createOnce(
    (once) =>
      client.rest.pulls.createReview({
        ...client.repository,
        ...once,
        pull_number: pull.number,
        commit_id: pull.head,
        event: 'COMMENT',
        body: `Overreach has ${counted(comments.length, 'finding')} on these Azure roles.`,
        comments,
      }),
    async () => (await listThreads(session)).length > known,
  );
}

async function edit({ client }: Session, thread: Thread, body: string): Promise<void> {
  if (body === thread.body) return;
  await client.rest.pulls.updateReviewComment({
    ...client.repository,
    comment_id: thread.id,
    body,
  });
}
