import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import sensitive from '../../rules/sensitive.json' with { type: 'json' };
import { type Entry, type Plane, tableOf } from '../../src/catalog/entry.js';
import { formatCatalog } from '../../src/catalog/format.js';
import { callsOfPackage } from './calls.js';
import { DATA_OPERATIONS } from './data-operations.js';
import { inBestCase, operationOf, registrationOf } from './operations.js';

const HERE = import.meta.dirname;
const OUTPUT = join(HERE, '../../catalog/operations.txt');

/** SDK calls that Azure authorizes as data operations, too or only. No URL shows that. */
const OF_EITHER_PLANE = [
  /^Microsoft\.AppConfiguration\/configurationStores\/keyValues\/\w+$/i,
  /^Microsoft\.AVS\/privateClouds\/(listAdminCredentials|rotate\w+Password)\/action$/i,
  /^Microsoft\.Devices\/iotHubs\/jobs\/read$/i,
  /^Microsoft\.KeyVault\/vaults\/keys\/read$/i,
];

function entryOfCall(name: string): Entry {
  return { name, plane: OF_EITHER_PLANE.some((it) => it.test(name)) ? 'unknown' : 'control' };
}

function operationsOfPackage(name: string): string[] {
  const calls = callsOfPackage(join(HERE, 'node_modules', name));
  // A new style of SDK must not shrink the catalog unnoticed.
  if (calls.length === 0) throw new Error(`${name}: no calls found; see scripts/catalog/calls.ts`);
  return calls.flatMap((call) => operationOf(call) ?? []);
}

const manifest = JSON.parse(readFileSync(join(HERE, 'package.json'), 'utf8'));
const packages = Object.keys(manifest.dependencies);
const called = packages.flatMap(operationsOfPackage);
const inPlane =
  (plane: Plane) =>
  (name: string): Entry => ({ name, plane });
const entries = [
  ...sensitive.classes.flatMap(({ control }) => control).map(inPlane('control')),
  ...sensitive.classes.flatMap(({ data }) => data).map(inPlane('data')),
  ...DATA_OPERATIONS.map(inPlane('data')),
  ...[...called, ...called.map(registrationOf)].map(entryOfCall),
];
const names = inBestCase(entries.map(({ name }) => name));
const table = tableOf(entries.map(({ plane }, i) => ({ name: names[i], plane })));

const date = new Date().toISOString().slice(0, 10);
writeFileSync(OUTPUT, formatCatalog(table, { source: 'bundled', date, complete: false }));
console.log(`${table.names.length} operations from ${packages.length} packages`);
