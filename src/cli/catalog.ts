import type { Command } from 'commander';
import { MARKS } from '../catalog/entry.js';
import { formatCatalog } from '../catalog/format.js';
import { loadCatalog, updateCatalog } from '../catalog/load.js';
import { readText } from '../disk/files.js';
import { globOf, matches } from '../pattern/glob.js';
import { jsonText } from '../report/json.js';
import { catalogLine } from '../report/wording.js';
import { printable } from '../wording/words.js';
import { catalogFor, choice, command } from './options.js';
import { emit, note } from './terminal.js';

interface Options {
  catalog?: string;
  output?: string;
  format?: 'text' | 'json';
}

export function addCatalog(program: Command): void {
  const parent = program
    .command('catalog')
    .description("fetch, import or inspect a catalog of Azure's operations")
    .addHelpText('after', '\nExample:\n  overreach catalog update');
  command(parent, 'update', "fetch Azure's full listing, and use it from now on", [
    'catalog update',
    'catalog update --catalog latest',
  ]).action(update);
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
  const [catalog, path] = await updateCatalog(options.catalog ?? 'pinned', note);
  emit(`${printable(catalogLine(catalog))}\nSaved to ${path}\n`);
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
  const lines = Object.entries(facts).map(
    ([key, value]) => `${key.padEnd(12)}${printable(String(value))}\n`,
  );
  emit(options.format === 'json' ? jsonText(facts) : lines.join(''));
}

async function search(words: string[], options: Options): Promise<void> {
  const catalog = await catalogFor(options);
  const globs = words.flatMap((word) => word.split(/\s+/)).map((word) => globOf(`*${word}*`));
  const lines = catalog.keys.flatMap((key, id) =>
    globs.every((glob) => matches(glob, key))
      ? `${catalog.names[id]}\t${catalog.markOf(id)}\n`
      : [],
  );
  emit(lines.join(''));
  if (lines.length === 0) note(`nothing matches. ${catalogLine(catalog)}`);
}
