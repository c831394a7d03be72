import { copyFileSync, existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { commitOf, type Git, gitIn } from '../lint/base/git.js';
import { repositoryUrl } from './event.js';

export interface Checkout {
  root: string;
  git: Git;
}

export function checkoutAt(root: string): Checkout {
  // In a container job, the checkout belongs to another user.
  return { root, git: gitIn(root, [`safe.directory=${root}`]) };
}

/**
 * A repository that has these commits: the checkout, or else a new one in `scratch`. Fetching into
 * the checkout would obey its config, and leave a full clone shallow for the steps after ours.
 */
export async function repositoryWith(
  commits: string[],
  { root, git }: Checkout,
  scratch: string,
  token: string,
): Promise<Git> {
  const home = resolve(root, (await git(['rev-parse', '--git-common-dir'])).toString().trim());
  const packs = join(home, 'objects', 'pack');
  const partial = existsSync(packs) && readdirSync(packs).some((n) => n.endsWith('.promisor'));
  const present = await Promise.all(commits.map((commit) => commitOf(git, commit)));
  if (!partial && present.every(Boolean)) return git;

  const own = gitIn(scratch);
  await own(['init', '--quiet', '--template=']);
  if (!partial) {
    // Borrowing the checkout's objects, we download only what differs.
    const alternates = join(scratch, '.git', 'objects', 'info', 'alternates');
    writeFileSync(alternates, `${join(home, 'objects')}\n`);
    const shallow = join(home, 'shallow');
    if (existsSync(shallow)) copyFileSync(shallow, join(scratch, '.git', 'shallow'));
  }
  const url = repositoryUrl();
  const login = Buffer.from(`x-access-token:${token}`).toString('base64');
  const lacking = commits.filter((_, i) => partial || !present[i]);
  const options = ['--quiet', '--depth=1', '--no-tags', '--no-recurse-submodules', '--no-auto-gc'];
  await own(['fetch', ...options, '--', url, ...lacking], {
    protocols: 'https:http',
    config: {
      'credential.helper': '',
      'protocol.version': '2',
      ...(token && { [`http.${url}.extraheader`]: `Authorization: Basic ${login}` }),
    },
  });
  return own;
}
