import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { effectiveSet } from '../../src/analysis/effective.js';
import { minimize } from '../../src/analysis/minimize.js';
import { globOf } from '../../src/pattern/glob.js';
import { CATALOG, catalogOf } from '../lint/fix/world.js';

const BOUNDS = { diameter: 2, readsDiameter: 2, sensitive: true };
const ids = (...patterns) => effectiveSet(CATALOG, 'control', patterns);
const shortest = (needed, more = {}, bounds = BOUNDS) =>
  minimize(CATALOG, { plane: 'control', needed, ...more }, bounds).patterns;

describe('minimize', () => {
  it('may match what is excluded', () => {
    const excluded = ids('Microsoft.Network/vnets/delete');
    const needed = ids('Microsoft.Network/vnets/*').filter((id) => id !== excluded[0]);
    expect(shortest(needed, { excluded })).toEqual(['Microsoft.Network/vnets/*']);
    expect(shortest(needed)).toHaveLength(4);
  });

  it('writes no wildcard that reaches beyond the one it replaces', () => {
    const needed = ids('Microsoft.Network/vnets/p*s/read');
    expect(shortest(needed)).toEqual(['Microsoft.Network/vnets/peers/*/read']);
    const within = globOf('Microsoft.Network/vnets/p*s/read');
    expect(shortest(needed, { within })).toEqual(needed.map((id) => CATALOG.names[id]));
  });

  it('hides no escalation in a wildcard, and no secret if so asked', () => {
    expect(shortest(ids('Microsoft.Authorization/roleAssignments/*'))).toHaveLength(3);
    const storage = ids('Microsoft.Storage/*');
    expect(shortest(storage)).toEqual(['Microsoft.Storage/storageAccounts/*']);
    expect(shortest(storage, {}, { ...BOUNDS, sensitive: false })).toHaveLength(4);
  });

  it('is as short as the best list that an exhaustive search finds', () => {
    const paths = ['t', 't/a', 't/a/x', 't/b', 't/b/x'].map((path) => `A.B/${path}`);
    const names = paths.flatMap((path) => [`${path}/read`, `${path}/write`]);
    const catalog = catalogOf(names.map((name) => ({ name, plane: 'control' })));
    const wildcards = paths.flatMap((path) => ['', '/read', '/write'].map((v) => `${path}/*${v}`));
    const mask = (patterns) =>
      effectiveSet(catalog, 'control', patterns).reduce((sum, id) => sum | (1 << id), 0);
    const masks = [...names, ...wildcards].map((pattern) => mask([pattern]));
    const property = fc.property(fc.subarray(names), (missing) => {
      const wanted = names.filter((name) => !missing.slice(0, 3).includes(name));
      const goal = mask(wanted);
      const usable = masks.filter((one) => (one & ~goal) === 0);
      let fewest = 0;
      for (let reached = new Set([0]); !reached.has(goal); fewest++) {
        reached = new Set([...reached].flatMap((sum) => usable.map((one) => sum | one)));
      }
      const needed = effectiveSet(catalog, 'control', wanted);
      const { patterns } = minimize(catalog, { plane: 'control', needed }, BOUNDS);
      expect([mask(patterns), patterns.length]).toEqual([goal, fewest]);
    });
    fc.assert(property, { seed: 4, numRuns: 200 });
  });
});
