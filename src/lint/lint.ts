import { resolve } from 'node:path';
import { provesAbsence } from '../analysis/partial-catalog.js';
import type { BuiltInRoles } from '../built-in/built-in-roles.js';
import type { Catalog } from '../catalog/catalog.js';
import { loadCatalog } from '../catalog/load.js';
import { builtInChoiceFor, openBuiltInRoles } from '../catalog/load-built-in.js';
import type { Deployment } from '../needs/need.js';
import type { Note } from '../wording/note.js';
import { inProse } from '../wording/words.js';
import { type Checked, check } from './check.js';
import type { Config, Flags } from './config/config.js';
import { loadConfig } from './config/find.js';
import { deploymentsOf } from './deployments.js';
import type { Overlay } from './files/claims.js';
import { contains, repositoryOf } from './files/paths.js';
import { readRoles } from './files/read-roles.js';
import { emptyPaths } from './files/silence.js';
import { type FoundFiles, findFiles } from './files/walk.js';
import type { Baseline } from './lock/baseline.js';
import { findLock } from './lock/find.js';

export interface LintOptions extends Flags {
  cwd?: string;
  /** Files and folders. The working directory if there are none. */
  paths?: readonly string[];
  /** The config's path. */
  config?: string;
  /** Wins over the config's. */
  catalog?: string | Catalog;
  /** Wins over the config's. */
  builtInRoles?: string;
  /** For when nothing chooses them, and they follow no catalog. */
  defaultBuiltInRoles?: string;
  /** The lock file's path, or false for none. By default, the one at the repository's root. */
  lock?: string | false;
  /** Loads the catalog that the options or the config name, or a default if neither does. */
  loadCatalog?: typeof loadCatalog;
  note?: Note;
}

/** All that was settled before any role was read. `runJob` can run it again with changes. */
export interface Job extends Flags {
  cwd: string;
  paths: readonly string[];
  config: Config;
  loadedCatalog: Catalog;
  builtInRoles: BuiltInRoles;
  found: FoundFiles;
  baseline?: Baseline;
  deployments: Deployment[];
  note: Note;
}

export interface LintResult extends Checked {
  job: Job;
}

/** The main job, which the CLI, the Action and the library all call. */
export async function lint(options: LintOptions): Promise<LintResult> {
  return runJob(await prepareJob(options));
}

export async function prepareJob(options: LintOptions): Promise<Job> {
  const { preset, failDiameter, note = () => {} } = options;
  const cwd = resolve(options.cwd ?? '.');
  const paths = options.paths?.length ? options.paths : ['.'];
  const config = await loadConfig(cwd, options.config);
  const found = findFiles(cwd, paths, config);
  if (found.strayLinks.length > 0) {
    note(
      `not following links that lead to no file in the repository: ${inProse(found.strayLinks)}`,
    );
  }
  if (found.gitFailure) {
    note(`ignored files were left out, even any that git tracks: ${found.gitFailure}`);
  }
  const choice = options.catalog ?? config.catalog;
  const load = options.loadCatalog ?? loadCatalog;
  const catalog = typeof choice === 'object' ? choice : await load(choice, note, cwd);
  const rolesChoice = builtInChoiceFor(options, config) ?? options.defaultBuiltInRoles;
  const builtInRoles = openBuiltInRoles(rolesChoice, note, cwd);
  const lock = options.lock === false ? undefined : findLock(cwd, options.lock);
  const baseline = lock === undefined ? undefined : await loadBaseline(lock, cwd, catalog, note);
  return {
    cwd,
    paths,
    config,
    loadedCatalog: catalog,
    builtInRoles,
    deployments: await deploymentsOf(cwd, config, catalog, builtInRoles),
    found,
    baseline,
    preset,
    failDiameter,
    note,
  };
}

async function loadBaseline(
  path: string,
  cwd: string,
  catalog: Catalog,
  note: Note,
): Promise<Baseline | undefined> {
  const { baselineOf, readLock } = await import('./lock/baseline.js');
  const lock = readLock(path, cwd);
  if (provesAbsence(catalog)) return baselineOf(lock, cwd);
  note('drift was not checked: the catalog is partial; `--catalog pinned` is a complete one');
  return undefined;
}

/** With an overlay, tells what a lint would find if some files were changed. */
export async function runJob(job: Job, overlay?: Overlay): Promise<LintResult> {
  const reading = await readRoles(job.cwd, job.found, { overlay, builtInRoles: job.builtInRoles });
  const empty = overlay ? [] : emptyPaths(job.cwd, job.paths, reading);
  if (empty.length > 0) job.note(`no role was found in ${inProse(empty)}`);
  const checked = check(job.loadedCatalog, reading, { ...job, partial: !coversRepository(job) });
  const stale = !overlay && checked.drift && job.baseline?.staleness(checked.drift);
  if (stale) job.note(stale);
  return { ...checked, job };
}

export function coversRepository({ cwd, paths }: Job): boolean {
  const root = repositoryOf(cwd);
  return paths.some((path) => path !== '-' && contains(resolve(cwd, path), root));
}
