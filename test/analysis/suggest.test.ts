import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { bestCovers } from '../../src/analysis/cover.js';
import { suggest } from '../../src/analysis/suggest.js';
import { CONTRIBUTOR } from '../../src/built-in/core-roles.js';
import { exported } from '../catalog/shapes.js';
import { overreach } from '../support/cli.js';
import { folder, role } from '../support/folder.js';
import { catalogOf, complete, lintFiles } from '../support/lint.js';
import { BUILT_IN_ROLES, COMPLETE_CATALOG, hasListing } from '../support/shared.js';

it('finds the covers that trying every combination does', () => {
  const set = (min, max, maxLength) =>
    fc.uniqueArray(fc.integer({ min, max }), { maxLength }).map((ids) => ids.sort((a, b) => a - b));
  const offer = fc
    .record({ covered: set(0, 3, 3), excess: set(10, 19, 6) })
    .map((own) => ({ ...own, grave: own.excess.filter((id) => id < 13) }));
  const size = (offers, key) => new Set(offers.flatMap((own) => own[key])).size;
  const costOf = (offers) =>
    size(offers, 'grave') * 1000 + size(offers, 'excess') * 10 + offers.length;
  const covers = (offers) => size(offers, 'covered') === 4;

  const offers = fc.array(offer, { minLength: 3, maxLength: 9 });
  const property = fc.property(offers, fc.integer({ min: 1, max: 6 }), (all, count) => {
    const expected = Array.from({ length: 2 ** all.length }, (_, bits) =>
      all.filter((_, at) => bits & (1 << at)),
    )
      .filter((own) => own.length <= 3 && covers(own))
      .filter((own) => !own.some((_, at) => covers(own.toSpliced(at, 1))))
      .map(costOf)
      .sort((a, b) => a - b);
    const found = bestCovers([0, 1, 2, 3], all, { most: 3, count });
    expect(found.map(({ choices }) => costOf(choices))).toEqual(expected.slice(0, count));
  });
  fc.assert(property, { seed: 15, numRuns: 400 });
});

const builtIn = (name, block, index = 0) => ({
  id: `00000000-0000-0000-0000-00000000000${index}`,
  name,
  blocks: [{ actions: [], notActions: [], dataActions: [], notDataActions: [], ...block }],
});
const KEYS = 'Microsoft.Storage/storageAccounts/listKeys/action';
const [A, B, C, D] = ['a', 'b', 'c', 'd'].map((type) => `Contoso.Shop/${type}/read`);

describe('the ranking', () => {
  const catalog = catalogOf([A, B, C, D, KEYS]);
  const rank = (blocks, control, count = 5) => {
    const roles = Object.entries(blocks).map(([name, block]) => builtIn(name, block));
    const { suggestions, uncovered } = suggest(catalog, roles, { control, data: [] }, count);
    return [...suggestions.map((own) => own.roles.map(({ name }) => name).join('+')), ...uncovered];
  };

  it('puts much excess before any that is sensitive', () => {
    const roles = { Keys: { actions: [A, KEYS] }, Wide: { actions: ['*/read'] } };
    expect(rank(roles, [A])).toEqual(['Wide', 'Keys']);
    expect(rank(roles, [A, KEYS.toUpperCase()])).toEqual(['Keys']);
  });

  it('joins roles, and always shows the best single one', () => {
    const roles = { A: { actions: [A] }, BC: { actions: [B, C] }, All: { actions: ['*'] } };
    expect(rank(roles, [A, B, C], 1)).toEqual(['BC+A', 'All']);
  });

  it('joins no more than three', () => {
    const roles = Object.fromEntries([A, B, C, D].map((name) => [name, { actions: [name] }]));
    expect([rank(roles, [A, B, C]).length, rank(roles, [A, B, C, D])]).toEqual([1, []]);
  });

  it.each([
    ['an exclusion', { actions: ['*'], notActions: [A] }],
    ['the other plane', { dataActions: ['*'] }],
    [
      'a condition',
      { actions: [A], condition: `!(ActionMatches{'${A}'}) OR @Resource[x] StringEquals 'y'` },
    ],
    ['a condition that cannot be read', { actions: [A], condition: 'TODO' }],
  ])('relies on nothing that is held back by %s', (_, block) => {
    expect(rank({ Held: block }, [A])).toEqual([A]);
  });

  it('relies on what a condition does not guard', () => {
    const condition = `!(ActionMatches{'${B}'}) OR @Resource[x] StringEquals 'y'`;
    expect(rank({ Held: { actions: [A, B], condition } }, [A])).toEqual(['Held']);
  });

  it('leaves out deprecated roles', () => {
    expect(rank({ '[Deprecated] Old': { actions: [A] } }, [A])).toEqual([A]);
  });
});

describe('the command line', () => {
  const run = (...args) => {
    const cwd = folder({
      'catalog.tsv': `operation\tplane\n${A}\tcontrol\n${B}\tcontrol\n${C}\tdata\n`,
      'built-in.json': [
        exported(builtIn('Shopper', { actions: [A] }, 1)),
        exported(builtIn('Packer', { dataActions: [C] }, 2)),
      ],
      'role.json': role([A], { DataActions: ['Contoso.Shop/*'] }),
      'used.txt': A,
    });
    const data = ['--catalog', 'catalog.tsv', '--built-in-roles', 'built-in.json'];
    return overreach([...args, ...data], { cwd });
  };

  it('covers operations of both planes', () => {
    const { status, stdout, stderr } = run('suggest', `${A},${C}`, '--top', '1');
    expect([status, stdout]).toEqual([0, expect.stringContaining('1. Packer + Shopper\n')]);
    expect(stderr).toContain('only 7 built-in roles were compared');
  });

  it('covers a role file', () => {
    const [result] = JSON.parse(run('suggest', 'role.json', '-f', 'json').stdout).results;
    expect(result).toMatchObject({ role: { name: 'Example', line: 1 }, operations: 2 });
    expect(result.suggestions.map(({ excess }) => excess).slice(0, 2)).toEqual([0, 1]);
  });

  it.each([
    ['Contoso.Shop/a/raed', `did you mean ${A}?`],
    ['missing.tf', 'cannot read missing.tf'],
  ])('refuses %s', (word, cause) => {
    expect(run('suggest', word)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(cause),
    });
  });

  it('names the best one after synthesizing', () => {
    expect(run('synthesize', 'used.txt').stderr).toContain('the nearest built-in role is Shopper');
  });

  it.skipIf(!hasListing)("finds the usual roles among Azure's", () => {
    const data = ['--catalog', COMPLETE_CATALOG, '--built-in-roles', BUILT_IN_ROLES];
    const pull = 'Microsoft.ContainerRegistry/registries/pull/read';
    const secret = 'Microsoft.KeyVault/vaults/secrets/getSecret/action';
    const { stdout } = overreach(['suggest', pull, secret, ...data]);
    expect(stdout).toContain('1. Key Vault Secrets User + AcrPull\n');
  });
});

describe('a finding on *', () => {
  const { notActions } = CONTRIBUTOR.blocks[0];
  const ELEVATE = 'Microsoft.Authorization/elevateAccess/action';
  const DELETE = 'Microsoft.Compute/disks/delete';
  const said = async (more, catalog = complete) => {
    const { findings } = await lintFiles({ 'role.json': role(['*'], more) }, { catalog });
    const { details } = findings.find(({ pattern }) => pattern === '*');
    const from = details.findIndex((line) => line.includes('the role is'));
    return from < 0 ? [] : details.slice(from);
  };

  it.each([
    [{}, ['the role is Owner']],
    [{ NotActions: notActions }, ['the role is Contributor']],
    [{ DataActions: ['*'] }, ['the role is Owner, with data actions']],
    [
      { NotActions: [...notActions.filter((name) => name !== ELEVATE), DELETE] },
      ['the role is Contributor, plus this one, less this one:', `  + ${ELEVATE}`, `  - ${DELETE}`],
    ],
    [
      { Actions: undefined, Permissions: [{ actions: ['*'], notActions }, { actions: [ELEVATE] }] },
      ['the role is Contributor, plus this one:', `  + ${ELEVATE}`],
    ],
    [{ NotActions: ['Microsoft.Network/*'] }, []],
  ])('says how near the role is to a built-in one (%#)', async (more, lines) => {
    expect(await said(more)).toEqual(lines);
  });

  it('claims no more than a partial catalog shows', async () => {
    expect(await said({ NotActions: notActions.slice(0, -1) }, 'bundled')).toEqual([
      'as far as the partial catalog shows, the role is Contributor, plus this one:',
      `  + ${notActions.at(-1)}`,
    ]);
  });
});
