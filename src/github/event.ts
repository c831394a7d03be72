import { readFileSync } from 'node:fs';

export interface Pull {
  number: number;
  /** The tips of its two branches when the run was queued. */
  head: string;
  base: string;
}

/** What set the workflow off. */
export interface Event {
  name: string;
  pull?: Pull;
  /** What a push or a merge queue builds on. */
  before?: string;
  /** What a push or a merge queue brings. */
  commit?: string;
}

export function readEvent(): Event {
  const name = process.env.GITHUB_EVENT_NAME ?? '';
  const payload = readPayload();
  const { number, head, base } = payload.pull_request ?? {};
  if (typeof number === 'number' && isCommit(head?.sha) && isCommit(base?.sha)) {
    return { name, pull: { number, head: head.sha, base: base.sha } };
  }
  const before = name === 'push' ? payload.before : payload.merge_group?.base_sha;
  const commit = ['push', 'merge_group'].includes(name) && process.env.GITHUB_SHA;
  return { name, ...(isCommit(before) && { before }), ...(isCommit(commit) && { commit }) };
}

/** `https://github.com/owner/name`, or the same on GitHub Enterprise Server. */
export function repositoryUrl(): string {
  const server = process.env.GITHUB_SERVER_URL || 'https://github.com';
  return `${server.replace(/\/$/, '')}/${process.env.GITHUB_REPOSITORY}`;
}

interface Payload {
  pull_request?: { number?: unknown; head?: { sha?: unknown }; base?: { sha?: unknown } };
  merge_group?: { base_sha?: unknown };
  before?: unknown;
}

function readPayload(): Payload {
  try {
    return JSON.parse(readFileSync(process.env.GITHUB_EVENT_PATH ?? '', 'utf8')) ?? {};
  } catch {
    // With no event there is no base, and everything is checked.
    return {};
  }
}

/** The first push of a branch comes after a commit of all zeros. */
function isCommit(value: unknown): value is string {
  return typeof value === 'string' && /^(?!0+$)[\da-f]{40,64}$/.test(value);
}
