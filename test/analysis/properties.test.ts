import fc from 'fast-check';
import { expect, it } from 'vitest';
import { spreadOf } from '../../src/analysis/diameter.js';
import { distance } from '../../src/analysis/distance.js';
import { effectiveSet } from '../../src/analysis/effective.js';
import { Catalog } from '../../src/catalog/catalog.js';
import { MARKS, tableOf } from '../../src/catalog/entry.js';
import { globOf } from '../../src/pattern/glob.js';
import { bundled, catalogOf } from '../support/lint.js';
import { regexOf } from '../support/regex.js';

// Few letters, so that names share much; "-" sorts before both separators.
const name = fc.stringMatching(/^[aAb./-]{1,7}$/);
const end = fc.stringMatching(/^[aBb./-]{0,3}$/);
const pattern = fc.array(end, { minLength: 1, maxLength: 3 }).map((ends) => ends.join('*'));

function scan(catalog, text, plane) {
  const regex = regexOf(text);
  const other = plane === 'data' ? 'control' : 'data';
  return [...catalog.names.keys()].filter(
    (id) => regex.test(catalog.names[id]) && catalog.markOf(id) !== other,
  );
}

function plainDistance(a, b) {
  const [left, right] = [a, b].map((text) => text.toLowerCase().split(/[./]/));
  const differs = left.findIndex((part, i) => part !== right[i]);
  return differs < 0 ? left.length : differs;
}

it('matches through the index what a regular expression matches, before and after it is warm', () => {
  const withVerb = (text) =>
    fc.tuple(text, fc.constantFrom('', '/read', '/delete')).map((parts) => parts.join(''));
  const entry = fc.record({ name: withVerb(name), plane: fc.constantFrom(...MARKS) });
  const entries = fc.array(entry, { maxLength: 300, size: 'max' });
  const property = fc.property(
    entries,
    fc.array(withVerb(pattern), { minLength: 10 }),
    (listed, patterns) => {
      const catalog = new Catalog(tableOf(listed), { source: '', date: '', complete: true });
      for (const warmUps of [0, 40]) {
        for (const text of ['*a', '*', '*/read', '*/delete']) {
          for (let i = 0; i < warmUps; i++) catalog.match(globOf(text), i % 2 ? 'data' : 'control');
        }
        for (let i = 0; i < warmUps * 500; i++) catalog.range('');
        for (const text of patterns) {
          for (const plane of ['control', 'data']) {
            expect(catalog.match(globOf(text), plane)).toEqual(scan(catalog, text, plane));
          }
        }
      }
    },
  );
  fc.assert(property, { seed: 3, numRuns: 150 });
});

it('gives the effective set that a regular expression gives, on real names', () => {
  const cut = fc
    .tuple(fc.nat(bundled.names.length - 1), fc.nat(40), fc.nat(25))
    .map(
      ([id, head, tail]) =>
        `${bundled.names[id].slice(0, head)}*${tail ? bundled.names[id].slice(-tail) : ''}`,
    );
  const property = fc.property(
    fc.array(cut, { maxLength: 4 }),
    fc.array(cut, { maxLength: 2 }),
    (grants, exclusions) => {
      const all = (texts) => new Set(texts.flatMap((text) => scan(bundled, text, 'control')));
      const excluded = all(exclusions);
      const expected = [...all(grants)].filter((id) => !excluded.has(id)).sort((a, b) => a - b);
      expect(effectiveSet(bundled, 'control', grants, exclusions).join()).toBe(expected.join());
    },
  );
  fc.assert(property, { seed: 4, numRuns: 300 });
});

it('measures the distance that splitting at dots and slashes gives', () => {
  const property = fc.property(name, name, (a, b) => distance(a, b) === plainDistance(a, b));
  fc.assert(property, { seed: 5, numRuns: 3000 });
});

it('finds the diameter that comparing all pairs finds, and a witness at it', () => {
  const names = fc
    .tuple(end, fc.array(name, { maxLength: 6 }))
    .map(([stem, rest]) => rest.map((one) => stem + one));
  const property = fc.property(names, (listed) => {
    const catalog = catalogOf(listed);
    const { diameter, witness } = spreadOf(catalog, [...catalog.names.keys()]);
    const pairs = catalog.names.flatMap((a, i) =>
      catalog.names.slice(0, i).map((b) => plainDistance(a, b)),
    );
    expect(diameter).toBe(pairs.length > 0 ? Math.min(...pairs) : null);
    expect(witness && plainDistance(...witness)).toBe(diameter);
  });
  fc.assert(property, { seed: 6, numRuns: 5000 });
});

it('finds the widest pair in the middle, where the ends differ only in a separator', () => {
  const catalog = catalogOf(['a.b/c/read', 'a.z/c/read', 'a/b/c/write']);
  expect(spreadOf(catalog, [0, 1, 2])).toEqual({
    diameter: 1,
    witness: ['a.b/c/read', 'a.z/c/read'],
  });
});
