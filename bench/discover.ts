// The two searches of `discover`, beside the paper's way of measuring a wildcard.
import { discover } from '../src/analysis/discover/discover.js';
import { GENETICS, geneticSearch, type Measure } from '../src/analysis/discover/genetic.js';
import { wildcardOf } from '../src/analysis/discover/stretch.js';
import { effectiveSet } from '../src/analysis/effective.js';
import type { Catalog } from '../src/catalog/catalog.js';
import { counted, numeral } from '../src/wording/words.js';

const SAMPLE = 24;

/** Lines to print. The paper's method runs on an even sample, and is scaled up to the catalog. */
export function discoverRows(catalog: Catalog): string[] {
  const ids = effectiveSet(catalog, 'control', ['*']);
  const [exact] = timed(() => [...discover(catalog, 'control', ids)]);
  const [genetic, found] = timed(() => [...discover(catalog, 'control', ids, GENETICS)]);

  const keys = ids.map((id) => catalog.keys[id]);
  const size = Math.min(SAMPLE, keys.length);
  const sample = Array.from({ length: size }, (_, at) =>
    Math.floor(((at + 0.5) * keys.length) / size),
  );
  const [sampled] = timed(() => {
    for (const at of sample) {
      const stretch = geneticSearch(keys[at], scanning(keys, keys[at]), GENETICS);
      // The same seed takes the same path, unless the two ways of measuring disagree.
      if ((stretch && wildcardOf(keys[at], stretch)) !== found[at].wildcard?.toLowerCase()) {
        throw new Error(`the paper's method finds another wildcard for ${keys[at]}`);
      }
    }
  });
  const paper = (sampled * keys.length) / size;

  const row = (label: string, seconds: number): string =>
    `  ${label.padEnd(46)}${seconds.toFixed(2).padStart(9)} s` +
    `${numeral(Math.round(seconds / exact)).padStart(8)}x`;
  return [
    `discover, ${counted(keys.length, 'operation')}, CPU time and its ratio to the exact search`,
    row('exact', exact),
    row('genetic', genetic),
    row(`genetic, the paper's method (scaled from ${size})`, paper),
  ];
}

/** A regular expression over every name, then all pairs. Each wildcard is measured once. */
function scanning(keys: string[], key: string): Measure {
  const known = new Map<string, number | undefined>();
  return (stretch) => {
    const wildcard = wildcardOf(key, stretch);
    if (!known.has(wildcard)) {
      const expression = new RegExp(`^${wildcard.replace(/[^\w*]/g, '\\$&').replace('*', '.*')}$`);
      known.set(wildcard, allPairs(keys.filter((name) => expression.test(name))));
    }
    return known.get(wildcard);
  };
}

function allPairs(names: string[]): number | undefined {
  const paths = names.map((name) => name.split(/[./]/));
  let least: number | undefined;
  for (let i = 0; i < paths.length; i++) {
    for (let j = 0; j < i; j++) {
      let shared = 0;
      while (shared < paths[i].length && paths[i][shared] === paths[j][shared]) shared++;
      least = Math.min(least ?? shared, shared);
    }
  }
  return least;
}

function timed<Result>(work: () => Result): [number, Result] {
  const before = process.cpuUsage();
  const result = work();
  const { user, system } = process.cpuUsage(before);
  return [(user + system) / 1e6, result];
}
