import { type Command, InvalidArgumentError } from 'commander';
import { type Discovery, discover } from '../analysis/discover/discover.js';
import { GENETICS, type Genetics } from '../analysis/discover/genetic.js';
import { effectiveSet } from '../analysis/effective.js';
import { provesAbsence, withNames } from '../analysis/partial-catalog.js';
import type { Catalog, Ids } from '../catalog/catalog.js';
import type { Plane } from '../catalog/entry.js';
import { discoveryCsv, discoveryJson, discoveryText } from '../output/discovery.js';
import { discoveryChart } from '../output/discovery-chart.js';
import { globOf } from '../pattern/glob.js';
import { requireValid } from '../pattern/preprocess.js';
import { catalogLine } from '../report/wording.js';
import { nearest } from '../wording/nearest.js';
import { UserError } from '../wording/user-error.js';
import { numeral } from '../wording/words.js';
import { catalogFor, choice, command, wholeNumber } from './options.js';
import { withProgress } from './progress.js';
import { emit, note } from './terminal.js';

const FORMATS = {
  text: discoveryText,
  csv: discoveryCsv,
  json: discoveryJson,
  svg: discoveryChart,
};

const PARTIAL = 'The catalog is partial, so a true diameter may be smaller, and its reach wider.';
const MOST_EDITS = 4;

interface Options extends Genetics {
  catalog?: string;
  data?: boolean;
  method: 'exact' | 'genetic';
  format: keyof typeof FORMATS;
  output?: string;
}

export function addDiscover(program: Command): void {
  const { seed, population, generations, survivors, startStep, endStep } = GENETICS;
  const summary = 'find the widest innocent-looking wildcard that each operation can become';
  command(program, 'discover [operations...]', summary, [
    'discover Microsoft.Network/networkSecurityGroups/delete',
    "discover 'Microsoft.KeyVault/*' --format csv",
    'discover --method genetic --seed 7 --format svg --output diameters.svg',
  ])
    .option('--data', 'use the data plane')
    .addOption(choice('-f, --format <format>', 'the form of the results', Object.keys(FORMATS)))
    .option('-o, --output <file>', 'write the results to a file')
    .addOption(choice('--method <method>', 'how to search', ['exact', 'genetic']))
    .optionsGroup('With --method genetic:')
    .option('--seed <n>', 'the same seed gives the same results', wholeNumber, seed)
    .option('--population <n>', 'wildcards in a generation', within(1, 100_000), population)
    .option('--generations <n>', 'rounds of selection', wholeNumber, generations)
    .option('--survivors <percent>', 'the share that lives on', within(1, 100), survivors)
    .option('--start-step <n>', 'how far a mutation may move the start', within(1, 999), startStep)
    .option('--end-step <n>', 'how far a mutation may move the end', within(1, 999), endStep)
    .action(run);
}

function within(least: number, most: number): (value: string) => number {
  return (value) => {
    const number = wholeNumber(value);
    if (number >= least && number <= most) return number;
    throw new InvalidArgumentError(`It must be from ${least} to ${numeral(most)}.`);
  };
}

async function run(names: string[], options: Options, self: Command): Promise<void> {
  const { format, output } = options;
  const genetics = options.method === 'genetic' ? options : undefined;
  for (const option of genetics ? [] : self.options) {
    const key = option.attributeName();
    if (key in GENETICS && self.getOptionValueSource(key) === 'cli') {
      note(`${option.long} has no effect without --method genetic`);
    }
  }
  for (const name of names) requireValid(name);

  const plane = options.data ? 'data' : 'control';
  const loadedCatalog = await catalogFor(options);
  const catalog = withNames(
    loadedCatalog,
    names.map((name) => ({ name, plane })),
  );
  const ids = chosen(catalog, plane, names);
  const search = discover(catalog, plane, ids, genetics);
  const results: Discovery[] = [...withProgress(search, ids.length, 'operations searched')];

  const method = methodLine(plane, genetics);
  const caveat = provesAbsence(loadedCatalog) ? undefined : PARTIAL;
  emit(FORMATS[format]({ results, method, catalog: catalogLine(loadedCatalog), caveat }), output);
  // CSV and JSON have no place for the method and the catalog, so those go to standard error.
  if (format === 'csv' || format === 'json') {
    note(`${method} ${catalogLine(loadedCatalog)}${caveat ? ` ${caveat}` : ''}`);
  }
}

/** The operations that the arguments name or match, or all in the plane. */
function chosen(catalog: Catalog, plane: Plane, names: string[]): Ids {
  const other = plane === 'data' ? 'control' : 'data';
  for (const name of names) {
    if (catalog.match(globOf(name), plane).length > 0) continue;
    if (catalog.match(globOf(name), other).length > 0) {
      const remedy = plane === 'data' ? 'drop' : 'add';
      throw new UserError(`"${name}" is in the ${other} plane: ${remedy} --data`);
    }
    const meant = nearest(name, catalog.names, MOST_EDITS);
    const hint = meant ? `; did you mean "${meant}"?` : '';
    throw new UserError(`"${name}" matches no operation in the catalog${hint}`);
  }
  const ids = effectiveSet(catalog, plane, names.length > 0 ? names : ['*']);
  if (ids.length === 0) throw new UserError(`the catalog has no operation in the ${plane} plane`);
  return ids;
}

function methodLine(plane: Plane, genetics?: Genetics): string {
  if (!genetics) return `Exact search of the ${plane} plane.`;
  const { seed, population, generations, survivors, startStep, endStep } = genetics;
  return (
    `Genetic search of the ${plane} plane (seed ${seed}, population ${population}, ` +
    `generations ${generations}, survivors ${survivors}%, steps ${startStep} and ${endStep}).`
  );
}
