// Usage: tsx scripts/catalog/measure.ts LISTING.tsv
// The listing has a header, then an operation and its plane on each line.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { entriesOf } from '../../src/catalog/entry.js';
import { parseCatalog } from '../../src/catalog/format.js';
import { numeral } from '../../src/wording/words.js';

const BUNDLED = join(import.meta.dirname, '../../catalog/operations.txt');

const [file] = process.argv.slice(2);
if (!file) {
  console.error('usage: tsx scripts/catalog/measure.ts LISTING.tsv');
  process.exit(2);
}

const rows = readFileSync(file, 'utf8').trim().split(/\r?\n/).slice(1);
const listing = new Map(rows.map((row) => row.toLowerCase().split('\t', 2) as [string, string]));
const entries = entriesOf(parseCatalog(readFileSync(BUNDLED, 'utf8'), BUNDLED));
const bundled = new Map(entries.map(({ name, plane }) => [name.toLowerCase(), plane as string]));

type Planes = Map<string, string>;
const only = (planes: Planes, plane: string): string[] =>
  [...planes.keys()].filter((name) => [plane, 'both'].includes(planes.get(name) ?? ''));
const providers = (planes: Planes): Set<string> =>
  new Set([...planes.keys()].map((name) => name.split('/')[0]));

function print(label: string, names: Iterable<string>, other: Planes | Set<string>): void {
  const all = [...names];
  const found = all.filter((name) => other.has(name)).length;
  const percent = ((100 * found) / all.length).toFixed(1);
  console.log(`${label}: ${numeral(found)} of ${numeral(all.length)} (${percent}%)`);
}

print('bundled operations that are listed', bundled.keys(), listing);
print('bundled providers that are listed', providers(bundled), providers(listing));
print('listed operations that are bundled', listing.keys(), bundled);
print('listed control-plane operations that are bundled', only(listing, 'control'), bundled);
print('listed data-plane operations that are bundled', only(listing, 'data'), bundled);
print('listed providers that are bundled', providers(listing), providers(bundled));
for (const [name, plane] of bundled) {
  const listed = listing.get(name) ?? 'unknown';
  if (plane !== listed && plane !== 'unknown' && listed !== 'unknown')
    console.log(`listed as ${listed}: ${name}`);
}
