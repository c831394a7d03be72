import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { discover } from '../../src/analysis/discover/discover.js';
import { distributionOf, interpolatedMedian } from '../../src/analysis/discover/distribution.js';
import { GENETICS, geneticSearch } from '../../src/analysis/discover/genetic.js';
import { effectiveSet } from '../../src/analysis/effective.js';
import { loadCatalog } from '../../src/catalog/load.js';
import { bundled, catalogOf } from '../support/lint.js';
import { regexOf } from '../support/regex.js';
import {
  COMPLETE_CATALOG,
  hasListing,
  hasShared,
  SHARED_CATALOG,
  sharedRows,
} from '../support/shared.js';

const all = (catalog) => effectiveSet(catalog, 'control', ['*']);
const run = (catalog, ids = all(catalog), genetics) => [
  ...discover(catalog, 'control', ids, genetics),
];
const every = (step, items) => items.filter((_, at) => at % step === 0);
const lower = (text) => text?.toLowerCase() ?? null;

/** The definitions, written out with nothing from src/. */
const plain = {
  distance(a, b) {
    const [left, right] = [a, b].map((name) => name.toLowerCase().split(/[./]/));
    const at = left.findIndex((part, index) => part !== right[index]);
    return at < 0 ? left.length : at;
  },
  matching(wildcard, keys) {
    const expression = regexOf(wildcard);
    return keys.filter((key) => expression.test(key));
  },
  diameter(keys) {
    const paths = keys.map((key) => key.split(/[./]/));
    if (paths.length < 2) return null;
    const at = paths[0].findIndex((part, index) => paths.some((path) => path[index] !== part));
    return at < 0 ? paths[0].length : at;
  },
  /** Furthest right first, then shortest first. */
  stretches(key) {
    const [first, slash] = [key.indexOf('.') + 4, key.lastIndexOf('/')];
    const found = slash + 1 >= first ? [[slash + 1, key.length]] : [];
    for (let start = slash - 1; start >= first; start--) {
      for (let end = start + 1; end <= slash; end++) found.push([start, end]);
    }
    return found;
  },
  best(key, keys) {
    const related = keys.filter((other) => other.startsWith(key.slice(0, key.indexOf('.') + 4)));
    let best = { wildcard: null, diameter: null };
    for (const [start, end] of plain.stretches(key)) {
      const wildcard = `${key.slice(0, start)}*${key.slice(end)}`;
      const diameter = plain.diameter(plain.matching(wildcard, related));
      if (diameter !== null && diameter < (best.diameter ?? Infinity))
        best = { wildcard, diameter };
    }
    return best;
  },
};

function expectBruteForce(catalog, ids) {
  const keys = all(catalog).map((id) => catalog.keys[id]);
  for (const { operation, wildcard, diameter } of run(catalog, ids)) {
    expect({ wildcard: lower(wildcard), diameter }).toEqual(plain.best(lower(operation), keys));
  }
}

/** The wildcard is non-obvious, has that diameter, and matches a witness at that distance. */
function expectSound(catalog, results) {
  const keys = all(catalog).map((id) => catalog.keys[id]);
  for (const { operation, wildcard, diameter, witness } of results) {
    if (wildcard === null) continue;
    const [before, after] = wildcard.split('*');
    const stretch = [before.length, operation.length - after.length];
    expect(plain.stretches(operation).map(String)).toContain(String(stretch));
    const matched = plain.matching(lower(wildcard), keys);
    expect(plain.diameter(matched)).toBe(diameter);
    expect(matched).toEqual(expect.arrayContaining(witness.map(lower)));
    expect(plain.distance(...witness)).toBe(diameter);
  }
}

// So few letters make shared starts and ends, overlaps and odd separators common.
const part = fc.string({ unit: fc.constantFrom('a', 'b', '-'), minLength: 1, maxLength: 3 });
const name = fc
  .tuple(
    fc.constantFrom('m.aaa', 'm.aaab', 'm.aaa-', 'm.aa', 'm.a', 'n.aaa', 'aaaa'),
    fc.array(fc.tuple(fc.constantFrom('/', '/', '.'), part), { maxLength: 3 }),
    fc.constantFrom('/read', '/a', '/b'),
  )
  .map((pieces) => pieces.flat(2).join(''));
const catalogs = fc
  .array(name, { minLength: 1, maxLength: 25, size: 'max' })
  .map((names) => catalogOf(names));

describe('the exact search', () => {
  test('keeps the wildcard as far right as it can, then hides as little as it can', () => {
    const catalog = catalogOf([
      'Microsoft.NetApp/pools/volumeGroups/delete',
      'Microsoft.Network/ipGroups/delete',
      'Microsoft.Network/ipGroups/read',
      'Microsoft.Web/sites/read',
    ]);
    expect(run(catalog).map(({ wildcard, diameter }) => [wildcard, diameter])).toEqual([
      ['Microsoft.Net*Groups/delete', 1],
      ['Microsoft.Net*Groups/delete', 1],
      ['Microsoft.Network/ipGroups/*', 3],
      [null, null],
    ]);
  });

  test('agrees with brute force over every stretch, on made-up catalogs', () => {
    const agrees = fc.property(catalogs, (catalog) => {
      expectBruteForce(catalog, all(catalog));
      expectSound(catalog, run(catalog));
    });
    fc.assert(agrees, { seed: 6, numRuns: 200 });
  });

  test('agrees with brute force on a sample of the bundled catalog', () => {
    expectBruteForce(bundled, every(250, all(bundled)));
  });
});

describe('the genetic search', () => {
  const sample = every(50, all(bundled));

  test('finds only real wildcards, and never beats the exact search', () => {
    const sound = (catalog, ids) => {
      const [genetic, exact] = [run(catalog, ids, GENETICS), run(catalog, ids)];
      expectSound(catalog, genetic);
      for (const [at, { diameter }] of genetic.entries()) {
        expect(diameter ?? Infinity).toBeGreaterThanOrEqual(exact[at].diameter ?? Infinity);
      }
    };
    sound(bundled, sample);
    fc.assert(
      fc.property(catalogs, (catalog) => sound(catalog, all(catalog))),
      { seed: 6, numRuns: 60 },
    );
  });

  test('is fixed by its seed, whichever other operations are searched', () => {
    const first = run(bundled, sample, GENETICS);
    expect(run(bundled, sample.slice(20), GENETICS)).toEqual(first.slice(20));
    expect(run(bundled, sample, { ...GENETICS, seed: 2 })).not.toEqual(first);
  });

  test('measures 40 individuals, then 20 children in each of 10 generations', () => {
    const tried = [];
    const measure = (stretch) => tried.push(stretch) && 2;
    geneticSearch('microsoft.compute/virtualmachines/read', measure, GENETICS);
    expect(tried).toHaveLength(40 + 10 * 20);
    for (const [at, { start, end }] of [...tried.entries()].slice(40)) {
      const isParent = (other) =>
        (other.end === end && Math.abs(other.start - start) <= GENETICS.startStep) ||
        (other.start === start && Math.abs(other.end - end) <= GENETICS.endStep);
      expect(tried.slice(0, at).some(isParent)).toBe(true);
    }
  });

  test('breeds towards the smallest diameter, then towards the right', () => {
    const measure = ({ start }) => (start <= 25 ? 1 : 2);
    const best = geneticSearch('microsoft.compute/virtualmachines/read', measure, GENETICS);
    expect(best.start).toBe(25);
  });
});

test.each([
  [{ 1: 51, 2: 49 }, 50 / 51],
  [{ 1: 25, 2: 50, 3: 25 }, 1.5],
  [{ 1: 1, 4: 3 }, 3 + 1 / 3],
  [{}, null],
])('the interpolated median of %j is %s', (distribution, median) => {
  expect(interpolatedMedian(distribution)).toBe(median);
});

describe.skipIf(!hasListing)('on the complete catalog', () => {
  const load = (file = COMPLETE_CATALOG) => loadCatalog(file, () => {});

  test.skipIf(!hasShared)('the exact search gives every expected diameter', async () => {
    const results = run(await load(SHARED_CATALOG));
    const expected = sharedRows('expected/smallest-diameters.tsv');
    expect(
      results.map(({ operation, diameter }) => `${lower(operation)} ${diameter ?? ''}`),
    ).toEqual(expected.map((row) => `${row.operation} ${row.smallest_diameter}`));
    expect(distributionOf(results)).toEqual({ 1: 12389, 2: 6375, 3: 285, 4: 9 });
  });

  test('the exact search agrees with brute force on a sample', async () => {
    const catalog = await load();
    expectBruteForce(catalog, every(900, all(catalog)));
  });

  test("the genetic search comes close to the paper's median of 0.98", async () => {
    const catalog = await load();
    const results = run(catalog, every(5, all(catalog)), GENETICS);
    expect(interpolatedMedian(distributionOf(results))).toBeCloseTo(0.98, 1);
  });
});
