import { join, resolve } from 'node:path';
import { CATALOG_NAMES } from '../../catalog/load.js';
import { distinctBy } from '../../collections/grouped.js';
import { patternsOf, type Role } from '../../roles/role.js';
import type { Finding } from '../../rules/finding.js';
import { lineSpan, locate, type Source, type Span, textOf } from '../../source/source.js';
import { repositoryOf } from '../files/paths.js';
import type { LintOptions, LintResult } from '../lint.js';
import { LOCK_FILE } from '../lock/find.js';
import { type InlineWaiver, inlineWaivers } from '../waivers/inline.js';
import { placesOf } from '../waivers/waivers.js';
import type { Comparison } from './compare.js';
import { configEffects } from './config-effects.js';
import { catalogEffects, lockEffects } from './data-effects.js';
import { type Edit, editOf, type Sides } from './edit.js';

/** One thing that a change does to the check itself, by which it could wave itself through. */
export interface PolicyChange {
  /** From the working directory. */
  file: string;
  /** Where it stands, if it has a place in the file. */
  span?: Span;
  /** Reads on from the file's name: "excludes `x/`, which holds 1 role". */
  effect: string;
  /** It alters the catalog, or chooses another. */
  isCatalog?: boolean;
}

/** The files that the command line or the Action's inputs name. */
export type NamedData = Pick<LintOptions, 'catalog' | 'lock'>;

export async function policyChanges(
  result: LintResult,
  comparison: Comparison,
  sides: Sides,
  named: NamedData,
): Promise<PolicyChange[]> {
  return [
    ...configChanges(comparison),
    ...(await dataChanges(result, sides, named)),
    ...newWaivers(result, comparison).map(({ span, rules, reason }) => ({
      file: span.source.path,
      span,
      effect: `now waives \`${rules.join(', ')}\`: ${reason}`,
    })),
  ];
}

function configChanges({ config, excluded, silenced }: Comparison): PolicyChange[] {
  if (!config) return [];
  const { file, before, after } = config;
  const effects = configEffects(before, after, { excluded, silenced });
  if (before && !after) effects.unshift({ text: 'is deleted' });
  return effects.map(({ text, pointer = '' }) => ({
    file,
    span: after?.spanAt(pointer),
    effect: text,
    isCatalog: pointer === '/catalog',
  }));
}

async function dataChanges(
  { job }: LintResult,
  sides: Sides,
  { lock, catalog = job.config.catalog }: NamedData,
): Promise<PolicyChange[]> {
  const changesTo = async (
    path: unknown,
    effectsOf: (edit: Edit) => string[] | Promise<string[]>,
  ): Promise<PolicyChange[]> => {
    if (typeof path !== 'string' || CATALOG_NAMES.includes(path)) return [];
    const edit = await editOf(resolve(job.cwd, path), sides);
    if (!edit?.changed) return [];
    return (await effectsOf(edit)).map((effect) => ({ file: edit.file, effect }));
  };
  const ofCatalog = await changesTo(catalog, (edit) => catalogEffects(edit, job.loadedCatalog));
  return [
    ...(await changesTo(lock ?? join(repositoryOf(job.cwd), LOCK_FILE), lockEffects)),
    ...(await changesTo(job.builtInRoles.file, () => ['changes what the built-in roles grant'])),
    ...ofCatalog.map((change) => ({ ...change, isCatalog: true })),
  ];
}

/** Those that the base lacks, and those that now stand over a finding which it did not have. */
function newWaivers({ roles, waived }: LintResult, comparison: Comparison): InlineWaiver[] {
  const { base, waivedAtBase, isNew } = comparison;
  const earlier = waiversIn(base.roles, waivedAtBase).map(identityOf);
  const fresh = waived.filter(isNew).flatMap(placesOf).map(locate);
  return waiversIn(
    roles.map(({ role }) => role),
    waived,
  ).filter((waiver) => {
    const known = earlier.indexOf(identityOf(waiver));
    if (known >= 0) earlier.splice(known, 1);
    const { path } = waiver.span.source;
    const reaches = (line: number): boolean =>
      waiver.reaches.some(([from, to]) => from <= line && line <= to);
    return known < 0 || fresh.some(({ file, line }) => file === path && reaches(line));
  });
}

/** The files that roles are made from. */
function sourcesOf(roles: readonly Role[]): Source[] {
  const parts = roles.flatMap((role) => [role, ...patternsOf(role), ...role.unresolved]);
  return [...new Set(parts.map(({ span }) => span.source))];
}

/** In roles' files, and wherever else a finding is waived. One with no reason waives nothing. */
function waiversIn(roles: readonly Role[], waived: readonly Finding[]): InlineWaiver[] {
  const sources = [...sourcesOf(roles), ...waived.map(({ span }) => span.source)];
  return distinctBy(sources, (source) => source.path)
    .flatMap(inlineWaivers)
    .filter(({ reason }) => reason);
}

/** A waiver that now stands over another pattern is a new one. */
function identityOf({ span, reaches, rules }: InlineWaiver): string {
  const line = reaches[0]?.[0] ?? 1;
  const waived = textOf(lineSpan(span.source, line)).replace(/[\s,]/g, '').toLowerCase();
  return `${rules.join()} ${waived}`;
}
