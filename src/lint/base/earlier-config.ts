import { dirname, join, resolve } from 'node:path';
import { UTF8 } from '../../source/encoding.js';
import { UserError } from '../../wording/user-error.js';
import { type Config, NO_CONFIG } from '../config/config.js';
import { CONFIG_FILES } from '../config/find.js';
import type { ParsedConfig } from '../config/read.js';
import { relativePath, repositoryOf } from '../files/paths.js';
import type { Job } from '../lint.js';
import { type Edit, editOf, type Sides } from './edit.js';

/** How a change alters the config. A side with no config has no `ParsedConfig`. */
export interface ConfigEdit {
  /** The file that a reviewer should open, from the working directory. */
  file: string;
  /** Also absent if the base's config was not valid. */
  before?: ParsedConfig;
  after?: ParsedConfig;
}

/** Nothing if the config is the same at the base. */
export async function configEditOf(job: Job, sides: Sides): Promise<ConfigEdit | undefined> {
  const edits: (Edit & { root: string })[] = [];
  for (const [file, root] of configPaths(job)) {
    const edit = await editOf(file, sides);
    if (edit) edits.push({ ...edit, root });
  }
  const before = edits.find((edit) => edit.before !== undefined);
  const after = edits.find((edit) => edit.file === job.config.file);
  const shown = after ?? before;
  if (!shown || (before === after && !shown.changed) || (job.config.file && !after)) return;

  const { parseConfig } = await import('../config/read.js');
  const parsed = async (edit: typeof before, text?: string): Promise<ParsedConfig | undefined> => {
    if (!edit || text === undefined) return undefined;
    return parseConfig({ path: edit.file, text, encoding: UTF8 }, edit.root, job.cwd).catch(
      (error) => {
        if (error instanceof UserError) return undefined;
        throw error;
      },
    );
  };
  return {
    file: shown.file,
    before: await parsed(before, before?.before),
    after: await parsed(after, after?.after),
  };
}

/** Where a config can be, the first winning, each with the folder that its globs start from. */
function configPaths({ cwd, config }: Job): [file: string, root: string][] {
  const places: [string, string][] = [];
  for (let root = cwd; ; root = dirname(root)) {
    for (const name of CONFIG_FILES) places.push([join(root, name), root]);
    if (root === repositoryOf(cwd)) break;
  }
  const isUsual = places.some(([file]) => relativePath(cwd, file) === config.file);
  return !config.file || isUsual ? places : [[resolve(cwd, config.file), cwd], ...places];
}

export function earlierConfig({ before }: ConfigEdit): Config {
  return before?.config ?? NO_CONFIG;
}

/** Whether the two sides may take in different files. */
export function choosesOtherFiles({ before, after }: ConfigEdit): boolean {
  const choice = (side?: ParsedConfig): string =>
    JSON.stringify([side?.written.include, side?.written.exclude, side?.root]);
  return choice(before) !== choice(after);
}

/** Takes in every file that either config does. */
export function widest(config: Config, other: Config): Config {
  const [includes, excludes] = [
    [config.include, other.include],
    [config.exclude, other.exclude],
  ];
  return {
    ...config,
    include: (path, orBelow) => includes.some((test) => test?.(path, orBelow) ?? true),
    exclude: (path) => excludes.every((test) => test?.(path)),
  };
}

export function takesIn({ include, exclude }: Config, path: string): boolean {
  return (include?.(path) ?? true) && !exclude?.(path);
}
