// `npm run bench [PART…]` measures the built dist/, as ratios within this one run.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { DATA } from '../scripts/data-files.js';
import { formatCatalog } from '../src/catalog/format.js';
import { loadCatalog } from '../src/catalog/load.js';
import { catalogLine } from '../src/report/wording.js';
import type { Bench, Row } from './bench.js';
import { discoverRows } from './discover.js';
import { builtIn, growth, largeRepository, startUp } from './processes.js';
import { synthesizeMemory } from './synthesize.js';

type Rows = Iterable<Row | string>;

const PARTS: Record<string, (bench: Bench) => Rows | Promise<Rows>> = {
  start: startUp,
  'built-in': builtIn,
  large: largeRepository,
  growth,
  discover: ({ catalog }) => discoverRows(catalog),
  synthesize: async ({ cli }) => {
    const { bytes, peakBytes } = await synthesizeMemory(cli);
    const work = `synthesize from ${(bytes / 1e9).toFixed(1)} GB of log`;
    return [{ work, value: peakBytes / 1e6, unit: 'MB', most: 300 }];
  },
};

function line({ work, value, unit, most, detail }: Row): string {
  const verdict = value <= most ? 'met' : 'MISSED';
  const figure = `${value.toFixed(value < 20 ? 2 : 0)} ${unit}`;
  return `${work.padEnd(44)}${figure.padEnd(26)}${`at most ${most}: ${verdict}`.padEnd(22)}${detail ?? ''}`;
}

const asked = process.argv.slice(2);
const unknown = asked.find((name) => !Object.hasOwn(PARTS, name));
if (unknown) throw new Error(`no part "${unknown}"; there are ${Object.keys(PARTS).join(', ')}`);

const dist = resolve(process.env.OVERREACH_INSTALLATION ?? '.', 'dist');
const scratch = mkdtempSync(join(tmpdir(), 'overreach-bench-'));
const catalog = await loadCatalog(DATA?.operations, console.error);
const bench: Bench = {
  cli: join(dist, 'cli.js'),
  catalog,
  catalogFile: join(scratch, 'catalog.txt'),
  builtInRoles: DATA?.builtInRoles,
  scratch,
};
try {
  writeFileSync(bench.catalogFile, formatCatalog(catalog, catalog.info));
  console.log(
    `Node ${process.version}, ${cpus().length} × ${cpus()[0].model}. ${catalogLine(catalog)}\n`,
  );
  if (process.env.NODE_EXTRA_CA_CERTS) {
    console.log('NODE_EXTRA_CA_CERTS slows the start of Node itself, which flatters the ratios.\n');
  }
  for (const name of asked.length > 0 ? asked : Object.keys(PARTS)) {
    for (const row of await PARTS[name](bench)) {
      console.log(typeof row === 'string' ? row : line(row));
      if (typeof row !== 'string' && !(row.value <= row.most)) process.exitCode = 1;
    }
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
