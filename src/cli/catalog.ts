import type { Command } from 'commander';
import { MARKS } from '../catalog/entry.js';
import { formatCatalog } from '../catalog/format.js';
import { loadCatalog, updateCatalog } from '../catalog/load.js';
import { builtInChoiceFor, updateBuiltInRoles } from '../catalog/load-built-in.js';
import { readText } from '../disk/files.js';
import { queryOf } from '../pattern/query.js';
import { jsonText } from '../report/json.js';
import { catalogLine } from '../report/wording.js';
import { UserError } from '../wording/user-error.js';
import { counted, printable } from '../wording/words.js';
import { builtInRolesFor, catalogFor, choice, command, type DataOptions } from './options.js';
import { emit, note } from './terminal.js';

interface Options extends DataOptions {
  output?: string;
  format?: 'text' | 'json';
}

export function addCatalog(program: Command): void {
  const parent = program
    .command('catalog')
    .description("fetch, import or inspect a catalog of Azure's operations")
    .addHelpText('after', '\nExample:\n  overreach catalog update');
  command(
    parent,
    'update',
    "fetch Azure's operations and built-in roles, and use them from now on",
    ['catalog update', 'catalog update --catalog latest'],
  ).action(update);
  command(
    parent,
    'import <files...>',
    'turn exports from Azure into a catalog, or add them to --catalog',
    [
      'catalog import operations.json --output catalog.txt',
      'catalog import network.json --catalog pinned --output catalog.txt',
    ],
  )
    .option('-o, --output <file>', 'write the catalog to a file')
    .action(importFiles);
  command(parent, 'info', 'describe the catalog in use', ['catalog info --catalog bundled'])
    .addOption(choice('-f, --format <format>', 'the form of the answer', ['text', 'json']))
    .action(info);
  command(parent, 'search <words...>', 'find the operations that hold all these words', [
    'catalog search storage listkeys',
  ]).action(search);
}

async function update(options: Options): Promise<void> {
  const choice = options.catalog ?? 'pinned';
  // Each is saved even if the other fails.
  const [operations, roles] = await Promise.allSettled([
    updateCatalog(choice, note),
    updateRoles(builtInChoiceFor({ ...options, catalog: choice }, {})),
  ]);
  if (operations.status === 'fulfilled') {
    const [catalog, path] = operations.value;
    emit(`${printable(catalogLine(catalog))}\nSaved to ${path}\n`);
  }
  if (roles.status === 'fulfilled') emit(roles.value);
  if (operations.status === 'rejected') throw operations.reason;
  if (roles.status === 'fulfilled') return;
  if (options.builtInRoles !== undefined || !(roles.reason instanceof UserError))
    throw roles.reason;
  note(`the built-in roles were not updated: ${roles.reason.message}`);
}

/** Gives the lines that say what was saved. */
async function updateRoles(choice: string | undefined): Promise<string> {
  if (choice === undefined || choice === 'bundled') return '';
  const [count, path] = await updateBuiltInRoles(choice, note);
  return `${counted(count, 'built-in role')}\nSaved to ${path}\n`;
}

async function importFiles(files: string[], options: Options): Promise<void> {
  const { importCatalog } = await import('../catalog/import.js');
  const exports = files.map((file) => ({ file, text: readText(file) }));
  const base = options.catalog === undefined ? undefined : await loadCatalog(options.catalog, note);
  const catalog = await importCatalog(exports, base, note);
  emit(formatCatalog(catalog, catalog.info), options.output);
  note(catalogLine(catalog));
}

async function info(options: Options): Promise<void> {
  const catalog = await catalogFor(options);
  const builtInRoles = await builtInRolesFor(options);
  await builtInRoles.download();
  const planes = MARKS.map((mark, code) => [
    mark,
    catalog.marks.filter((own) => own === code).length,
  ]);
  const facts = {
    ...catalog.info,
    operations: catalog.size,
    providers: catalog.providers.length,
    ...Object.fromEntries([...planes.slice(1), planes[0]]),
  };
  const roles = { count: builtInRoles.all().length, complete: builtInRoles.isComplete() };
  if (options.format === 'json') return emit(jsonText({ ...facts, builtInRoles: roles }));
  const known = `${counted(roles.count, 'built-in role')}${roles.complete ? '' : ', which is not all'}`;
  const lines = Object.entries({ ...facts, roles: known }).map(
    ([key, value]) => `${key.padEnd(12)}${printable(String(value))}\n`,
  );
  emit(lines.join(''));
}

async function search(words: string[], options: Options): Promise<void> {
  const catalog = await catalogFor(options);
  const fits = queryOf(words.join(' '));
  const lines = catalog.keys.flatMap((key, id) =>
    fits(key) ? `${catalog.names[id]}\t${catalog.markOf(id)}\n` : [],
  );
  emit(lines.join(''));
  if (lines.length === 0) note(`nothing matches. ${catalogLine(catalog)}`);
}
