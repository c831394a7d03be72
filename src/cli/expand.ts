import type { Command } from 'commander';
import { EXCLUSION_LIST, GRANT_LIST } from '../analysis/effective.js';
import { type Expansion, jointExpansionOf } from '../analysis/expansion.js';
import { amount } from '../analysis/partial-catalog.js';
import type { BuiltInRole } from '../built-in/built-in-roles.js';
import type { Plane } from '../catalog/entry.js';
import { treeText } from '../output/operation-tree.js';
import { jsonText } from '../report/json.js';
import { catalogLine } from '../report/wording.js';
import { nearest } from '../wording/nearest.js';
import { UserError } from '../wording/user-error.js';
import { counted } from '../wording/words.js';
import {
  builtInRolesFor,
  catalogFor,
  choice,
  command,
  type DataOptions,
  repeated,
} from './options.js';
import { patternsIn } from './patterns.js';
import { emit, note } from './terminal.js';

interface Options extends DataOptions {
  role?: string;
  not?: string[];
  data?: boolean;
  format: 'text' | 'json' | 'tree';
}

export function addExpand(program: Command): void {
  command(program, 'expand [patterns...]', 'list the operations that patterns or a role grant', [
    "expand 'Microsoft.Net*ps/delete'",
    "expand 'Microsoft.AAD/*' --not 'Microsoft.AAD/*/read,Microsoft.AAD/*/delete'",
    "expand --role 'Storage Blob Data Reader' --data",
  ])
    .option('--role <name>', 'a built-in role, by name or GUID')
    .option('--not <pattern>', 'an exclusion; may be repeated', repeated)
    .option('--data', 'use the data plane')
    .addOption(choice('-f, --format <format>', 'the form of the list', ['text', 'json', 'tree']))
    .action(run);
}

async function run(written: string[], options: Options): Promise<void> {
  if (written.length === 0 && options.role === undefined) {
    throw new UserError('name a pattern, or a built-in role with --role');
  }
  const patterns = patternsIn(written);
  const exclusions = patternsIn(options.not ?? []);
  const catalog = await catalogFor(options);
  const role = options.role === undefined ? undefined : await roleNamed(options.role, options);
  const expansionIn = (plane: Plane): Expansion =>
    jointExpansionOf(catalog, plane, [
      { patterns, exclusions },
      ...(role?.blocks ?? []).map((block) => ({
        patterns: block[GRANT_LIST[plane]],
        exclusions: [...block[EXCLUSION_LIST[plane]], ...exclusions],
      })),
    ]);
  const expansion = expansionIn(options.data ? 'data' : 'control');
  const { operations, providers, diameter } = expansion;
  if (options.format === 'json') emit(jsonText(expansion));
  else if (options.format === 'tree') emit(treeText(operations));
  else emit(operations.map((name) => `${name}\n`).join(''));

  const other = options.data ? 'control' : 'data';
  const elsewhere = (role || operations.length === 0) && expansionIn(other).operations.length > 0;
  const spread = diameter === null ? '' : `, diameter ${diameter}`;
  const found = `${amount(catalog, operations.length, 'operation')} in ${counted(providers.length, 'provider')}`;
  note(`${operations.length > 0 ? found + spread : 'nothing matches'}. ${catalogLine(catalog)}`);
  if (elsewhere)
    note(
      `it ${operations.length > 0 ? 'also ' : ''}matches in the ${other} plane: ${options.data ? 'drop' : 'add'} --data`,
    );
  if (role?.blocks.some(({ condition }) => condition)) {
    note(`${role.name} has a condition, which may limit some of these operations`);
  }
}

async function roleNamed(name: string, options: DataOptions): Promise<BuiltInRole> {
  const roles = await builtInRolesFor(options);
  await roles.download();
  const role = roles.find(name);
  if (role) return role;
  const names = roles.all().map((known) => known.name);
  const meant = nearest(name, names, Math.ceil(name.length / 4));
  const cause = roles.isComplete()
    ? `no built-in role is called "${name}"`
    : `"${name}" is not among the ${names.length} built-in roles at hand (\`overreach catalog update\` gets all)`;
  throw new UserError(meant ? `${cause}; did you mean "${meant}"?` : cause);
}
