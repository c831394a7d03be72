import type { Unchecked } from '../analysis/diff.js';
import { worstFirst } from '../lint/verdict.js';
import { caveatsOf } from '../report/caveats.js';
import { uncheckedSentence } from '../report/diff/wording.js';
import { commentOn } from '../report/markdown/comment.js';
import { paragraphs } from '../report/markdown/syntax.js';
import type { Finding } from '../rules/finding.js';
import { counted } from '../wording/words.js';
import { type Anchor, anchorsIn } from './anchors.js';
import { createOnce } from './client.js';
import { annotateCaveats } from './log.js';
import { markerOf, subjectOf } from './markers.js';
import type { Session } from './session.js';
import { type Fate, fatesOf } from './thread-fate.js';
import { listThreads, matchThreads, type Thread } from './threads.js';

/** Larger reviews are known to fail, and nobody reads them. The summary has the rest. */
const MOST_COMMENTS = 30;

/** Brings our comments on the lines up to date, and adds one review for what has none. */
export async function review(session: Session): Promise<void> {
  const { outcome, change, files } = session;
  const { all, counting } = outcome;
  const anchorOf = anchorsIn(files, change.headLines);
  const threads = await listThreads(session);
  const findings = worstFirst(all.findings);
  const threadOf = matchThreads(findings, threads);
  const current = new Set(threadOf.values());
  // The bundled catalog finds less, and offers no fix: what a fuller run wrote must stand.
  const gone = outcome.fellBack ? [] : threads.filter((thread) => !current.has(thread));
  await close(session, gone);

  const counts = new Set(counting.findings);
  const wanted = findings.flatMap((finding) => {
    const anchor = finding.severity !== 'notice' && counts.has(finding) && anchorOf(finding);
    // Deleting an exclusion widens a grant whose own line has not changed.
    const due = anchor && (anchor.changed || change.comparison?.isNew(finding));
    return due ? { finding, anchor } : [];
  });
  const fresh = wanted.slice(0, MOST_COMMENTS).filter(({ finding }) => !threadOf.has(finding));
  if (fresh.length > 0) await submit(session, fresh, threads.length);

  for (const [finding, thread] of threadOf) {
    if (!thread.closed && (outcome.fellBack || files.length === 0)) continue;
    const anchor = anchorOf(finding);
    const same = anchor && anchor.first === thread.first && anchor.last === thread.last;
    await edit(session, thread, bodyOf(session, finding, same ? anchor : undefined));
  }
}

async function close(session: Session, gone: Thread[]): Promise<void> {
  for (const [thread, fate] of fatesOf(session, gone)) {
    if (fate.unchecked) reportUnchecked(fate.unchecked, session);
    if (!thread.closed || !thread.body.includes(fate.heading)) {
      await edit(session, thread, closedBody(session, thread, fate));
    }
  }
}

/** A role that an earlier push added is not in the base, so only its thread shows that it left the check. */
function reportUnchecked(unchecked: Unchecked, { outcome, change, remarks }: Session): void {
  const { diff } = outcome.counting;
  if (diff?.unchecked.some(({ file }) => file === unchecked.file)) return;
  if (diff) {
    diff.unchecked.push(unchecked);
    annotateCaveats(caveatsOf({ diff: { ...diff, unchecked: [unchecked] } }), change);
  } else remarks.caution(`${uncheckedSentence(unchecked)}.`);
}

function bodyOf({ author, outcome }: Session, finding: Finding, anchor?: Anchor): string {
  const { fault, role } = subjectOf(finding);
  const comment = commentOn(finding, outcome.all.catalog, anchor?.suggestions ?? {});
  return paragraphs(markerOf(author, ['open', fault, role]), comment);
}

function closedBody({ author, pull }: Session, thread: Thread, { heading, why }: Fate): string {
  return paragraphs(
    markerOf(author, ['closed', thread.fault, thread.role]),
    `${heading} as of ${pull.head.slice(0, 7)}.${why ? ` ${why}` : ''}`,
    // Only a finding that is known to be mended is struck out.
    why ? thread.sentence : `~~${thread.sentence}~~`,
    thread.caption,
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
        body: `Overreach has ${counted(comments.length, 'finding')} on these lines.`,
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
