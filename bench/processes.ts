import { join, resolve } from 'node:path';
import { entriesOf, tableOf } from '../src/catalog/entry.js';
import { formatCatalog } from '../src/catalog/format.js';
import type { Bench, Row } from './bench.js';
import { type Command, peakMemory, processTimes } from './measure.js';
import {
  bicepAssignments,
  bicepResources,
  codeRoles,
  type Files,
  jsonRole,
  jsonRoles,
  otherFiles,
  patterns,
  writeFiles,
} from './repositories.js';

const BARE_NODE: Command = { args: ['-e', '0'] };
let folders = 0;

function lintOf(bench: Bench, files: Files, ...args: string[]): Command {
  const cwd = writeFiles(join(bench.scratch, `repository-${folders++}`), files);
  const flags = ['--catalog', bench.catalogFile, '--fail-on', 'never'];
  return { args: [bench.cli, 'lint', ...flags, ...args], cwd };
}

function ratio(work: string, most: number, [base, time]: number[], against: string): Row {
  const detail = `${time.toFixed(0)} ms against ${base.toFixed(0)} ms`;
  return { work, value: time / base, unit: `× ${against}`, most, detail };
}

export function* startUp(bench: Bench): Iterable<Row> {
  const few = (): Files => jsonRoles(bench.catalog.names, 5);
  const commands = [BARE_NODE, lintOf(bench, few()), lintOf(bench, [...few(), ...codeRoles()])];
  const [bare, json, code] = processTimes(commands, 41);
  yield ratio('five JSON roles', 4, [bare, json], 'node -e 0');
  yield ratio('the same, with Terraform and Bicep roles', 7, [bare, code], 'node -e 0');
}

export function* builtIn(bench: Bench): Iterable<Row | string> {
  if (!bench.builtInRoles) return yield 'skipped: `npm run data` gets the built-in roles';
  const lint = lintOf(bench, [['.gitignore', '']], bench.builtInRoles);
  yield ratio('the built-in roles', 20, processTimes([BARE_NODE, lint], 21), 'node -e 0');
  yield {
    work: 'the built-in roles, memory',
    value: peakMemory(lint) / 1e6,
    unit: 'MB',
    most: 200,
  };
}

export function* largeRepository(bench: Bench): Iterable<Row> {
  const lint = lintOf(bench, [
    ...jsonRoles(bench.catalog.names, 18),
    ...codeRoles(),
    ...otherFiles(49_978),
  ]);
  const read = { args: [resolve('bench/read-candidates.cjs')], cwd: lint.cwd };
  yield ratio('50,000 files with 20 roles', 2.5, processTimes([read, lint], 15), 'reading them');
}

export function* growth(bench: Bench): Iterable<Row> {
  const { names, info } = bench.catalog;
  const one = (text: string): Files => [['role.json', text]];
  const grown: Record<string, (times: number) => Command> = {
    roles: (times) => lintOf(bench, jsonRoles(names, 1000 * times)),
    patterns: (times) => lintOf(bench, one(jsonRole('Long', patterns(names, 2400 * times)))),
    exclusions: (times) =>
      lintOf(bench, one(jsonRole('Long', ['*'], patterns(names, 2400 * times)))),
    'assignments in Bicep': (times) => lintOf(bench, bicepAssignments(400 * times)),
    'resources in Bicep': (times) => lintOf(bench, bicepResources(400 * times)),
    catalog: (times) => {
      const copies = Array.from({ length: times }, (_, copy) =>
        entriesOf(bench.catalog).map((entry) => ({
          ...entry,
          name: entry.name.replace('/', `${copy || ''}/`),
        })),
      );
      const wide = jsonRole('Wide', ['*', '*/read', ...patterns(names, 200)]);
      const files: Files = [
        ...one(wide),
        ['catalog.txt', formatCatalog(tableOf(copies.flat()), info)],
      ];
      return lintOf(bench, files, '--catalog', 'catalog.txt');
    },
  };
  for (const [what, commandFor] of Object.entries(grown)) {
    const commands = [commandFor(1), commandFor(10)];
    yield ratio(`ten times the ${what}`, 12, processTimes(commands, 5), 'the time');
    const [small, large] = commands.map(peakMemory);
    yield { work: `ten times the ${what}`, value: large / small, unit: '× the memory', most: 12 };
  }
}
