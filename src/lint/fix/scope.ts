import { resolve } from 'node:path';
import { patternsOf } from '../../roles/role.js';
import type { Source } from '../../source/source.js';
import { contains, isRepository } from '../files/paths.js';
import { findFiles } from '../files/walk.js';
import { type LintResult, runJob } from '../lint.js';

/** The files as a lint read them, by path. Standard input cannot be read twice. */
export function sourcesIn({ roles, findings, waived }: LintResult): Map<string, Source> {
  const sources = new Map<string, Source>();
  const placed = roles.flatMap(({ role }) => [role, ...patternsOf(role)]);
  for (const { span } of [...placed, ...findings, ...waived]) {
    // A file that could not be read stands in findings as an empty one.
    if (span.source.text !== '') sources.set(span.source.path, span.source);
  }
  return sources;
}

/** The lint, widened to whole git repositories: a role that was not named may share a literal. */
export async function inWholeRepositories(result: LintResult): Promise<LintResult> {
  const { cwd, paths, config, found } = result.job;
  const named = paths.filter((path) => path !== '-').map((path) => resolve(cwd, path));
  const unseen = found.roots.filter(
    (root) =>
      isRepository(root) &&
      named.some((path) => contains(root, path)) &&
      !named.some((path) => contains(path, root)),
  );
  if (unseen.length === 0) return result;
  const more = findFiles(cwd, unseen, config);
  const files = [...new Set([...found.files, ...more.files])].sort();
  return runJob({ ...result.job, found: { ...found, files } }, sourcesIn(result));
}
