// Why the finding that a thread is about is not among this run's. "No longer found" is the last
// resort: it tells the reviewer that the role was mended.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Unchecked } from '../analysis/diff.js';
import { textIn } from '../lint/base/unchecked.js';
import { LOCK_FILE } from '../lint/lock/find.js';
import { seemsToHideRole } from '../readers/signs.js';
import { subjectOf } from './markers.js';
import { filesWithAccess } from './outcome.js';
import type { Session } from './session.js';
import { matchThreads, type Thread } from './threads.js';

export interface Fate {
  /** In Markdown, with its icon. */
  heading: string;
  /** A sentence of our own. */
  why?: string;
  unchecked?: Unchecked;
}

/** A thread with no fate stays open. */
export function fatesOf(session: Session, gone: Thread[]): Map<Thread, Fate> {
  const { findings, waived, unreadable } = session.outcome.all;
  const excused = new Set(matchThreads(waived, gone).values());
  const silenced = new Set(matchThreads(session.change.comparison?.silenced ?? [], gone).values());
  const unresolved = findings.filter(({ rule }) => rule === 'unresolved-expression').map(subjectOf);
  const newCatalog = session.change.policy?.some(({ isCatalog }) => isCatalog);
  const newLock = session.change.policy?.some(({ file }) => file === LOCK_FILE);

  const fateOf = (thread: Thread): Fate | undefined => {
    // A file that no longer parses hides its findings, and has not mended them.
    if (unreadable.some(({ span }) => span.source.path === thread.path)) return undefined;
    if (excused.has(thread)) return { heading: '☑️ **Waived**' };
    const unchecked = departureOf(thread, session);
    if (unchecked) {
      const why = 'It is still in the repository, in a file that is not read.';
      return { heading: '⚠️ **No longer checked**', why, unchecked };
    }
    const heading = '⚠️ **No longer reported**';
    if (silenced.has(thread)) return { heading, why: 'This pull request changes the config.' };
    if (newCatalog && textOf(thread.path, session).includes(patternOf(thread) ?? '')) {
      return { heading, why: 'This pull request changes the catalog.' };
    }
    if (newLock && thread.caption?.includes(' · wildcard-drift')) {
      return { heading, why: 'This pull request changes the lock file.' };
    }
    if (unresolved.some(({ role }) => role === thread.role)) {
      return { heading, why: 'A part of the role cannot be known, so it may still be there.' };
    }
    return { heading: '✅ **No longer found**' };
  };
  return new Map(
    gone.flatMap((thread) => {
      const fate = fateOf(thread);
      return fate ? [[thread, fate] as const] : [];
    }),
  );
}

/** The base need not have the role: an earlier push to the same pull request may have added it. */
function departureOf(thread: Thread, session: Session): Unchecked | undefined {
  const { job } = session.outcome.all;
  const holding = filesWithAccess(session.outcome.all);
  const { path } = thread;
  const pattern = patternOf(thread);
  const assignments = thread.caption?.includes(' · privileged-assignment') || undefined;
  if (existsSync(join(job.cwd, path)) && !job.found.files.includes(path)) {
    return { file: path, assignments, reason: 'its file is no longer read' };
  }
  const file = session.changed?.find((other) => {
    if (other === path || holding.has(other) || holding.has(path)) return false;
    const text = textOf(other, session);
    if (assignments) return /role_?(assignment|definition)/i.test(text) && !other.endsWith('.md');
    return text.includes(pattern ?? '') && seemsToHideRole(text);
  });
  return file
    ? { file, assignments, reason: `it moved from ${path} to a file that is not read` }
    : undefined;
}

function textOf(path: string, { outcome }: Session): string {
  return textIn(outcome.all.job.cwd, join(outcome.all.job.cwd, path));
}

function patternOf({ sentence }: Thread): string | undefined {
  return /^(?:Grants )?`([^`]+)`/.exec(sentence)?.[1];
}
