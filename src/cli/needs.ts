import { resolve } from 'node:path';
import { type Command, Option } from 'commander';
import { suggest } from '../analysis/suggest.js';
import type { Catalog } from '../catalog/catalog.js';
import type { Plane } from '../catalog/entry.js';
import { loadConfig } from '../lint/config/find.js';
import { needsIn } from '../lint/deployments.js';
import { findFiles } from '../lint/files/walk.js';
import { excessOver, lacking } from '../needs/against-role.js';
import type { Needs } from '../needs/need.js';
import {
  causeInWords,
  type Fit,
  needsJson,
  needsTally,
  needsText,
  TRY_IT,
} from '../output/needs.js';
import { type NewRole, ROLE_WRITERS } from '../output/role-source.js';
import { bestInWords, suggestionData } from '../output/suggestions.js';
import { catalogLine } from '../report/wording.js';
import { UserError } from '../wording/user-error.js';
import { languageOf, NO_SCOPE, roleName, scope } from './new-role.js';
import { builtInRolesFor, catalogFor, command, type DataOptions } from './options.js';
import { rolesIn } from './role-files.js';
import { emit, note } from './terminal.js';

const FORMATS = ['text', 'json', 'role', 'terraform', 'bicep'] as const;
type Format = (typeof FORMATS)[number];

interface Options extends DataOptions {
  format?: Format;
  output?: string;
  role?: string;
  name: string;
  scope?: string[];
}

export function addNeeds(program: Command): void {
  command(program, 'needs <paths...>', 'list the operations that deploying some files takes', [
    'needs infra/main.bicep',
    'needs infra --format terraform --name Deployer --output deployer.tf',
    'needs infra --role roles/deployer.json',
  ])
    .addOption(
      new Option('-f, --format <format>', 'a list, or a role to deploy with').choices(FORMATS),
    )
    .option('--role <file>', 'show what this role lacks, and what it grants for nothing')
    .option('--name <name>', "the role's name", roleName, 'Deployer')
    .option('--scope <scope>', 'an assignable scope of the role; may be repeated', scope)
    .option('-o, --output <file>', 'write to a file')
    .action(run);
}

async function run(paths: string[], options: Options): Promise<void> {
  const { output, role } = options;
  const format = options.format ?? languageOf(output) ?? 'text';
  if (role !== undefined && format !== 'text' && format !== 'json') {
    throw new UserError('--role prints a comparison, as text or json');
  }
  const cwd = process.cwd();
  const catalog = await catalogFor(options);
  const builtInRoles = await builtInRolesFor(options);
  const found = findFiles(cwd, paths, await loadConfig(cwd));
  const needs = await needsIn(cwd, found, catalog, builtInRoles);
  requireResources(needs);
  refuseToOverwrite(needs, options);

  await builtInRoles.download();
  const wanted = { control: namesIn(needs, 'control'), data: namesIn(needs, 'data') };
  const ranking = needs.operations.length > 0 && suggest(catalog, builtInRoles.all(), wanted, 1);
  const fits = role === undefined ? undefined : await fitsOf(role, needs, catalog, options);
  if (format === 'text') emit(needsText(needs, fits, catalog), output);
  else if (format === 'json') {
    const [best] = ranking ? ranking.suggestions : [];
    emit(needsJson(needs, fits, catalog, { builtIn: best ? suggestionData(best) : null }), output);
  } else {
    emit(ROLE_WRITERS[format === 'role' ? 'json' : format](newRole(needs, options)), output);
    for (const cause of needs.uncovered) note(`not covered: ${causeInWords(cause)}`);
    note(`${needsTally(needs)} ${catalogLine(catalog)}`);
  }
  if (format !== 'text') note(TRY_IT);
  if (ranking) note(bestInWords(ranking, catalog, builtInRoles));
}

function requireResources({ declarations, uncovered }: Needs): void {
  if (declarations > 0) return;
  const none = 'no Azure resource is declared there; `needs` reads Bicep, ARM, Terraform and plans';
  throw new UserError(...(uncovered.length > 0 ? uncovered.map(causeInWords) : [none]));
}

function refuseToOverwrite({ operations, uncovered }: Needs, { output, role }: Options): void {
  const causes = [...operations.flatMap(({ because }) => because), ...uncovered];
  const read = [...causes.map(({ span }) => span.source.path), role ?? []].flat();
  if (output && output !== '-' && read.some((path) => resolve(path) === resolve(output))) {
    throw new UserError(`--output would overwrite ${output}, which this command reads`);
  }
}

function namesIn({ operations }: Needs, plane: Plane): string[] {
  return operations.filter((need) => need.plane === plane).map(({ name }) => name);
}

async function fitsOf(
  path: string,
  needs: Needs,
  loaded: Catalog,
  options: Options,
): Promise<Fit[]> {
  const { roles, catalog } = await rolesIn(path, loaded, options);
  return roles.map(({ role, blockPlanes }) => ({
    role,
    lacks: lacking(blockPlanes, needs.operations),
    excess: excessOver(catalog, blockPlanes, needs.operations),
    catalog,
  }));
}

function newRole(needs: Needs, options: Options): NewRole {
  if (needs.operations.length === 0) {
    throw new UserError(
      'no need is known, so there is no role to write',
      ...needs.uncovered.map(causeInWords),
    );
  }
  if (!options.scope) note(`replace ${NO_SCOPE}, or pass --scope`);
  return {
    name: options.name,
    description: 'The operations that the deployment is known to need.',
    actions: namesIn(needs, 'control'),
    dataActions: namesIn(needs, 'data'),
    scopes: options.scope ?? [NO_SCOPE],
  };
}
