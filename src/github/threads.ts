import type { Finding } from '../rules/finding.js';
import { markedWords, type Subject, subjectOf } from './markers.js';
import type { Session } from './session.js';

/** One of our comments on a line. */
export interface Thread extends Subject {
  id: number;
  body: string;
  /** What it says, or said before it was closed, in Markdown. */
  sentence: string;
  /** The small print, with the rule. */
  caption?: string;
  path: string;
  /** Where it stands in the head. Nowhere, once its lines have changed. */
  first?: number;
  last?: number;
  closed: boolean;
}

export async function listThreads({ client, pull, author }: Session): Promise<Thread[]> {
  const query = { ...client.repository, pull_number: pull.number, per_page: 100 };
  const comments = await client.paginate(client.rest.pulls.listReviewComments, query);
  return comments.flatMap((comment) => {
    const [state, fault, role] = markedWords(author, comment) ?? [];
    if (!role || comment.in_reply_to_id) return [];
    const { id, body, path, line, start_line } = comment;
    const lines = line ? { first: start_line ?? line, last: line } : {};
    const closed = state === 'closed';
    const [, first = '', struck = ''] = body.split(/(?:\r?\n)+/);
    const sentence = closed ? struck.replace(/^~~|~~$/g, '') : first.replace(/^\S+ /, '');
    const caption = /^<sub>.*<\/sub>$/m.exec(body)?.[0];
    return { id, body, sentence, caption, path, fault, role, closed, ...lines };
  });
}

/** One thread for each finding, also after its file or its role was renamed. */
export function matchThreads(
  findings: readonly Finding[],
  threads: Thread[],
): Map<Finding, Thread> {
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
