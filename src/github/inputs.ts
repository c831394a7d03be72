import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { getInput } from '@actions/core';
import { CATALOG_NAMES } from '../catalog/load.js';
import { FAIL_ON, type FailOn } from '../lint/verdict.js';
import { PRESETS, type Preset } from '../rules/rule-sets.js';
import { UserError } from '../wording/user-error.js';

/** What action.yml declares. Paths are absolute. */
export interface Inputs {
  paths: string[];
  config?: string;
  preset?: Preset;
  catalog?: string;
  failOn: FailOn;
  failDiameter?: number;
  onlyNew: boolean;
  reviewComments: boolean;
  summaryComment: boolean;
  sarifFile?: string;
  token: string;
}

/** Paths are written from the workspace, as in every other step. */
export function readInputs(workspace: string): Inputs {
  const path = (name: string): string | undefined =>
    getInput(name) ? resolve(workspace, getInput(name)) : undefined;
  const catalog = getInput('catalog');
  return {
    paths: pathsIn(getInput('paths'), workspace),
    config: path('config'),
    preset: oneOf('preset', PRESETS),
    catalog: CATALOG_NAMES.includes(catalog) ? catalog : path('catalog'),
    failOn: oneOf('fail-on', FAIL_ON) ?? 'error',
    failDiameter: wholeNumber('fail-diameter'),
    onlyNew: oneOf('only-new', ['true', 'false']) === 'true',
    reviewComments: oneOf('review-comments', ['true', 'false']) !== 'false',
    summaryComment: oneOf('summary-comment', ['true', 'false']) !== 'false',
    sarifFile: path('sarif-file'),
    token: getInput('github-token'),
  };
}

/** One a line. A line that names nothing may be several, parted by commas or spaces. */
function pathsIn(text: string, workspace: string): string[] {
  const exists = (path: string): boolean => existsSync(resolve(workspace, path));
  const lines = text.split('\n').map((line) => line.trim());
  const paths = lines.flatMap((line) => (exists(line) ? line : line.split(/[\s,]+/)));
  return paths.filter(Boolean).map((path) => {
    if (exists(path)) return resolve(workspace, path);
    const hint = path.includes('*') ? "; globs belong under the config's `include`" : '';
    throw new UserError(
      `the input paths names ${path}, but there is no such file or folder${hint}`,
    );
  });
}

function oneOf<Choice extends string>(
  name: string,
  choices: readonly Choice[],
): Choice | undefined {
  const value = getInput(name);
  const choice = choices.find((known) => known === value.toLowerCase());
  if (choice || !value) return choice;
  throw new UserError(`the input ${name} is "${value}", but must be one of ${choices.join(', ')}`);
}

function wholeNumber(name: string): number | undefined {
  const value = getInput(name);
  if (!value) return undefined;
  if (/^\d{1,15}$/.test(value)) return Number(value);
  throw new UserError(`the input ${name} is "${value}", but must be a whole number`);
}
