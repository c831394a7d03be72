import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { Minimatch } from 'minimatch';
import { CATALOG_NAMES } from '../../catalog/load.js';
import { readText } from '../../disk/files.js';
import { UTF8 } from '../../source/encoding.js';
import type { Source, Span } from '../../source/source.js';
import { isInside, relativePath, repositoryOf } from '../files/paths.js';
import type { Config, PathTest } from './config.js';
import { configError, validated } from './validate.js';
import type { Globs, Written } from './written.js';

/** A config that has been checked against the schema, though not against the disk. */
export interface ParsedConfig {
  config: Config;
  written: Written;
  /** The folder that its globs and paths start from. */
  root: string;
  testOf(globs: Globs): PathTest;
  spanAt(pointer: string): Span;
}

/** `root` is the folder that the config's globs and paths start from. */
export async function readConfig(file: string, root: string, cwd: string): Promise<Config> {
  const path = relativePath(cwd, file);
  const source = { path, text: readText(file, `the config ${path}`), encoding: UTF8 };
  const { config, written, spanAt } = await parseConfig(source, root, cwd);

  const choiceOf = (key: 'catalog' | 'built-in-roles'): string | undefined => {
    const choice = written[key];
    if (choice === undefined || CATALOG_NAMES.includes(choice)) return choice;
    // A pull request can change the config, so it may point only into the repository.
    const target = resolve(root, choice);
    if (existsSync(target) && isInside(repositoryOf(root), target)) return target;
    const message = `"${choice}" is not bundled, pinned, latest or a file in the repository`;
    throw configError([{ span: spanAt(`/${key}`), message }]);
  };
  return { ...config, catalog: choiceOf('catalog'), builtInRoles: choiceOf('built-in-roles') };
}

export async function parseConfig(
  source: Source,
  root: string,
  cwd: string,
): Promise<ParsedConfig> {
  const { written, spanAt } = await validated(source);
  const test = (globs: Globs): PathTest => {
    const fits = globTest([globs].flat());
    return (candidate, orBelow) =>
      fits(root === cwd ? candidate : relativePath(root, resolve(cwd, candidate)), orBelow);
  };
  const config: Config = {
    ...written,
    file: source.path,
    include: written.include?.length ? test(written.include) : undefined,
    exclude: written.exclude?.length ? test(written.exclude) : undefined,
    forbid: (written.forbid ?? []).map((entry) =>
      typeof entry === 'string' ? { pattern: entry } : entry,
    ),
    allow: (written.allow ?? []).map(({ files, ...entry }, index) => ({
      ...entry,
      span: spanAt(`/allow/${index}`),
      files: files === undefined ? undefined : test(files),
    })),
    deploys: (written.deploys ?? []).map(({ role, paths }, index) => ({
      role,
      span: spanAt(`/deploys/${index}`),
      paths: test(paths),
    })),
    overrides: (written.overrides ?? []).map((entry) => ({ ...entry, files: test(entry.files) })),
  };
  return { config, written, root, testOf: test, spanAt };
}

/** A glob that names a folder takes in all below it. The last one that fits decides. */
function globTest(globs: string[]): PathTest {
  const tests = globs.map((written) => {
    const negated = written.startsWith('!');
    const glob = written.slice(negated ? 1 : 0).replace(/^\.?\/|\/$/g, '');
    const options = { dot: true, nocomment: true };
    const forms = [glob, `${glob}/**`].map((form) => new Minimatch(form, options));
    return { negated, forms };
  });
  const otherwise = tests.length > 0 && tests.every(({ negated }) => negated);
  return (path, orBelow) => {
    if (path === '' && orBelow) return true;
    const last = tests.findLast(({ negated, forms }) =>
      forms.some((form) => form.match(path, orBelow && !negated)),
    );
    return last ? !last.negated : otherwise;
  };
}
