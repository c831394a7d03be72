// `npm run bench -- [PART…] [REPOSITORY…]` measures the built dist/, as ratios within this one run.
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { DATA } from '../scripts/data-files.js';
import { formatCatalog } from '../src/catalog/format.js';
import { loadCatalog } from '../src/catalog/load.js';
import { catalogLine } from '../src/report/wording.js';
import type { Bench, Row } from './bench.js';
import { discoverRows } from './discover.js';
import { accessGrowth, roleGrowth } from './growth.js';
import { builtIn, largeRepository, startUp } from './processes.js';
import { repositoryRows } from './repositories.js';
import { synthesizeMemory } from './synthesize.js';

type Rows = Iterable<Row | string>;

const PARTS: Record<string, (bench: Bench) => Rows | Promise<Rows>> = {
  start: startUp,
  'built-in': builtIn,
  large: largeRepository,
  growth: roleGrowth,
  access: accessGrowth,
  repositories: repositoryRows,
  discover: ({ catalog }) => discoverRows(catalog),
  synthesize: async ({ cli }) => {
    const { bytes, peakBytes } = await synthesizeMemory(cli);
    const work = `synthesize from ${(bytes / 1e9).toFixed(1)} GB of log`;
    return [{ work, value: peakBytes / 1e6, unit: 'MB', most: 300 }];
  },
};

function isMet({ value, most = Infinity, least = 0 }: Row): boolean {
  return value <= most && value >= least;
}

function line(row: Row): string {
  const { work, value, unit, most, least, detail = '' } = row;
  const figure = `${value.toFixed(value < 20 ? 2 : 0)} ${unit}`;
  const guard = most === undefined ? `at least ${least}` : `at most ${most}`;
  const verdict = `${guard}: ${isMet(row) ? 'met' : 'MISSED'}`;
  return `${work.padEnd(52)} ${figure.padEnd(24)} ${verdict.padEnd(21)} ${detail}`.trimEnd();
}

const words = process.argv.slice(2);
const asked = new Set(words.map((word) => (Object.hasOwn(PARTS, word) ? word : 'repositories')));
// npm runs a script in the package's folder, and leaves the caller's in INIT_CWD.
const repositories = words
  .filter((word) => !Object.hasOwn(PARTS, word))
  .map((word) => resolve(process.env.INIT_CWD ?? '.', word));
const missing = repositories.find((path) => !existsSync(path));
if (missing) {
  console.error(`${missing} is neither a folder nor one of ${Object.keys(PARTS).join(', ')}`);
  process.exit(2);
}

const dist = resolve(process.env.OVERREACH_INSTALLATION ?? '.', 'dist');
const scratch = mkdtempSync(join(tmpdir(), 'overreach-bench-'));
const catalog = await loadCatalog(DATA?.operations, console.error);
const bench: Bench = {
  cli: join(dist, 'cli.js'),
  catalog,
  catalogFile: join(scratch, 'catalog.txt'),
  builtInRoles: DATA?.builtInRoles,
  repositories,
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
  for (const name of asked.size > 0 ? asked : Object.keys(PARTS)) {
    for (const row of await PARTS[name](bench)) {
      console.log(typeof row === 'string' ? row : line(row));
      if (typeof row !== 'string' && !isMet(row)) process.exitCode = 1;
    }
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
