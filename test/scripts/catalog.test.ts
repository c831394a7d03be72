import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import sensitive from '../../rules/sensitive.json' with { type: 'json' };
import { callsIn, callsOfPackage } from '../../scripts/catalog/calls.js';
import { DATA_OPERATIONS } from '../../scripts/catalog/data-operations.js';
import { inBestCase, operationOf, registrationOf } from '../../scripts/catalog/operations.js';
import { entriesOf } from '../../src/catalog/entry.js';
import { formatCatalog, parseCatalog } from '../../src/catalog/format.js';
import { folder } from '../support/folder.js';
import { hasListing, listedOperations } from '../support/shared.js';

const GROUP = '/subscriptions/{id}/resourceGroups/{group}';
const HIVES = `${GROUP}/providers/Contoso.Bees/hives`;

describe('the operation of a call', () => {
  it.each([
    ['GET', HIVES, 'Contoso.Bees/hives/read'],
    ['GET', `${HIVES}/{hive}{?api%2Dversion}`, 'Contoso.Bees/hives/read'],
    ['PUT', `${HIVES}/{hive}?mode=full`, 'Contoso.Bees/hives/write'],
    ['PATCH', `${HIVES}/{hive}/frames/{frame}`, 'Contoso.Bees/hives/frames/write'],
    ['DELETE', `${HIVES}/{hive}/queens/default`, 'Contoso.Bees/hives/queens/delete'],
    ['POST', `${HIVES}/{hive}/queens/default/mark`, 'Contoso.Bees/hives/queens/mark/action'],
    ['GET', `${HIVES}/{hive}/providers/Contoso.Vet/visits/{v}`, 'Contoso.Vet/visits/read'],
    ['PUT', '{+scope}/providers/Contoso.Vet/visits/{v}', 'Contoso.Vet/visits/write'],
    ['PUT', GROUP, 'Microsoft.Resources/subscriptions/resourceGroups/write'],
    [
      'GET',
      '/subscriptions/{id}/providers/{name}',
      'Microsoft.Resources/subscriptions/providers/read',
    ],
  ])('%s %s is %s', (method, url, name) => {
    expect(operationOf({ method, url })).toBe(name);
  });

  it.each([
    ['GET', '{nextLink}'],
    ['DELETE', '/{+resourceId}'],
    ['GET', `${HIVES}/{hive}/{kind}/{name}`],
    ['POST', `${HIVES}/{hive}/frames/shake`],
    ['POST', '/subscriptions/{id}/providers/{name}/register'],
    ['GET', '/providers/Contoso.Bees'],
    ['OPTIONS', HIVES],
  ])('%s %s is left out, not guessed', (method, url) => {
    expect(operationOf({ method, url })).toBeUndefined();
  });

  it('gives a provider its registration', () => {
    expect(registrationOf('Contoso.Bees/hives/read')).toBe('Contoso.Bees/register/action');
  });

  it('spells each provider and type one way', () => {
    expect(
      inBestCase([
        'contoso.bees/BeeHives/read',
        'Contoso.Bees/beehives/write',
        'contoso.bees/beeHives/delete',
      ]),
    ).toEqual(['read', 'write', 'delete'].map((verb) => `Contoso.Bees/beeHives/${verb}`));
  });
});

describe('the calls in an SDK', () => {
  it.each([
    'const spec = { path: "/a",\n httpMethod: "PUT" };',
    'var spec = { httpMethod: "PUT",\n path: "/a" };',
    'const path = expandUrlTemplate("/a", { b: f(c) });\nreturn context\n.path(path)\n.put({});',
    'return context.path("/a", id, name).put({});',
  ])('are found in %j', (code) => {
    expect(callsIn(code)).toEqual([{ method: 'PUT', url: '/a' }]);
  });

  it('spell out a placeholder whose type lists its values', () => {
    const root = folder({
      'dist/esm/api/cells.js': 'x = { path: "/hives/{hive}/{cellType}", httpMethod: "GET" }',
      'dist/esm/models/index.d.ts': 'export type CellType = "Brood" | "Honey";',
    });
    const urls = callsOfPackage(root).map(({ url }) => url);
    expect(urls).toEqual(['/hives/{hive}/Brood', '/hives/{hive}/Honey']);
  });
});

describe('the bundled catalog', () => {
  const text = readFileSync(new URL('../../catalog/operations.txt', import.meta.url), 'utf8');
  const table = parseCatalog(text, 'operations.txt');
  const { info } = table;
  const planes = new Map(entriesOf(table).map(({ name, plane }) => [name.toLowerCase(), plane]));

  it('is dated, says that it is partial, and is sorted', () => {
    expect(info).toEqual({
      source: 'bundled',
      date: expect.stringMatching(/^20\d\d-/),
      complete: false,
    });
    expect(formatCatalog(table, info)).toBe(text);
  });

  it('holds only well-formed names', () => {
    const name = /^\w+(\.\w+)+\/([A-Za-z0-9._{}$:-]+\/)+(read|write|delete|action)$/;
    expect(table.names.filter((operation) => !name.test(operation))).toEqual([]);
  });

  it('holds the common data operations', () => {
    expect(DATA_OPERATIONS.filter((name) => planes.get(name.toLowerCase()) !== 'data')).toEqual([]);
  });

  it.each(['control', 'data'])('holds every sensitive operation of the %s plane', (plane) => {
    const names = sensitive.classes.flatMap((group) => group[plane]);
    const missing = names.filter(
      (name) => ![plane, 'both'].includes(planes.get(name.toLowerCase())),
    );
    expect(missing).toEqual([]);
  });

  it.skipIf(!hasListing)(
    'holds 6,000 operations that Azure lists, and few that it does not',
    () => {
      const rows = listedOperations();
      const listed = rows.filter(({ operation }) => planes.has(operation.toLowerCase())).length;
      expect(listed).toBeGreaterThanOrEqual(6000);
      expect(listed / planes.size).toBeGreaterThan(0.87);
    },
  );
});
