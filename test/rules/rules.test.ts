import { describe, expect, it } from 'vitest';
import schema from '../../rules/config.schema.json';
import { RULES } from '../../src/rules/rules.js';
import { role } from '../support/folder.js';
import { bundled, findingsIn, lintFiles } from '../support/lint.js';

const WIDE = 'Microsoft.Net*ps/delete';
const ASSIGN = 'Microsoft.Authorization/roleAssignments';
const DISK = 'Microsoft.Compute/disks';
const of = (actions, more, options) => findingsIn({ 'role.json': role(actions, more) }, options);
const inBlocks = (...Permissions) => ({ Actions: undefined, Permissions });

describe.each(RULES.filter(({ example }) => example))('the example of $id', ({ id, example }) => {
  const fired = async (keys) => {
    const text = example.of ? JSON.stringify([{ principalId: 'p', ...keys }]) : role([], keys);
    const files = { 'role.json': text, '.overreach.yml': example.config ?? '' };
    return (await lintFiles(files)).findings.map(({ rule }) => rule);
  };
  it('is flagged', async () => expect(await fired(example.bad)).toContain(id));
  it('passes once put right', async () => expect(await fired(example.good)).not.toContain(id));
});

it("lists every rule in the config's schema", () => {
  expect(schema.$defs.rule.enum.toSorted()).toEqual(RULES.map(({ id }) => id).sort());
});

describe('wildcard-overreach', () => {
  it.each([
    [WIDE, 'error', 'error', 'error'],
    ['*/read', 'error', 'error', 'warning'],
    ['Microsoft.Cdn/*', 'warning', 'error', 'warning'],
    ['Microsoft.Support/*', 'notice', 'error', 'notice'],
    ['Microsoft.Compute/*/read', 'notice', 'error', 'notice'],
  ])('rates %s as %s, %s when strict and %s when relaxed', async (pattern, ...severities) => {
    for (const [i, preset] of ['recommended', 'strict', 'relaxed'].entries()) {
      expect(await of([pattern], {}, { preset })).toEqual([
        `${severities[i]} wildcard-overreach ${pattern}`,
      ]);
    }
  });

  it('judges a pattern by what its exclusions leave', async () => {
    expect(await of([WIDE], { NotActions: ['Microsoft.NetApp/*'] })).toEqual([
      `warning wildcard-overreach ${WIDE}`,
    ]);
  });

  it.each([
    `${WIDE} `,
    `${WIDE}/`,
    'Microsoft.Net*ps//delete',
    'Microsoft.Net*\u200bps/delete',
    'Microsoft.N*t*ps/delete',
  ])('is not hidden by the slip in %j', async (pattern) =>
    expect(await of([pattern])).toContain(`error wildcard-overreach ${pattern}`),
  );

  it('is not hidden by an exclusion that Azure would refuse', async () => {
    expect(await of([WIDE], { NotActions: ['*Net*'] })).toEqual([
      `error wildcard-overreach ${WIDE}`,
      'error invalid-pattern *Net*',
    ]);
  });

  it('measures data actions in the data plane', async () => {
    const [finding] = (await lintFiles({ 'a.json': role([], { DataActions: ['*'] }) })).findings;
    expect(finding.providers).toContain('Microsoft.KeyVault');
    expect(finding.providers).not.toContain('Microsoft.Network');
  });
});

describe('on a partial catalog', () => {
  const partial = { catalog: bundled };

  it('judges a wildcard by its floor, even where it matches nothing known', async () => {
    const { findings } = await lintFiles(
      { 'a.json': role(['Microsoft.Zzz*/write', WIDE]) },
      partial,
    );
    expect(findings).toMatchObject([
      { severity: 'error', diameter: 1, witness: null, operations: 0 },
      { severity: 'error', diameter: 1, message: expect.stringContaining('at least') },
    ]);
  });

  it('spares a wildcard that an exclusion covers whole', async () => {
    expect(await of(['Microsoft.Compute/*/write'], { NotActions: ['*/write'] }, partial)).toEqual(
      [],
    );
  });

  it('counts the names that it lacks, and reports only sure slips', async () => {
    const actions = [
      'Contoso.Widgets/gears/read',
      `${DISK}/spin/action`,
      'Microsoft.Computee/disks/read',
    ];
    const { roles, findings } = await lintFiles({ 'a.json': role(actions) }, partial);
    expect(roles[0].effective.control).toBe(3);
    expect(findings.map(({ pattern }) => pattern)).toEqual([actions[2]]);
  });

  it('only warns of the wrong plane', async () => {
    expect(await of([], { DataActions: [`${DISK}/read`] }, partial)).toEqual([
      `warning wrong-plane ${DISK}/read`,
    ]);
  });
});

describe('privilege-escalation', () => {
  it('is a warning where the operation is named', async () => {
    expect(await of([`${ASSIGN}/write`])).toEqual([`warning privilege-escalation ${ASSIGN}/write`]);
  });

  it('takes an empty condition for none', async () => {
    expect(await of([`${ASSIGN}/*`], { Condition: ' ' })).toEqual([
      `error privilege-escalation ${ASSIGN}/*`,
    ]);
  });
});

describe('unknown-operation', () => {
  it.each([
    ['Microsoft.Compute/virtualMachine/read', 'Microsoft.Compute/virtualMachines/read'],
    ['Microsoft.Compute/virtualMachines/start', 'Microsoft.Compute/virtualMachines/start/action'],
    ['Microsoft.Compute/virtualMachins/*', 'Microsoft.Compute/virtualMachines/*'],
  ])('for %s suggests %s', async (pattern, meant) => {
    const { findings } = await lintFiles({ 'a.json': role([pattern]) });
    expect(findings).toMatchObject([{ rule: 'unknown-operation' }]);
    expect(findings[0].message).toContain(`did you mean ${meant}?`);
  });
});

describe('exclusions and repeats', () => {
  it('reports an exclusion that another block grants back', async () => {
    const blocks = inBlocks(
      { Actions: [`${DISK}/read`, `${DISK}/delete`], NotActions: [`${DISK}/delete`] },
      { Actions: [`${DISK}/delete`] },
    );
    const { findings, roles } = await lintFiles({
      'a.json': role([], { ...blocks, IsCustom: false }),
    });
    expect(findings).toMatchObject([{ rule: 'ineffective-exclusion', severity: 'warning' }]);
    expect(roles[0].effective.control).toBe(2);
  });

  it('counts a duplicate once, in any letter case', async () => {
    const { findings, roles } = await lintFiles({
      'a.json': role([`${DISK}/read`, `${DISK}/READ`]),
    });
    expect(findings).toMatchObject([{ rule: 'redundant-pattern', pattern: `${DISK}/READ` }]);
    expect(roles[0].effective.control).toBe(1);
  });
});

describe('invalid-role', () => {
  const group = (name) => `/providers/Microsoft.Management/managementGroups/${name}`;

  it.each([
    [{ Name: undefined }, 'error', 'no name'],
    [{ Name: 7 }, 'error', 'must be a string'],
    [{ Actions: `${DISK}/read` }, 'error', 'must be a list'],
    [{ Actions: [7] }, 'error', 'a pattern must be a string'],
    [{ NotAction: [] }, 'error', 'did you mean "NotActions"'],
    [{ not_actions: [] }, 'error', '"not_actions" is not a key'],
    [{ AssignableScopes: ['/'] }, 'error', 'only built-in roles'],
    [{ AssignableScopes: [group('a'), group('b')] }, 'error', 'one management group'],
    [{ AssignableScopes: [] }, 'warning', 'is empty'],
    [{ AssignableScopes: ['subscriptions/1'] }, 'warning', 'starts with a slash'],
    [{ Description: 'x'.repeat(2049) }, 'warning', '2,048'],
    [inBlocks({ Actions: [] }, { Actions: [] }), 'warning', 'several permission blocks'],
    [{ Actions: undefined, Permissions: [`${DISK}/read`] }, 'error', 'must be an object'],
  ])('case %#: %j', async (keys, severity, text) => {
    const { findings } = await lintFiles({ 'a.json': role([`${DISK}/read`], keys) });
    expect(findings).toMatchObject([
      { rule: 'invalid-role', severity, message: expect.stringContaining(text) },
    ]);
  });

  it.each([
    { AssignableScopes: ['/'], IsCustom: false },
    { AssignableScopes: ['${scope}', '{{ scope }}', '/subscriptions/<id>'] },
    {
      AssignableScopes: [group('a')],
      DataActions: ['Microsoft.KeyVault/vaults/secrets/getSecret/action'],
    },
    { NotActions: null, Description: null, Options: [] },
  ])('accepts %j', async (keys) => expect(await of([`${DISK}/read`], keys)).toEqual([]));

  it('points at the offending value', async () => {
    const { findings } = await lintFiles({
      'a.json': role([], { AssignableScopes: ['/subscriptions/1', '/'] }),
    });
    expect(findings).toMatchObject([{ line: 7, column: 6, endColumn: 7 }]);
  });
});
