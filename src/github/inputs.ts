import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { getInput } from '@actions/core';
import { CATALOG_NAMES } from '../catalog/load.js';
import { contains, isInside, relativePath } from '../lint/files/paths.js';
import { FAIL_ON, type FailOn } from '../lint/verdict.js';
import { PRESETS, type Preset } from '../rules/rule-sets.js';
import { UserError } from '../wording/user-error.js';

/** What action.yml declares. Paths are absolute. */
export interface Inputs {
  paths: string[];
  config?: string;
  preset?: Preset;
  catalog?: string;
  builtInRoles?: string;
  failOn: FailOn;
  failDiameter?: number;
  onlyNew: boolean;
  reviewComments: boolean;
  summaryComment: boolean;
  sarifFile?: string;
  token: string;
}

/** The inputs that say what is checked, as they are written. Reading them cannot fail. */
export interface Selection {
  paths: string[];
  config?: string;
  preset?: string;
}

export function readSelection(workspace: string): Selection {
  const absolute = (path: string): string => resolve(workspace, path);
  return {
    paths: namesIn(getInput('paths'), absolute).map(absolute),
    config: getInput('config') ? absolute(getInput('config')) : undefined,
    preset: getInput('preset').toLowerCase() || undefined,
  };
}

/**
 * Paths are written from the workspace, as in every other step. Those in the checkout at `root`
 * are taken from `tree`, which is the checkout itself or the copy that is checked in its place.
 */
export function readInputs(workspace: string, root: string, tree: string): Inputs {
  const written = (path: string): string => resolve(workspace, path);
  const inTree = (path: string): string => moved(written(path), root, tree);
  const file = (name: string): string | undefined => {
    const path = getInput(name);
    // An earlier step may have made it, in which case no commit has it.
    return path ? ([inTree(path), written(path)].find(existsSync) ?? written(path)) : undefined;
  };
  const data = (name: string): string | undefined =>
    CATALOG_NAMES.includes(getInput(name)) ? getInput(name) : file(name);
  return {
    paths: namesIn(getInput('paths'), inTree).map((path) => existing(inTree(path), path)),
    config: file('config'),
    preset: oneOf('preset', PRESETS),
    catalog: data('catalog'),
    builtInRoles: data('built-in-roles'),
    failOn: oneOf('fail-on', FAIL_ON) ?? 'error',
    failDiameter: wholeNumber('fail-diameter'),
    onlyNew: oneOf('only-new', ['true', 'false']) === 'true',
    reviewComments: oneOf('review-comments', ['true', 'false']) !== 'false',
    summaryComment: oneOf('summary-comment', ['true', 'false']) !== 'false',
    sarifFile: getInput('sarif-file') ? written(getInput('sarif-file')) : undefined,
    token: getInput('github-token'),
  };
}

function moved(path: string, root: string, tree: string): string {
  if (tree === root) return path;
  if (contains(path, root)) return tree;
  if (!contains(root, path)) return path;
  const target = resolve(tree, relativePath(root, path));
  if (!existsSync(target) || isInside(tree, target)) return target;
  throw new UserError(`${relativePath(root, path)} is a link that leaves the repository`);
}

/** One a line. A line that names nothing may be several, parted by commas or spaces. */
function namesIn(text: string, absolute: (path: string) => string): string[] {
  const lines = text.split('\n').map((line) => line.trim());
  return lines
    .flatMap((line) => (existsSync(absolute(line)) ? line : line.split(/[\s,]+/)))
    .filter(Boolean);
}

function existing(absolute: string, name: string): string {
  if (existsSync(absolute)) return absolute;
  const hint = name.includes('*') ? "; globs belong under the config's `include`" : '';
  throw new UserError(`the input paths names ${name}, but there is no such file or folder${hint}`);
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
