import { git } from './git.js';

const LONGEST_BODY = 65_536;
const STATUSES = { A: 'added', D: 'removed', M: 'modified', R: 'renamed', T: 'changed' };

export class Refusal extends Error {
  constructor(status, message, headers = {}) {
    super(message);
    Object.assign(this, { status, headers });
  }
}

/** Pull request 1, from the branch `change` of a real repository into `main`. */
export function pullRequest(origin) {
  const state = { reviews: [], threads: [], comments: [] };
  let lastId = 100;
  const head = () => git(origin, 'rev-parse', 'change');
  const stored = (user, fields) => {
    if (fields.body.length > LONGEST_BODY) throw new Refusal(422, 'Body is too long');
    return { id: ++lastId, user: { login: user }, ...fields };
  };
  // Whoever may write to a repository may edit anyone's comment.
  const edit = (list, { comment_id }, { body }) => {
    const comment = list.find(({ id }) => id === Number(comment_id));
    if (!comment) throw new Refusal(404, 'Not Found');
    return Object.assign(comment, { body: stored('', { body }).body });
  };
  const threads = () => state.threads.map((thread) => moved(origin, thread, head()));

  const operations = {
    'pulls/get': () => ({ number: 1, head: { sha: head() } }),
    'pulls/list-files': () => filesOf(origin, head()),
    'pulls/list-review-comments': threads,
    'pulls/update-review-comment': (params, body) => edit(state.threads, params, body),
    'pulls/create-review': (_, { comments = [], commit_id = head(), event, body }, user) => {
      if (event === 'COMMENT' && !body) throw new Refusal(422, 'Body is required');
      const files = filesOf(origin, commit_id);
      for (const comment of comments) requireInDiff(files, comment);
      const review = stored(user, { body, event });
      state.threads.push(...comments.map((comment) => stored(user, { ...comment, commit_id })));
      state.reviews.push(review);
      return review;
    },
    'issues/list-comments': () => state.comments,
    'issues/create-comment': (_, body, user) =>
      state.comments[state.comments.push(stored(user, body)) - 1],
    'issues/update-comment': (params, body) => edit(state.comments, params, body),
    'repos/compare-commits-with-basehead': ({ basehead }) => ({
      merge_base_commit: { sha: git(origin, 'merge-base', ...basehead.split('...')) },
    }),
  };
  return { state, operations, threads };
}

function filesOf(origin, head) {
  const range = `main...${head}`;
  const listing = git(origin, 'diff', '--name-status', '-z', '-M', range);
  const entries = listing.matchAll(/(?:R\d+\0([^\0]+)|([ADMT]))\0([^\0]+)\0/g);
  const patches = git(origin, 'diff', '-M', range).split(/^diff --git .*\n/m);
  return [...entries].map(([, previous_filename, letter = 'R', filename], i) => {
    const start = patches[i + 1].indexOf('\n@@');
    const patch = start < 0 ? undefined : patches[i + 1].slice(start + 1).replace(/\n$/, '');
    return { filename, previous_filename, status: STATUSES[letter], patch };
  });
}

function hunksOf(patch = '') {
  return [...patch.matchAll(/^@@ -(\d+)(?:,(\d+))? \+(\d+)(?:,(\d+))? @@/gm)].map(
    ([, from, removed = 1, to, added = 1]) => [from, removed, to, added].map(Number),
  );
}

function requireInDiff(files, { path, line, start_line: first, side }) {
  const hunks = hunksOf(files.find(({ filename }) => filename === path)?.patch);
  const within = hunks.some(([, , to, added]) => (first ?? line) >= to && line < to + added);
  if (!within || side !== 'RIGHT' || first >= line) {
    throw new Refusal(422, 'Unprocessable Entity: Line could not be resolved');
  }
}

/** A comment follows its lines, and is outdated once one of them changes. */
function moved(origin, thread, head) {
  const { commit_id, path, line, start_line } = thread;
  const hunks = hunksOf(git(origin, 'diff', '-U0', commit_id, head, '--', path));
  const first = start_line ?? line;
  if (hunks.some(([from, removed]) => removed > 0 && from <= line && from + removed > first)) {
    return { ...thread, line: null, start_line: null };
  }
  const above = hunks.filter(([from]) => from < first);
  const shift = above.reduce((sum, [, removed, , added]) => sum + added - removed, 0);
  return { ...thread, line: line + shift, start_line: start_line ? first + shift : null };
}
