import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { isNeverData } from '../../readers/names.js';
import { program } from '../../readers/program/format.js';
import { decode } from '../../source/encoding.js';
import { causeOf, UserError } from '../../wording/user-error.js';
import { isRepository } from '../files/paths.js';
import { commitOf, type Git, gitIn, SUBMODULE } from './git.js';

const LINK = '120000';
const BATCH_BYTES = 64 * 1024 * 1024;
/** Git stores such names if asked to, but they would be written outside the folder. */
const UNSAFE = /(^|\/)(\.{0,2}|\.git)(\/|$)/i;

interface Entry {
  mode: string;
  id: string;
  path: string;
}

interface SnapshotOptions {
  /** The working tree, whose submodules are copied too if they are checked out. */
  root: string;
  /** Files to copy whatever they are called, and files to leave out, from the root. */
  named: ReadonlySet<string>;
  omitted: ReadonlySet<string>;
}

/** Copies a commit's files into a folder, byte for byte. A checkout would run the filters. */
export async function writeSnapshot(
  git: Git,
  commit: string,
  folder: string,
  options: SnapshotOptions,
): Promise<void> {
  const entries = (await entriesOf(git, commit)).filter(
    ({ path }) => options.named.has(path) || !(isNeverData(path) || options.omitted.has(path)),
  );
  const links: [path: string, target: Buffer][] = [];
  try {
    const parents = new Set(entries.map(({ path }) => dirname(path)));
    for (const parent of parents) mkdirSync(join(folder, parent), { recursive: true });
    const files = entries.filter(({ mode }) => mode !== SUBMODULE);
    for await (const [{ mode, path }, bytes] of blobsOf(git, files)) {
      if (mode === LINK) links.push([join(folder, path), bytes]);
      else if (options.named.has(path) || !isIdleProgram(path, bytes))
        writeFileSync(join(folder, path), bytes);
    }
  } catch (error) {
    throw new UserError(`cannot read commit ${commit.slice(0, 7)}: ${causeOf(error)}`);
  }
  for (const { id, path } of entries.filter(({ mode }) => mode === SUBMODULE)) {
    const root = join(options.root, path);
    if (!isRepository(root) || !(await commitOf(gitIn(root), id))) continue;
    const inner = { root, named: new Set<string>(), omitted: new Set<string>() };
    await writeSnapshot(gitIn(root), id, join(folder, path), inner);
  }
  // Last of all, so that nothing is ever written through a link.
  for (const [path, target] of links) link(path, target);
}

/** Source code that says nothing of roles. It is most of a large repository, and slow to write. */
function isIdleProgram(path: string, bytes: Buffer): boolean {
  return program.names.test(path) && !program.mayMatter?.(decode(bytes).text);
}

function link(path: string, target: Buffer): void {
  try {
    symlinkSync(target, path);
  } catch {
    // Where links cannot be made, a checkout has none either.
  }
}

async function entriesOf(git: Git, commit: string): Promise<Entry[]> {
  const listing = (await git(['ls-tree', '-r', '-z', '--full-tree', commit])).toString();
  return [...listing.matchAll(/(\d+) \w+ (\w+)\t([^\0]+)\0/g)]
    .map(([, mode, id, path]) => ({ mode, id, path }))
    .filter(({ path }) => !UNSAFE.test(path.replaceAll('\\', '/')));
}

async function* blobsOf(git: Git, entries: Entry[]): AsyncGenerator<[Entry, Buffer]> {
  const ask = (option: string, some: Entry[]): Promise<Buffer> =>
    git(['cat-file', option], { input: some.map(({ id }) => `${id}\n`).join('') });
  const lines = (await ask('--batch-check', entries)).toString().split('\n');
  const sizes = entries.map(({ path }, i) => {
    const size = Number(lines[i].split(' ')[2]);
    if (Number.isNaN(size)) throw new UserError(`this partial clone lacks ${path}`);
    return size;
  });
  for (let from = 0; from < entries.length; ) {
    let to = from + 1;
    for (let total = sizes[from]; total + sizes[to] < BATCH_BYTES; to++) total += sizes[to];
    const batch = await ask('--batch', entries.slice(from, to));
    for (let at = 0; from < to; from++) {
      const start = batch.indexOf('\n', at) + 1;
      at = start + sizes[from] + 1;
      yield [entries[from], batch.subarray(start, at - 1)];
    }
  }
}
