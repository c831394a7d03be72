import { type Command, InvalidArgumentError, Option } from 'commander';
import type { BuiltInRoles } from '../built-in/built-in-roles.js';
import type { Catalog } from '../catalog/catalog.js';
import { loadCatalog } from '../catalog/load.js';
import { builtInChoiceFor, openBuiltInRoles } from '../catalog/load-built-in.js';
import { loadConfig } from '../lint/config/find.js';
import { PRESETS } from '../rules/rule-sets.js';
import { note } from './terminal.js';

/** The options that every command has. */
export interface DataOptions {
  catalog?: string;
  builtInRoles?: string;
}

/** A command with the `DataOptions`, and examples in its help. */
export function command(
  parent: Command,
  usage: string,
  summary: string,
  examples: string[],
): Command {
  const lines = examples.map((example) => `  overreach ${example}`).join('\n');
  return parent
    .command(usage)
    .description(summary)
    .option('--catalog <catalog>', "Azure's operations: bundled, pinned, latest or a file")
    .option(
      '--built-in-roles <roles>',
      "Azure's built-in roles: the same choices; by default as --catalog",
    )
    .addHelpText('after', `\nExample${examples.length > 1 ? 's' : ''}:\n${lines}`);
}

/** The first choice is the default. */
export function choice(flags: string, description: string, choices: readonly string[]): Option {
  return new Option(flags, description).choices(choices).default(choices[0]);
}

/** The options that several commands have. */
export const configOption = (): Option =>
  new Option('-c, --config <file>', 'the config, in place of .overreach.yml');
export const presetOption = (): Option =>
  new Option('--preset <name>', 'the rule set').choices(PRESETS);

export const lockOption = (): Option =>
  new Option('--lock <file>', 'the lock file, in place of .overreach.lock');
export const failDiameterOption = (): Option =>
  new Option(
    '--fail-diameter <n>',
    'a wildcard is an error at or below this diameter: 1 crosses providers, 2 spans one',
  ).argParser(wholeNumber);

/** Collects the values of an option that may be repeated. */
export function repeated(value: string, all: string[] = []): string[] {
  return [...all, value];
}

export function wholeNumber(value: string): number {
  if (/^\d{1,15}$/.test(value)) return Number(value);
  throw new InvalidArgumentError('It must be a whole number.');
}

/** The catalog that a lint would use here: `--catalog`, else the config's, else the default. */
export async function catalogFor(options: { catalog?: string }): Promise<Catalog> {
  return loadCatalog(options.catalog ?? (await loadConfig(process.cwd())).catalog, note);
}

/** The built-in roles that a lint would use here. Await their `download` before asking them. */
export async function builtInRolesFor(options: DataOptions): Promise<BuiltInRoles> {
  return openBuiltInRoles(await builtInChoiceOf(options), note);
}

export async function builtInChoiceOf(options: DataOptions): Promise<string | undefined> {
  return builtInChoiceFor(options, await loadConfig(process.cwd()));
}
