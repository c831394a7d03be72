import { posix } from 'node:path';
import { CORE_ROLES } from '../../src/built-in/core-roles.js';
import { FORMATS, formatOf } from '../../src/readers/formats.js';
import { LISTS } from '../../src/roles/role.js';
import { decode } from '../../src/source/encoding.js';
import { locate, textOf } from '../../src/source/source.js';

/** Reads files held in memory, as a lint of the paths that start with one of `named` would. */
export async function read(files, named = ['']) {
  const sources = new Map(
    Object.entries(files).map(([path, content]) => {
      const raw = typeof content === 'string' || content instanceof Uint8Array;
      const bytes = Buffer.from(raw ? content : JSON.stringify(content, null, 2));
      return [path, { path, ...decode(bytes) }];
    }),
  );
  const paths = [...sources.keys()].sort();
  const folders = new Set(paths.flatMap(foldersAbove));
  const within = (all, folder) =>
    all.filter((path) => posix.dirname(path) === posix.join(folder, '.').replace(/\/$/, ''));
  const formatAt = (path) => formatOf(sources.get(path));
  const checked = paths.filter((path) => named.some((start) => path.startsWith(start)));
  const workspace = {
    cwd: '/',
    roots: ['/'],
    isChecked: (path) => checked.includes(path),
    claimed: checked.filter(formatAt),
    open: (path) => sources.get(path) ?? 'no such file',
    list: (folder, names) => within(paths, folder).filter((path) => names?.test(path) ?? true),
    folders: (folder) => within([...folders], folder),
    builtInRoles: CORE_ROLES,
  };
  const reading = { roles: [], unreadable: [] };
  for (const format of FORMATS) {
    const own = checked.filter((path) => formatAt(path) === format).map(workspace.open);
    if (own.length === 0) continue;
    const { roles, unreadable } = await (await format.load())(own, workspace, 'access');
    reading.roles.push(...roles);
    reading.unreadable.push(...unreadable);
  }
  return reading;
}

function foldersAbove(path) {
  const folder = posix.dirname(path);
  return folder === '.' ? [] : [folder, ...foldersAbove(folder)];
}

/** A role's lists that are not empty. A pattern that only some deployments have ends in "?". */
export function listsOf({ blocks }) {
  const texts = (list) =>
    blocks.flatMap((block) => block[list]).map((p) => p.text + (p.conditional ? '?' : ''));
  return Object.fromEntries(
    LISTS.map((list) => [list, texts(list)]).filter(([, all]) => all.length > 0),
  );
}

/** "main.tf:3 the text there". */
export function at({ span }) {
  const { file, line } = locate(span);
  return `${file}:${line} ${textOf(span)}`;
}
