import { type Command, Option } from 'commander';
import { type Lock, lockOf } from '../analysis/drift-lock.js';
import { expandRoles } from '../analysis/expand-roles.js';
import { loadCatalog } from '../catalog/load.js';
import { unreadLines, unresolvedLines } from '../lint/gaps.js';
import { type LintResult, prepareJob, runJob } from '../lint/lint.js';
import { baselineOf, filesFrom, readLock } from '../lint/lock/baseline.js';
import { findLock, LOCK_FILE } from '../lint/lock/find.js';
import { requireComplete } from '../lint/lock/update.js';
import { driftJson, driftText } from '../output/drift.js';
import { catalogLine, NO_ROLES } from '../report/wording.js';
import { UserError } from '../wording/user-error.js';
import { choice, command, configOption, type DataOptions } from './options.js';
import { emit, note } from './terminal.js';

interface Options extends DataOptions {
  config?: string;
  from?: string;
  lock?: string;
  format: 'text' | 'json';
  output?: string;
}

export function addDrift(program: Command): void {
  command(program, 'drift [paths...]', 'show what a newer catalog adds to wildcards', [
    'drift --catalog latest',
    'drift --from pinned --catalog latest',
  ])
    .option('--from <catalog>', 'compare with an older catalog, in place of a lock file')
    .addOption(new Option('--lock <file>', `the lock, in place of ${LOCK_FILE}`).conflicts('from'))
    .addOption(choice('-f, --format <format>', 'the form of the report', ['text', 'json']))
    .option('-o, --output <file>', 'write the report to a file')
    .addOption(configOption())
    .action(run);
}

async function run(paths: string[], options: Options): Promise<void> {
  const { catalog, builtInRoles, config, from, format, output } = options;
  const job = await prepareJob({ catalog, builtInRoles, config, paths, note, lock: false });
  requireComplete(job.loadedCatalog, 'drift');
  const result = await runJob(job);
  const lock =
    from === undefined ? storedLock(job.cwd, options.lock) : await lockAsOf(from, result);
  const baseline = baselineOf(lock, job.cwd);
  const drift = baseline.driftOf(result.catalog, result.roles);
  process.exitCode = drift.changes.some(({ added }) => added.length > 0) ? 1 : 0;
  emit((format === 'json' ? driftJson : driftText)(drift, result.catalog), output);

  if (result.roles.length === 0) note(NO_ROLES);
  const stale = baseline.staleness(drift);
  if (stale) note(stale);
  for (const line of unresolvedLines(result)) note(`not checked: ${line}`);
  const unread = unreadLines(result);
  if (unread.length > 0) throw new UserError(...unread.map((line) => `not checked: ${line}`));
}

function storedLock(cwd: string, named: string | undefined): Lock {
  const path = findLock(cwd, named);
  if (path) return readLock(path, cwd);
  throw new UserError(
    `there is no ${LOCK_FILE}; run \`overreach lock\`, or name an older catalog with --from`,
  );
}

/** The lock that today's roles would have had with an older catalog. */
async function lockAsOf(from: string, { roles, job }: LintResult): Promise<Lock> {
  const older = await loadCatalog(from, note);
  requireComplete(older, '--from');
  note(catalogLine(older).replace('Catalog:', 'compared with'));
  const expanded = expandRoles(
    older,
    roles.map(({ role }) => role),
  );
  return lockOf(older, expanded, filesFrom(job.cwd));
}
