import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { nearestPattern } from '../analysis/absence.js';
import { effectiveOf, effectiveSet } from '../analysis/effective.js';
import { namesIn, provesAbsence, withNames } from '../analysis/partial-catalog.js';
import { suggestForEach, type Wanted } from '../analysis/suggest.js';
import type { Catalog } from '../catalog/catalog.js';
import type { Plane } from '../catalog/entry.js';
import { partialListing, rankingsJson, rankingsText } from '../output/suggestions.js';
import { roleOfBuiltIn } from '../roles/of-built-in.js';
import type { Role } from '../roles/role.js';
import { UserError } from '../wording/user-error.js';
import {
  builtInRolesFor,
  catalogFor,
  choice,
  command,
  type DataOptions,
  wholeNumber,
} from './options.js';
import { patternsIn } from './patterns.js';
import { rolesIn } from './role-files.js';
import { emit, note } from './terminal.js';

interface Options extends DataOptions {
  data?: boolean;
  top: number;
  format: 'text' | 'json';
}

/** What is to be covered: a role's operations, or those that the user named. */
interface Subject {
  role?: Role;
  wanted: Wanted;
}

const MOST_SUGGESTIONS = 100;
const PARTIAL_CATALOG =
  'the catalog is partial: a wildcard is covered only as far as it shows, and a name that it lacks is a data action only with --data';

export function addSuggest(program: Command): void {
  command(
    program,
    'suggest <operations...>',
    'rank the built-in roles that cover operations or a role file',
    [
      'suggest Microsoft.Web/sites/restart/action Microsoft.KeyVault/vaults/secrets/getSecret/action',
      'suggest roles/deployer.tf --top 3',
    ],
  )
    .option('--data', 'take the operations as data actions where they could be either')
    .option('--top <n>', 'how many to show', wholeNumber, 5)
    .addOption(choice('-f, --format <format>', 'the form of the ranking', ['text', 'json']))
    .action(run);
}

async function run(words: string[], options: Options): Promise<void> {
  if (options.top < 1 || options.top > MOST_SUGGESTIONS) {
    throw new UserError(`--top must be from 1 to ${MOST_SUGGESTIONS}`);
  }
  const catalog = await catalogFor(options);
  const known = await builtInRolesFor(options);
  await known.download();
  // The roles tell the plane of many an operation that a partial catalog lacks.
  const named = withNames(catalog, namesIn(known.all().map(roleOfBuiltIn)));
  const subjects = await subjectsOf(words, named, options);
  const sets = subjects.map(({ wanted }) => wanted);
  const rankings = suggestForEach(catalog, known.all(), sets, options.top);
  const results = subjects.map(({ role, wanted }, index) => ({
    role,
    operations: wanted.control.length + wanted.data.length,
    ranking: rankings[index],
  }));
  emit((options.format === 'json' ? rankingsJson : rankingsText)(results, catalog, known));
  if (!known.isComplete()) note(partialListing(known));
  if (!provesAbsence(catalog)) note(PARTIAL_CATALOG);
}

async function subjectsOf(words: string[], catalog: Catalog, options: Options): Promise<Subject[]> {
  const isPath = (word: string): boolean => word === '-' || existsSync(word);
  const named = words.filter((word) => !isPath(word));
  const subjects: Subject[] = [];
  if (named.length > 0) subjects.push({ wanted: wantedBy(named, catalog, options) });
  for (const path of words.filter(isPath)) {
    const found = await rolesIn(path, catalog, options);
    for (const expanded of found.roles) {
      const { control, data } = effectiveOf(expanded);
      const wanted = { control: found.catalog.namesOf(control), data: found.catalog.namesOf(data) };
      subjects.push({ role: expanded.role, wanted });
    }
  }
  return subjects;
}

/** Each pattern counts in the control plane, unless it matches only data actions. */
function wantedBy(words: string[], loadedCatalog: Catalog, options: Options): Wanted {
  const missing = words.find((word) => /\.(jsonc?|ya?ml|tf|bicep|ps1|sh)$/i.test(word));
  if (missing) throw new UserError(`cannot read ${missing}: no such file or folder`);
  const planes: Plane[] = options.data ? ['data', 'control'] : ['control', 'data'];
  const patterns = patternsIn(words);
  const spelledOut = patterns.map((name) => ({ name, plane: planes[0] }));
  const catalog = withNames(loadedCatalog, spelledOut);
  const byPlane: Record<Plane, string[]> = { control: [], data: [] };
  for (const pattern of patterns) {
    const plane = planes.find((one) => effectiveSet(catalog, one, [pattern]).length > 0);
    if (!plane) throw unmatched(pattern, catalog, planes[0]);
    byPlane[plane].push(pattern);
  }
  const namesFor = (plane: Plane): string[] =>
    catalog.namesOf(effectiveSet(catalog, plane, byPlane[plane]));
  return { control: namesFor('control'), data: namesFor('data') };
}

function unmatched(pattern: string, catalog: Catalog, plane: Plane): UserError {
  const meant = nearestPattern(catalog, pattern, plane);
  const hint = meant ? `; did you mean ${meant}?` : '';
  return new UserError(
    `${pattern} is neither a path nor matches an operation in the catalog${hint}`,
  );
}
