import { existsSync, statSync } from 'node:fs';
import type { Command } from 'commander';
import type { Lock } from '../analysis/drift-lock.js';
import { Catalog } from '../catalog/catalog.js';
import { relativePath } from '../lint/files/paths.js';
import { unreadLines, unresolvedLines } from '../lint/gaps.js';
import { type LintResult, prepareJob, runJob } from '../lint/lint.js';
import { baselineOf, readLock } from '../lint/lock/baseline.js';
import { lockPath } from '../lint/lock/find.js';
import { formatLock } from '../lint/lock/format.js';
import { requireComplete, updatedLock } from '../lint/lock/update.js';
import { catalogLine, NO_ROLES } from '../report/wording.js';
import { UserError } from '../wording/user-error.js';
import { counted } from '../wording/words.js';
import { command, configOption, type DataOptions } from './options.js';
import { emit, note } from './terminal.js';

interface Options extends DataOptions {
  config?: string;
  output?: string;
}

export function addLock(program: Command): void {
  command(program, 'lock [paths...]', 'record what each wildcard grants, so that drift shows', [
    'lock --catalog pinned',
    'lock infra/network --catalog latest',
  ])
    .option('-o, --output <file>', 'the lock file, in place of .overreach.lock')
    .addOption(configOption())
    .action(run);
}

async function run(paths: string[], { output, ...options }: Options): Promise<void> {
  const job = await prepareJob({ ...options, paths, note, lock: false });
  requireComplete(job.loadedCatalog, 'a lock');
  const path = output === '-' ? output : lockPath(job.cwd, output);
  const earlier = path !== '-' && isLockAt(path) ? readLock(path, job.cwd) : undefined;
  const result = await runJob(job);
  const lock = updatedLock(result, earlier);
  const unchanged = earlier !== undefined && differOnlyInDate(lock, earlier);
  if (!unchanged) emit(formatLock(lock), path);

  if (result.roles.length === 0) note(NO_ROLES);
  for (const line of unresolvedLines(result)) note(`not locked: ${line}`);
  if (earlier) noteAccepted(earlier, result);
  const file = path === '-' ? 'the lock' : relativePath(job.cwd, path);
  const roles = `${counted(lock.roles.length, 'role')} with wildcards`;
  const size = `${roles}, ${counted(lock.operations.names.length, 'operation')}`;
  note(
    `${unchanged ? `${file} is up to date` : `wrote ${file}`}: ${size}. ${catalogLine(job.loadedCatalog)}`,
  );
  const unread = unreadLines(result);
  if (unread.length > 0) throw new UserError(...unread.map((line) => `not locked: ${line}`));
}

/** An empty file, as `mktemp` makes, and a device hold nothing that could be lost. */
function isLockAt(path: string): boolean {
  return existsSync(path) && (statSync(path).size > 0 || statSync(path).isDirectory());
}

function differOnlyInDate(lock: Lock, earlier: Lock): boolean {
  const operations = new Catalog(lock.operations, earlier.operations.info);
  return formatLock({ ...lock, operations }) === formatLock(earlier);
}

function noteAccepted(earlier: Lock, { job, catalog, roles }: LintResult): void {
  const { changes } = baselineOf(earlier, job.cwd).driftOf(catalog, roles);
  const added = new Set(changes.flatMap((change) => change.added));
  if (added.size > 0)
    note(`accepted ${counted(added.size, 'operation')} that wildcards had gained`);
}
