import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Command } from 'commander';
import { type Diff, diffOf } from '../analysis/diff.js';
import type { BuiltInRoles } from '../built-in/built-in-roles.js';
import type { Catalog } from '../catalog/catalog.js';
import { sidesOf } from '../lint/base/compare.js';
import {
  commitOf,
  type Git,
  gitIn,
  mergeBaseOf,
  requireCommit,
  requireRepository,
} from '../lint/base/git.js';
import { isFile, sidesOfPlan } from '../lint/base/plan.js';
import { readRevision } from '../lint/base/revision.js';
import { withUnchecked } from '../lint/base/unchecked.js';
import { loadConfig } from '../lint/config/find.js';
import { isRepository, relativePath, repositoryOf } from '../lint/files/paths.js';
import { readRoles } from '../lint/files/read-roles.js';
import { findFiles } from '../lint/files/walk.js';
import { diffJson, diffText } from '../report/diff/formats.js';
import { diffMarkdown } from '../report/markdown.js';
import { catalogLine, NO_ROLES } from '../report/wording.js';
import type { Reading } from '../roles/role.js';
import { UserError } from '../wording/user-error.js';
import { printable } from '../wording/words.js';
import { builtInRolesFor, catalogFor, choice, command, type DataOptions } from './options.js';
import { emit, note, palette } from './terminal.js';

interface Options extends DataOptions {
  format: 'text' | 'json' | 'markdown';
}

export function addDiff(program: Command): void {
  command(program, 'diff <base> [head]', 'show what each role and principal gains and loses', [
    'diff HEAD',
    'diff main...my-branch --format markdown',
    'diff deployed.json roles/backup.json',
    'diff plan.json',
  ])
    .addOption(
      choice('-f, --format <format>', 'the form of the diff', ['text', 'json', 'markdown']),
    )
    .action(run);
}

async function run(base: string, head: string | undefined, options: Options): Promise<void> {
  const cwd = process.cwd();
  const paths = head !== undefined && (await arePaths(cwd, base, head));
  const plan =
    head === undefined && (base === '-' || (isFile(cwd, base) && !(await isRef(cwd, base))));
  const catalog = await catalogFor(options);
  const builtInRoles = await builtInRolesFor(options);
  const diff = plan
    ? diffOf(catalog, ...(await sidesOfPlan(cwd, base)), builtInRoles)
    : await (paths
        ? diffPaths(catalog, builtInRoles, cwd, base, head)
        : diffCommits(catalog, builtInRoles, cwd, base, head));
  const parts = [diff.roles, diff.access.assignments, diff.unreadable, diff.unchecked];
  if (parts.every((part) => part.length === 0)) note(NO_ROLES);
  if (options.format === 'json') emit(diffJson(diff));
  else if (options.format === 'markdown') emit(diffMarkdown(diff));
  else emit(`${diffText(diff, palette())}${printable(catalogLine(catalog))}\n`);
}

async function isRef(cwd: string, word: string): Promise<boolean> {
  const root = repositoryOf(cwd);
  return isRepository(root) && (await commitOf(gitIn(root), word)) !== undefined;
}

async function arePaths(cwd: string, base: string, head: string): Promise<boolean> {
  const refs = [await isRef(cwd, base), await isRef(cwd, head)];
  const paths = [existsSync(base), existsSync(head)];
  const [allRefs, allPaths] = [refs.every(Boolean), paths.every(Boolean)];
  if (allRefs && allPaths) {
    throw new UserError(
      `${base} and ${head} are both refs and paths: write ./${base} for paths, or ${base}..${head} for refs`,
    );
  }
  if (allRefs || allPaths) return allPaths;
  const unknown = [base, head].find((_, i) => !refs[i] && !paths[i]);
  throw new UserError(
    unknown === undefined
      ? 'give two git refs or two paths, not one of each'
      : `"${unknown}" is neither a git ref nor a file or folder`,
  );
}

async function diffPaths(
  catalog: Catalog,
  builtInRoles: BuiltInRoles,
  cwd: string,
  base: string,
  head: string,
): Promise<Diff> {
  const config = await loadConfig(cwd);
  const read = (path: string): Promise<Reading> =>
    readRoles(cwd, findFiles(cwd, [path], config), { builtInRoles });
  return diffOf(catalog, await read(base), await read(head), builtInRoles, (span, inBase) =>
    relativePath(resolve(cwd, inBase ? base : head), resolve(span.source.path)),
  );
}

async function diffCommits(
  catalog: Catalog,
  builtInRoles: BuiltInRoles,
  cwd: string,
  base: string,
  head: string | undefined,
): Promise<Diff> {
  const root = requireRepository(cwd);
  const git = gitIn(root);
  const [from, to] = await endsOf(git, base, head);
  const config = await loadConfig(cwd);
  const job = {
    cwd,
    paths: ['.'],
    config: { ...config, deploys: [] },
    builtInRoles,
    loadedCatalog: catalog,
  };
  const sides = await sidesOf(cwd, { git, commit: from });
  const before = await readRevision(sides.base, job, to ? undefined : sides.omitted);
  if (to)
    return diffOf(catalog, before, await readRevision({ git, commit: to }, job), builtInRoles);
  const found = findFiles(cwd, job.paths, job.config);
  const after = await readRoles(cwd, found, { builtInRoles });
  const diff = diffOf(catalog, before, after, builtInRoles);
  return withUnchecked(diff, { config, files: found.files }, sides);
}

/** Ranges read as in `git diff`. With no second commit, the working tree is the head. */
async function endsOf(git: Git, base: string, head?: string): Promise<[string, string?]> {
  const range = head === undefined && /^(.*?)(\.\.\.?)(.*)$/.exec(base);
  if (!range) return [await requireCommit(git, base), head && (await requireCommit(git, head))];
  const from = await requireCommit(git, range[1] || 'HEAD');
  const to = await requireCommit(git, range[3] || 'HEAD');
  const start = range[2] === '..' ? from : await mergeBaseOf(git, from, to);
  if (!start) throw new UserError(`the two sides of ${base} share no history in this clone`);
  return [start, to];
}
