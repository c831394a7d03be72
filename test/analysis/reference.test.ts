import { describe, expect, it } from 'vitest';
import { diameter, distance, expand, lint, loadCatalog } from '../../src/index.js';
import { parsePattern } from '../../src/pattern/parse.js';
import { folder, role } from '../support/folder.js';
import {
  BUILT_IN_ROLES,
  COMPLETE_CATALOG,
  hasListing,
  hasShared,
  listedOperations,
  listedRoles,
  SHARED_CATALOG,
  sharedRows,
} from '../support/shared.js';

it("reproduces the paper's two distances", () => {
  const api = 'Microsoft.ApiCenter';
  const bot = 'Microsoft.BotService/botServices/channels/providers/Microsoft.Insights';
  expect(
    distance(
      `${api}/services/workspaces/analyzerConfig/analysisExecutions/read`,
      `${api}/deletedServices/delete`,
    ),
  ).toBe(2);
  expect(distance(`${bot}/diagnosticSettings/read`, `${bot}/logDefinitions/read`)).toBe(7);
});

describe.skipIf(!hasListing)("against Azure's listing", () => {
  const wildcards = () =>
    ['published', 'built-in'].flatMap((kind) => sharedRows(`expected/${kind}-wildcards.tsv`));
  const alone = (pattern, plane) =>
    role([], {
      Name: `${plane} ${pattern}`,
      [plane === 'data' ? 'DataActions' : 'Actions']: [pattern],
    });
  const lintRoles = (roles) => lint({ cwd: folder({ 'roles.json': roles }), catalog: 'bundled' });

  it('parses every name', () => {
    const names = listedOperations().map(({ operation }) => operation);
    expect(names.length).toBeGreaterThan(20_000);
    expect(names.filter((name) => parsePattern(name).illegal)).toEqual([]);
  });

  it.skipIf(!hasShared)('reproduces every published and built-in wildcard', async () => {
    const catalog = await loadCatalog(SHARED_CATALOG);
    for (const row of wildcards()) {
      const found = expand(row.pattern, { catalog, data: row.plane === 'data' });
      const measured = [found.operations.length, found.providers.length, found.diameter ?? ''];
      expect(measured.join(), row.pattern).toBe(
        [row.operations, row.providers, row.diameter].join(),
      );
      expect(diameter(found.witness ?? []).diameter).toBe(found.diameter);
    }
  });

  it("reproduces the paper's Microsoft.AAD example", async () => {
    const not = ['Microsoft.AAD/*/read', 'Microsoft.AAD/*/delete'];
    const catalog = await loadCatalog(COMPLETE_CATALOG);
    expect(expand('Microsoft.AAD/*', { catalog, not }).operations).toHaveLength(5);
  });

  it.skipIf(!hasShared)(
    'fails every wildcard of diameter 1 or 0 on the bundled catalog too',
    async () => {
      const wide = wildcards().filter((row) => ['0', '1'].includes(row.diameter));
      const { findings } = await lintRoles(wide.map(({ pattern, plane }) => alone(pattern, plane)));
      expect(wide.length).toBeGreaterThan(15);
      expect(findings.map(({ severity, rule, pattern }) => [severity, rule, pattern])).toEqual(
        wide.map(({ pattern }) => ['error', 'wildcard-overreach', pattern]),
      );
    },
  );

  it('finds no fault with any real operation on the bundled catalog', async () => {
    const roles = listedOperations().flatMap(({ operation, plane }) =>
      (plane === 'both' ? ['control', 'data'] : [plane]).map((one) => alone(operation, one)),
    );
    const { findings } = await lintRoles(roles);
    const faults = findings.filter(({ rule }) => rule !== 'privilege-escalation');
    expect(faults.map(({ rule, pattern }) => `${rule} ${pattern}`)).toEqual([]);
  });

  it.each([
    ['complete', COMPLETE_CATALOG],
    ['bundled', 'bundled'],
  ])(
    'finds no error of its own making in the built-in roles, on the %s catalog',
    async (_, catalog) => {
      const { findings, summary } = await lint({ paths: [BUILT_IN_ROLES], catalog });
      const errors = findings.filter(
        ({ severity, rule }) => severity === 'error' && rule !== 'privilege-escalation',
      );
      expect(summary.roles).toBe(listedRoles().length);
      expect(new Set(errors.map(({ rule, pattern }) => `${rule} ${pattern}`))).toEqual(
        new Set(['wildcard-overreach *', 'wildcard-overreach */read']),
      );
    },
  );
});
