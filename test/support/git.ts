import { execFileSync } from 'node:child_process';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { devNull } from 'node:os';
import { dirname, join } from 'node:path';

/** Nothing of the developer's own git config. */
export const GIT_ENV = {
  PATH: process.env.PATH,
  GIT_CONFIG_GLOBAL: devNull,
  GIT_CONFIG_NOSYSTEM: '1',
  GIT_AUTHOR_NAME: 'Test',
  GIT_AUTHOR_EMAIL: 'test@example.invalid',
  GIT_COMMITTER_NAME: 'Test',
  GIT_COMMITTER_EMAIL: 'test@example.invalid',
};

export function git(root, ...args) {
  const options = { cwd: root, env: GIT_ENV, stdio: 'pipe', maxBuffer: 2 ** 28 };
  return execFileSync('git', args, options).toString().replace(/\n$/, '');
}

/** Makes a folder a repository, with these files as the first commit on `main`. */
export function repository(root, files, format = 'sha1') {
  mkdirSync(root, { recursive: true });
  git(root, 'init', '--quiet', '--initial-branch=main', `--object-format=${format}`);
  commit(root, files);
  return root;
}

/** Text and bytes are written as they are, `null` deletes, and anything else is JSON. */
export function commit(root, files) {
  for (const [path, content] of Object.entries(files)) {
    const file = join(root, path);
    const raw = typeof content === 'string' || content instanceof Uint8Array;
    mkdirSync(dirname(file), { recursive: true });
    if (content === null) rmSync(file);
    else writeFileSync(file, raw ? content : `${JSON.stringify(content, null, 2)}\n`);
  }
  git(root, 'add', '--all');
  git(root, 'commit', '--quiet', '--allow-empty', '--message', 'Change');
  return git(root, 'rev-parse', 'HEAD');
}
