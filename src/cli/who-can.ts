import type { Command } from 'commander';
import { provesAbsence } from '../analysis/partial-catalog.js';
import { whoCan } from '../analysis/who-can.js';
import { lint } from '../lint/lint.js';
import { whoCanJson, whoCanText } from '../output/who-can.js';
import { requireValid } from '../pattern/preprocess.js';
import { nearest } from '../wording/nearest.js';
import { UserError } from '../wording/user-error.js';
import { choice, command, configOption, type DataOptions } from './options.js';
import { emit, note } from './terminal.js';

interface Options extends DataOptions {
  config?: string;
  data?: boolean;
  format: 'text' | 'json';
}

export function addWhoCan(program: Command): void {
  command(
    program,
    'who-can <operation> [paths...]',
    'list the roles and principals that have an operation',
    [
      'who-can Microsoft.Storage/storageAccounts/listKeys/action',
      "who-can 'Microsoft.KeyVault/*/delete' infra --format json",
    ],
  )
    .option('--data', 'if a partial catalog lacks the operation, take it as a data action')
    .addOption(configOption())
    .addOption(choice('-f, --format <format>', 'the form of the answer', ['text', 'json']))
    .action(run);
}

async function run(operation: string, paths: string[], options: Options): Promise<void> {
  requireValid(operation);
  const result = await lint({ ...options, paths, lock: false, note });
  const { loadedCatalog, access, unreadable } = result;
  const declared = {
    roles: result.roles.map(({ role }) => role),
    assignments: access.holdings.map(({ assignment }) => assignment),
  };
  const plane = options.data ? 'data' : 'control';
  const answer = whoCan(loadedCatalog, operation, plane, declared, access.builtInRoles);
  if (answer.operations.length === 0) {
    const meant = nearest(operation, loadedCatalog.names);
    const catalog = provesAbsence(loadedCatalog) ? 'catalog' : 'partial catalog';
    throw new UserError(
      `${operation} matches nothing in the ${catalog}${meant ? `; did you mean ${meant}?` : ''}`,
    );
  }
  emit((options.format === 'json' ? whoCanJson : whoCanText)(answer, unreadable, loadedCatalog));
}
