import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { withProgress } from '../../src/cli/progress.js';
import { discoveryCsv } from '../../src/output/discovery.js';
import { overreach } from '../support/cli.js';
import { folder } from '../support/folder.js';

const LISTING = `operation\tplane
Microsoft.KeyVault/vaults/keys/read\tdata
Microsoft.KeyVault/vaults/secrets/read\tdata
Microsoft.NetApp/volumeGroups/delete\tcontrol
Microsoft.Network/ipGroups/delete\tcontrol
Microsoft.Network/ipGroups/read\tcontrol
Microsoft.Web/sites/read\tcontrol
`;

function discover(args) {
  const cwd = folder({ 'ops.tsv': LISTING });
  return overreach(['discover', '--catalog', 'ops.tsv', ...args], { cwd });
}

test('one operation gets its wildcard, diameter and witness', () => {
  const { status, stdout } = discover(['microsoft.network/ipgroups/delete']);
  expect(status).toBe(0);
  expect(stdout).toBe(`Microsoft.Network/ipGroups/delete
  wildcard  Microsoft.Net*Groups/delete
  diameter  1, crosses resource providers
  reaches   Microsoft.NetApp/volumeGroups/delete

Exact search of the control plane. Catalog: ops.tsv, date unknown, 6 operations.
`);
});

test('a whole plane ends with the distribution and the median', () => {
  expect(discover([]).stdout).toContain(`diameter  operations   share
       1           2   50.0%  crosses resource providers
       3           1   25.0%  stays within a resource type
    none           1   25.0%  no second operation matched

4 operations, interpolated median 0.75.
`);
});

test('JSON holds results, distribution and median, and the catalog is named beside it', () => {
  const { stdout, stderr } = discover(['--data', '--format', 'json']);
  const [keys, secrets] = ['keys', 'secrets'].map(
    (type) => `Microsoft.KeyVault/vaults/${type}/read`,
  );
  const wildcard = 'Microsoft.KeyVault/vaults/*s/read';
  expect(JSON.parse(stdout)).toEqual({
    results: [
      { operation: keys, wildcard, diameter: 3, witness: [keys, secrets] },
      { operation: secrets, wildcard, diameter: 3, witness: [secrets, keys] },
    ],
    distribution: { 3: 2 },
    median: 2.5,
  });
  expect(stderr).toContain('Exact search of the data plane. Catalog: ops.tsv');
});

test('CSV has the published columns, and a pattern picks the operations', () => {
  expect(
    discover(['*/read', '--format', 'csv']).stdout,
  ).toBe(`wildcard;diameter;left_pair;right_pair
Microsoft.Network/ipGroups/*;3;Microsoft.Network/ipGroups/read;Microsoft.Network/ipGroups/delete
;;Microsoft.Web/sites/read;
`);
});

test('a name stays text in a spreadsheet', () => {
  const witness = ['=A.bcd/x;"y/read', '@A.bcd/z\n/read'];
  const results = [{ operation: witness[0], wildcard: '=A.bcd/*/read', diameter: 2, witness }];
  const rows = parse(discoveryCsv({ results }), { delimiter: ';' });
  expect(rows[1]).toEqual(["'=A.bcd/*/read", '2', `'${witness[0]}`, "'@A.bcd/z<U+000A>/read"]);
});

test('the chart draws bars in proportion, and escapes the name of the catalog', () => {
  const cwd = folder({ 'a&b.tsv': LISTING });
  overreach(['discover', '--catalog', 'a&b.tsv', '-f', 'svg', '-o', 'chart.svg'], { cwd });
  const chart = readFileSync(join(cwd, 'chart.svg'), 'utf8');
  const widths = [...chart.matchAll(/class="bar .*? width="(\d+)"/g)].map((match) => +match[1]);
  expect(widths.map((width) => width / widths[0])).toEqual([1, 0.5, 0.5]);
  expect(chart).toContain('2 (50.0%)');
  expect(chart).toContain('Catalog: a&#38;b.tsv');
});

test('the genetic search takes its parameters from flags, and names them', () => {
  const genetic = (...flags) =>
    overreach(['discover', 'Microsoft.Compute/*', '--method', 'genetic', ...flags]).stdout;
  const results = (text) => text.split('Genetic search')[0];
  const flags = ['--population', '6', '--survivors', '34', '--start-step', '9', '--end-step', '2'];
  const small = genetic(...flags);
  expect(small).toContain('seed 1, population 6, generations 10, survivors 34%, steps 9 and 2');
  expect(genetic(...flags)).toBe(small);
  expect(results(genetic(...flags, '--seed', '2'))).not.toBe(results(small));
  expect(results(genetic(...flags, '--generations', '0'))).not.toBe(results(small));
});

test('a genetic flag without that method is pointed out', () => {
  expect(discover(['--seed', '3']).stderr).toContain(
    '--seed has no effect without --method genetic',
  );
});

test('a partial catalog takes a name that it lacks, and says what its figures mean', () => {
  const { stdout } = overreach(['discover', 'Microsoft.Network/madeUpGroups/delete']);
  expect(stdout).toContain('diameter  1');
  expect(stdout).toContain('The catalog is partial');
});

test.each([
  [['Microsoft.Web/site/read'], 'did you mean "Microsoft.Web/sites/read"?'],
  [['Microsoft.KeyVault/vaults/keys/read'], 'is in the data plane: add --data'],
  [['Microsoft.Web/sites/read', '--data'], 'is in the control plane: drop --data'],
  [['*/*'], 'has 2 wildcards'],
  [['--population', '0'], 'It must be from 1 to 100,000'],
  [['--seed', 'x'], 'It must be a whole number'],
])('discover %j is refused', (args, cause) => {
  const { status, stdout, stderr } = discover(args);
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toContain(cause);
});

describe('progress', () => {
  afterEach(() => {
    vi.useRealTimers();
    vi.unstubAllGlobals();
  });

  function shown(isTTY, millisecondsEach) {
    const written = [];
    vi.useFakeTimers();
    const stderr = { isTTY, write: (text) => written.push(text) };
    vi.stubGlobal('process', { ...process, env: {}, stderr });
    for (const _ of withProgress([1, 2, 3], 3, 'done')) vi.advanceTimersByTime(millisecondsEach);
    return written.map((text) => text.replace('\r\x1b[K', ''));
  }

  test('appears on a terminal once a run is long, and is wiped at the end', () => {
    expect(shown(true, 600)).toEqual(['2 of 3 done', '3 of 3 done', '']);
  });

  test('stays out of a short run, and out of a log', () => {
    expect([shown(true, 10), shown(false, 600)]).toEqual([[], []]);
  });
});
