import type { Command } from 'commander';
import { expansionOf } from '../analysis/expansion.js';
import { amount } from '../analysis/partial-catalog.js';
import { treeText } from '../output/operation-tree.js';
import { faultsOf, requireValid } from '../pattern/preprocess.js';
import { jsonText } from '../report/json.js';
import { catalogLine } from '../report/wording.js';
import { counted } from '../wording/words.js';
import { catalogFor, choice, command } from './options.js';
import { emit, note } from './terminal.js';

interface Options {
  catalog?: string;
  not?: string[];
  data?: boolean;
  format: 'text' | 'json' | 'tree';
}

export function addExpand(program: Command): void {
  command(program, 'expand <patterns...>', 'list the operations that patterns grant', [
    "expand 'Microsoft.Net*ps/delete'",
    "expand 'Microsoft.AAD/*' --not 'Microsoft.AAD/*/read,Microsoft.AAD/*/delete'",
  ])
    .option('--not <pattern>', 'an exclusion; may be repeated', (value, all: string[] = []) => [
      ...all,
      value,
    ])
    .option('--data', 'use the data plane')
    .addOption(choice('-f, --format <format>', 'the form of the list', ['text', 'json', 'tree']))
    .action(run);
}

async function run(written: string[], options: Options): Promise<void> {
  const patterns = patternsIn(written);
  const exclusions = patternsIn(options.not ?? []);
  const catalog = await catalogFor(options);
  const expansion = expansionOf(catalog, options.data ? 'data' : 'control', patterns, exclusions);
  const { operations, providers, diameter } = expansion;
  if (options.format === 'json') emit(jsonText(expansion));
  else if (options.format === 'tree') emit(treeText(operations));
  else emit(operations.map((name) => `${name}\n`).join(''));

  const other = options.data ? 'control' : 'data';
  const elsewhere =
    operations.length === 0 &&
    expansionOf(catalog, other, patterns, exclusions).operations.length > 0;
  const spread = diameter === null ? '' : `, diameter ${diameter}`;
  const found = `${amount(catalog, operations.length, 'operation')} in ${counted(providers.length, 'provider')}`;
  note(`${operations.length > 0 ? found + spread : 'nothing matches'}. ${catalogLine(catalog)}`);
  if (elsewhere) note(`it matches in the ${other} plane: ${options.data ? 'drop' : 'add'} --data`);
}

function patternsIn(lists: string[]): string[] {
  const patterns = lists.flatMap((list) =>
    list
      .trim()
      .replace(/,$/, '')
      .split(/\s*,\s*/),
  );
  for (const pattern of patterns) {
    requireValid(pattern);
    for (const { message } of faultsOf(pattern)) note(`${pattern} ${message}`);
  }
  return patterns;
}
