import { copyFileSync, existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { commitOf, type Git, gitIn } from '../lint/base/git.js';
import { isRepository } from '../lint/files/paths.js';
import { repositoryUrl } from './event.js';

const SHA_256_LENGTH = 64;

/**
 * A repository that has these commits: the checkout, or else a new one in `scratch`. Fetching into
 * the checkout would obey its config, and leave a full clone shallow for the steps after ours.
 */
export async function repositoryWith(
  commits: string[],
  root: string,
  scratch: string,
  token: string,
): Promise<Git> {
  const git = gitIn(root);
  const present = await Promise.all(commits.map((commit) => commitOf(git, commit)));
  if (present.every(Boolean) && (await wholeStoreOf(root))) return git;
  const own = await repositoryBeside(root, scratch, commits[0]);
  await fetchMissing(own, commits, token);
  return own;
}

/** A new repository in `folder`, for commits like the one given, that borrows a checkout's objects. */
export async function repositoryBeside(root: string, folder: string, commit: string): Promise<Git> {
  mkdirSync(folder, { recursive: true });
  const git = gitIn(folder);
  const format = commit.length === SHA_256_LENGTH ? 'sha256' : 'sha1';
  await git(['init', '--quiet', '--template=', `--object-format=${format}`]);
  const store = await wholeStoreOf(root);
  if (store) {
    // With them at hand, we download only what differs.
    const alternates = join(folder, '.git', 'objects', 'info', 'alternates');
    writeFileSync(alternates, `${join(store, 'objects')}\n`);
    const shallow = join(store, 'shallow');
    if (existsSync(shallow)) copyFileSync(shallow, join(folder, '.git', 'shallow'));
  }
  return git;
}

/** The folder of a checkout's objects, unless it is a partial clone, which lacks some files. */
async function wholeStoreOf(root: string): Promise<string | undefined> {
  if (!isRepository(root)) return undefined;
  const named = await gitIn(root)(['rev-parse', '--git-common-dir']);
  const store = resolve(root, named.toString().trim());
  const packs = join(store, 'objects', 'pack');
  const partial = existsSync(packs) && readdirSync(packs).some((n) => n.endsWith('.promisor'));
  return partial ? undefined : store;
}

export async function fetchMissing(git: Git, commits: string[], token: string): Promise<void> {
  const present = await Promise.all(commits.map((commit) => commitOf(git, commit)));
  const lacking = commits.filter((_, i) => !present[i]);
  if (lacking.length > 0) await fetchInto(git, lacking, token);
}

export async function fetchInto(git: Git, refs: string[], token: string): Promise<void> {
  const url = repositoryUrl();
  const login = Buffer.from(`x-access-token:${token}`).toString('base64');
  const options = ['--quiet', '--depth=1', '--no-tags', '--no-recurse-submodules', '--no-auto-gc'];
  await git(['fetch', ...options, '--', url, ...refs], {
    protocols: 'https:http',
    config: {
      'credential.helper': '',
      'protocol.version': '2',
      ...(token && { [`http.${url}.extraheader`]: `Authorization: Basic ${login}` }),
    },
  });
}
