import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { readText } from '../../disk/files.js';
import { patternsOf, type Role } from '../../roles/role.js';
import { lineSpan, type Source, textOf } from '../../source/source.js';
import { CONFIG_FILES } from '../config/find.js';
import { isInside, relativePath, repositoryOf } from '../files/paths.js';
import { type InlineWaiver, inlineWaivers } from '../inline-waivers.js';
import type { LintResult } from '../lint.js';
import { LOCK_FILE } from '../lock/find.js';
import type { Comparison } from './compare.js';
import { patchOf } from './patch.js';
import { type Revision, textAt } from './revision.js';

/** What a change does to the check itself, by which it could wave itself through. */
export interface PolicyChanges {
  waivers: InlineWaiver[];
  /** The config, with its patch; the lock file and a catalog, without. */
  files: { path: string; patch?: string }[];
}

export async function policyChanges(
  { job, roles }: LintResult,
  { base }: Comparison,
  revision: Revision,
): Promise<PolicyChanges> {
  const root = repositoryOf(job.cwd);
  const fromRoot = (path?: string): string[] =>
    path ? [relativePath(root, resolve(job.cwd, path))] : [];
  const configs = new Set([...CONFIG_FILES, ...fromRoot(job.config.file)]);
  const files: PolicyChanges['files'] = [];
  for (const path of [...configs, LOCK_FILE, ...fromRoot(job.config.catalog)]) {
    if (path.startsWith('../')) continue;
    const file = join(root, path);
    const now = existsSync(file) && isInside(root, file) ? readText(file, path) : '';
    const patch = await patchOf((await textAt(revision, path)) ?? '', now, 2);
    if (patch) files.push({ path, ...(configs.has(path) && { patch }) });
  }

  const earlier = waiversIn(base.roles).map(identityOf);
  const waivers = waiversIn(roles.map(({ role }) => role)).filter((waiver) => {
    const known = earlier.indexOf(identityOf(waiver));
    if (known >= 0) earlier.splice(known, 1);
    return known < 0;
  });
  return { waivers, files };
}

/** The files that roles are made from. */
export function sourcesOf(roles: readonly Role[]): Source[] {
  const parts = roles.flatMap((role) => [role, ...patternsOf(role), ...role.unresolved]);
  return [...new Set(parts.map(({ span }) => span.source))];
}

function waiversIn(roles: readonly Role[]): InlineWaiver[] {
  return sourcesOf(roles).flatMap(inlineWaivers);
}

/** A waiver that now stands over another pattern is a new one. */
function identityOf({ span, line, rules }: InlineWaiver): string {
  const waived = textOf(lineSpan(span.source, line)).replace(/[\s,]/g, '').toLowerCase();
  return `${rules.join()} ${waived}`;
}
