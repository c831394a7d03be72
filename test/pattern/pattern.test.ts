import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { coverageOf } from '../../src/pattern/coverage.js';
import { covers, globOf, matches, overlaps, sharedBy } from '../../src/pattern/glob.js';
import { parsePattern } from '../../src/pattern/parse.js';
import { faultsOf } from '../../src/pattern/preprocess.js';
import { tokenize } from '../../src/pattern/tokenize.js';

describe('the tokenizer and parser', () => {
  it('gives each token its offset', () => {
    expect(tokenize('A.b*c/{x}:$').map(({ type, offset }) => `${type}@${offset}`)).toEqual([
      'TEXT@0',
      'WILDCARD@3',
      'TEXT@4',
      'SLASH@5',
      'TEXT@6',
    ]);
  });

  it('builds every kind of segment', () => {
    const { segments, wildcards } = parsePattern('a/*/b*/*c/d*e');
    expect(segments.map(({ text, offset }) => [text, offset])).toEqual([
      ['a', 0],
      ['*', 2],
      ['b*', 4],
      ['*c', 7],
      ['d*e', 10],
    ]);
    expect(wildcards).toBe(4);
  });

  it('loses no character of any text', () => {
    const whole = (text) =>
      tokenize(text)
        .map((token) => token.text)
        .join('') === text;
    fc.assert(fc.property(fc.string({ unit: 'binary' }), whole), { seed: 1 });
  });
});

describe('preprocessing', () => {
  it.each([
    ['Microsoft.Compute/disks/READ', []],
    ['*', []],
    ['Microsoft.X/text:analyze/{name}/$value/action', []],
    ['', ['empty']],
    ['  ', ['empty', 'whiteSpace']],
    ['A.b/*/c/*', ['oneWildcard']],
    ['A.b/c d/read', ['character']],
    [' A.b/c/read\n', ['whiteSpace']],
    ['A.b/c/', ['separators']],
    ['A.b//c/read', ['separators']],
    ['A..b/c/read', ['separators']],
    ['Microsoft.Stor*', ['lastWildcard']],
    ['A.b/c/start', ['verb']],
  ])('finds in %j: %j', (pattern, checks) => {
    expect(faultsOf(pattern).map(({ check }) => check)).toEqual(checks);
  });

  it.each([
    ['Micr\u043esoft.Web/*', 'U+043E'],
    ['Microsoft.Web/\u200b*', 'invisible character (U+200B)'],
    ['Microsoft.Web/*\u00a0', 'U+00A0'],
    ['Microsoft.Web/sites,/read', '","'],
  ])('names the illegal character in %j', (pattern, name) => {
    expect(faultsOf(pattern)[0].message).toContain(name);
  });
});

describe('matching', () => {
  it.each([
    ['a/*', 'a/b/c', true],
    ['a*/read', 'a/read', true],
    ['a/*/read', 'a/read', true],
    ['a/*/b/read', 'a/b/read', true],
    ['a/b/*/b/read', 'a/b/read', false],
    ['a/b*/read', 'a/read', false],
    ['a/*b/read', 'a/read', false],
    ['*/read', 'read', false],
    ['a/*/b/*/read', 'a/b/read', true],
    ['ab*ba', 'aba', false],
    ['a*b*c', 'a/b/c', true],
    ['a*c*c', 'a/c', false],
  ])('%s against %s is %s', (pattern, name, expected) => {
    expect(matches(globOf(pattern), name)).toBe(expected);
  });

  it('covers, overlaps and shares as trying every short name shows', () => {
    const longer = (all) => ['', ...all.flatMap((name) => [...'ax/'].map((c) => name + c))];
    const names = Array.from({ length: 7 }).reduce(longer, ['']);
    const end = fc.stringMatching(/^[a/]{0,3}$/);
    const glob = fc.tuple(end, fc.constantFrom('*', '*', ''), end).map((p) => globOf(p.join('')));
    const property = fc.property(glob, glob, (a, b) => {
      const inner = names.filter((name) => matches(b, name));
      const both = inner.filter((name) => matches(a, name));
      expect([covers(a, b), overlaps(a, b)]).toEqual([
        both.length === inner.length,
        both.length > 0,
      ]);
      const shared = sharedBy(a, b);
      expect(both.filter((name) => !shared.some((one) => matches(one, name)))).toEqual([]);
    });
    fc.assert(property, { seed: 7, numRuns: 400 });
  });

  it('finds a covering wildcard exactly where a pairwise search does', () => {
    const end = fc.stringMatching(/^[ab/]{0,3}$/);
    const glob = fc
      .tuple(end, fc.constantFrom('*', '*', ''), end)
      .map((parts) => globOf(parts.join('')));
    const property = fc.property(fc.array(glob), glob, fc.boolean(), (few, inner, long) => {
      // A long list is indexed.
      const globs = few.concat(Array.from({ length: long ? 100 : 0 }, (_, i) => globOf(`c${i}*`)));
      const found = coverageOf(globs.map((one) => ({ glob: one })))(inner);
      const expected = globs.some((outer) => outer.key !== inner.key && covers(outer, inner));
      expect(found !== undefined).toBe(expected);
    });
    fc.assert(property, { seed: 2, numRuns: 1000 });
  });
});
