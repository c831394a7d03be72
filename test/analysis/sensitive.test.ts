import { describe, expect, it } from 'vitest';
import data from '../../rules/sensitive.json' with { type: 'json' };
import { DATA_OPERATIONS } from '../../scripts/catalog/data-operations.js';
import { effectiveSet } from '../../src/analysis/effective.js';
import { sensitiveIn, sensitivityOf } from '../../src/analysis/sensitive.js';
import { role } from '../support/folder.js';
import { bundled, findingsIn, lintFiles } from '../support/lint.js';
import { hasListing, listedOperations } from '../support/shared.js';

it.each([
  ['listKeys/action', 'returns keys'],
  ['ListAdminKeysV2/Action', 'returns keys'],
  ['regeneratePrimaryKey/action', 'returns keys'],
  ['generateSasToken/action', 'returns keys'],
  ['listConnectionStrings/action', 'returns keys'],
  ['sharedKey/action', 'returns keys'],
  ['resetPassword/action', 'replaces secrets'],
  ['beginGetAccess/action', 'copy'],
  ['runCommand/action', 'runs code'],
  ['runCommands/write', 'runs code'],
  ['administrators/write', 'inside a service'],
])("knows tomorrow's %s by its shape", (ending, reason) => {
  expect(sensitivityOf(`Contoso.New/things/${ending}`).reason).toContain(reason);
});

it.each([
  'keys/read',
  'runCommands/read',
  'listKeyVaultKeys/action',
  'getKeyVaultStatus/action',
  'keyPhrases/action',
  'validateSecret/action',
  'revokeTokens/action',
  'listSaasSubscriptions/action',
  'execute/action',
])('takes %s as harmless', (ending) => {
  expect(sensitivityOf(`Contoso.New/things/${ending}`)).toBeUndefined();
});

it('puts the gravest first, and within a class the named before the rest', () => {
  const first = (pattern) => sensitiveIn(bundled, effectiveSet(bundled, 'control', [pattern]))[0];
  expect(first('*').effect).toBe('owner');
  expect(first('*/listKeys/action').name).toMatch(/^Microsoft.Storage\/storageAccounts\/listKeys/i);
  expect(first('*/read')).toBeUndefined();
});

it.each([
  'Cache/redis/*',
  'EventHub/namespaces/authorizationRules/*',
  'Devices/iotHubs/*',
  'Web/sites/slots/*',
  'Network/connections/*',
  'Compute/snapshots/*',
  'Compute/virtualMachineScaleSets/virtualMachines/*',
  'HybridCompute/machines/runCommands/*',
  'Authorization/roleAssignments/*/delete',
  'Authorization/policyExemptions/*',
])('flags Microsoft.%s on the bundled catalog', async (rest) => {
  const files = { 'a.json': role([`Microsoft.${rest}`]) };
  expect(await findingsIn(files, { catalog: bundled })).toEqual([
    `notice sensitive-operation Microsoft.${rest}`,
  ]);
});

it('does not call elevateAccess Owner in disguise', async () => {
  const files = { 'a.json': role(['Microsoft.Authorization/elevateAccess/*']) };
  expect((await lintFiles(files)).findings).toMatchObject([
    { severity: 'warning', message: expect.stringContaining('Global Administrator') },
  ]);
});

describe.skipIf(!hasListing)("against Azure's listing", () => {
  it('names only real operations, each in its plane', () => {
    const planes = new Map(
      listedOperations().map(({ operation, plane }) => [operation.toLowerCase(), plane]),
    );
    const wrong = (names, plane) =>
      names.filter((name) => planes.get(name.toLowerCase()) !== plane);
    const named = (plane) => data.classes.flatMap((group) => group[plane]);
    expect(wrong(named('control'), 'control')).toEqual([]);
    expect(wrong([...named('data'), ...DATA_OPERATIONS], 'data')).toEqual([]);
  });

  it('calls no wildcard data-only on the bundled catalog that has a control operation', async () => {
    const stems = listedOperations()
      .filter(({ plane }) => plane === 'control')
      .flatMap(({ operation }) =>
        [...operation.matchAll(/\//g)].map(({ index }) => operation.slice(0, index)),
      );
    const actions = [...new Set(stems)]
      .filter((stem) => stem.includes('/'))
      .map((stem) => `${stem}/*`);
    const found = await findingsIn(
      { 'a.json': actions.map((one) => role([one])) },
      { catalog: bundled },
    );
    expect(found.filter((line) => line.includes('wrong-plane'))).toEqual([]);
  });
});
