// The guards on a whole run: a few roles, the built-in ones, and many files.
import { resolve } from 'node:path';
import { type Bench, lintOf, type Row, ratio } from './bench.js';
import { codeRoles, type Files, jsonRoles, otherFiles } from './inputs.js';
import { BARE_NODE, peakMemory, processTimes } from './measure.js';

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
