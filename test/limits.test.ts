import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { overreach } from './support/cli.js';
import { folder, role } from './support/folder.js';

const WIDE = 'Microsoft.Net*ps/delete';
const MIB = 2 ** 20;
const times = (count, line) => Array.from({ length: count }, (_, i) => line(i)).join('\n');
const nested = (depth, inner) => `${'['.repeat(depth)}${inner}${']'.repeat(depth)}`;
const terraform = (actions, locals = '') =>
  `locals {\n${locals}\n}\nresource "azurerm_role_definition" "a" {\n  name = "A"\n  permissions {\n    actions = ${actions}\n  }\n}\n`;
const bicep = (actions, before = '') =>
  `${before}\nresource a 'Microsoft.Authorization/roleDefinitions@2022-04-01' = {\n  name: 'a'\n  properties: {\n    permissions: [{ actions: ${actions} }]\n  }\n}\n`;
const arm = (actions) => ({
  $schema: 'https://schema.management.azure.com/schemas/2019-04-01/deploymentTemplate.json#',
  resources: [
    { type: 'Microsoft.Authorization/roleDefinitions', properties: { permissions: [{ actions }] } },
  ],
});

/** Lints beside a wide role, which must still be found. The caps turn a hang or a blow-up into a failure. */
function capped(cwd) {
  const { status, stdout, stderr } = overreach(['-f', 'json', '--catalog', 'bundled'], {
    cwd,
    node: ['--max-old-space-size=400'],
    timeout: 45_000,
  });
  expect([status, stderr]).toEqual([1, '']);
  const { findings } = JSON.parse(stdout);
  expect(findings).toContainEqual(expect.objectContaining({ file: 'wide.json', pattern: WIDE }));
  return findings.filter(({ file }) => file !== 'wide.json');
}

const beside = (files) => folder({ ...files, 'wide.json': role([WIDE]) });

describe('past a limit', () => {
  it.each([
    [
      'file size',
      'a.json',
      () => `${' '.repeat(33 * MIB)}${JSON.stringify(role(['*']))}`,
      /larger than the limit/,
    ],
    ['nesting in JSON', 'a.json', () => nested(100_000, JSON.stringify(role(['*']))), /nests/],
    [
      'nesting in YAML',
      'a.yml',
      () => `a: ${nested(100_000, JSON.stringify(role(['*'])))}`,
      /nests/,
    ],
    [
      'nesting in Terraform',
      'a.tf',
      () => terraform(`flatten(${nested(20_000, '"*"')})`),
      /nest|deep/,
    ],
    ['nesting in Bicep', 'a.bicep', () => bicep(nested(100_000, "'*'")), /nest|deep/],
    [
      'nesting in ARM',
      'a.json',
      () => arm(`[${'concat('.repeat(50_000)}'*'${')'.repeat(50_000)}]`),
      /nest|deep/,
    ],
    [
      'patterns per role',
      'a.json',
      () => role(Array(25_001).fill('*')),
      /limit of 25,000 patterns/,
    ],
    [
      'YAML aliases',
      'a.yml',
      () =>
        `a0: &a0 ["*/read"]\n${times(60, (i) => `a${i + 1}: &a${i + 1} [*a${i}, *a${i}]`)}\nroleName: A\nactions: *a60\n`,
      /aliases/,
    ],
    [
      'growth in Terraform',
      'a.tf',
      () =>
        terraform(
          'local.a60',
          `a0 = ["*"]\n${times(60, (i) => `a${i + 1} = concat(local.a${i}, local.a${i})`)}`,
        ),
      /limit/,
    ],
    [
      'growth in Bicep',
      'a.bicep',
      () =>
        bicep('[a60]', `var a0 = '*'\n${times(60, (i) => `var a${i + 1} = '\${a${i}}\${a${i}}'`)}`),
      /limit/,
    ],
    [
      'evaluation steps',
      'a.tf',
      () =>
        terraform(
          'flatten([for a in range(999) : [for b in range(999) : [for c in range(999) : "*" if c < 0]]])',
        ),
      /limit/,
    ],
    [
      'expansion',
      'a.json',
      () => role(Array(20_000).fill('*'), { NotActions: ['*/read'] }),
      /expanded operations/,
    ],
    [
      'nesting in a plan',
      'a.json',
      () =>
        `{"format_version": "1.2", "resource_changes": [{"type": "azurerm_role_definition", "change": {"after": ${nested(100_000, '')}}}]}`,
      /nests/,
    ],
    [
      'a Terragrunt file that reads itself',
      'terragrunt.hcl',
      () =>
        `locals {\n${times(2, (i) => `a${i} = read_terragrunt_config("terragrunt.hcl")`)}\n}\ninputs = { name = "A", actions = concat(["*/read"], local.a0.inputs.actions) }\n`,
      /limit/,
    ],
    ['a cycle', 'a.tf', () => terraform('local.a', 'a = local.b\nb = local.a'), /itself|cycle/],
  ])('%s gives a finding', (_, path, content, message) => {
    const unchecked = capped(beside({ [path]: content() })).filter(({ rule }) =>
      /^(unreadable|unresolved)/.test(rule),
    );
    expect(unchecked[0]?.message).toMatch(message);
  });
});

describe('within the limits', () => {
  it('passes over a huge file that is no role', () => {
    const cwd = beside({ 'data.json': '[0]' });
    truncateSync(join(cwd, 'data.json'), 512 * MIB);
    expect(capped(cwd)).toEqual([]);
  });

  it.each([
    [
      'a.json',
      () => `{"actions": ["x"], "note": "*", "rows": [${'{"a":[1]},'.repeat(2_500_000)}0]}`,
    ],
    ['a.yml', () => `permissions: read\nroleName: x\nrows:\n${'  - {a: [1]}\n'.repeat(1_500_000)}`],
  ])('passes over a large %s that only has some of the words', (path, content) => {
    expect(capped(beside({ [path]: content() }))).toEqual([]);
  });

  it('reads a plan with far more values than a JSON file may have', () => {
    const change = (type, after, i) => ({ address: `${type}.r${i}`, type, change: { after } });
    const bulk = Array.from({ length: 2000 }, (_, i) =>
      change('azurerm_subnet', { rules: Array(1000).fill(0) }, i),
    );
    const own = change(
      'azurerm_role_definition',
      { name: 'A', permissions: [{ actions: ['*'] }] },
      0,
    );
    const plan = JSON.stringify({ format_version: '1.2', resource_changes: [...bulk, own] });
    expect(capped(beside({ 'plan.json': plan }))).toMatchObject([{ pattern: '*' }]);
  });

  it('measures a pattern with many wildcards, and a very long one', () => {
    const patterns = [
      `M${'*e'.repeat(20_000)}*`,
      `Microsoft.Compute/${'a/'.repeat(200_000)}read`,
      '*'.repeat(50_000),
    ];
    const rules = capped(beside({ 'a.json': role(patterns) })).map(({ rule }) => rule);
    expect(rules.filter((rule) => rule === 'invalid-pattern')).toHaveLength(2);
  });

  it('checks a role of nothing but wide wildcards, on one line', () => {
    const patterns = Array.from({ length: 5000 }, (_, i) => (i % 2 ? '*' : `*${i}/read`));
    expect(capped(beside({ 'a.json': JSON.stringify(role(patterns)) }))).toHaveLength(5000);
  });

  it.each(['__proto__', 'constructor', 'toString'])('takes %s for a key like any other', (key) => {
    const findings = capped(
      beside({
        'a.json': `{"${key}": ${JSON.stringify(role(['*'], { Name: key }))}}`,
        'a.yml': `${key}:\n  roleName: ${key}\n  actions: ["*/write"]\n`,
        'a.tf': terraform(`local.${key}["${key}"]`, `${key} = { ${key} = ["*"] }`),
        'a.bicep': bicep(`${key}.${key}`, `var ${key} = { ${key}: ['*'] }`),
      }),
    );
    expect(findings.map(({ rule }) => rule)).toEqual(Array(4).fill('wildcard-overreach'));
  });
});
