import { describe, expect, it } from 'vitest';
import { withFixes } from '../../../src/lint/fix/offer.js';
import { lint } from '../../../src/lint/lint.js';
import { role } from '../../support/folder.js';
import { BUILT_IN_ROLES, COMPLETE_CATALOG, hasListing } from '../../support/shared.js';
import { APP, catalogOf, ENTRIES, offered, resource, WIDE, WORK } from './world.js';

async function first(actions, more = {}, config = undefined) {
  const files = { 'a.json': role(actions, more), ...(config && { '.overreach.yml': config }) };
  return (await offered(files)).findings[0];
}

const local = (value) => `locals {\n  shared = ${value}\n}\n`;

describe('the equivalent fix', () => {
  it('names the operations where they are few, and says what it was checked against', async () => {
    const { fix } = await first([WIDE]);
    expect(fix).toMatchObject({ patterns: [APP, WORK], dropped: [] });
    expect(fix.description).toMatch(/catalog of 2026-01-02; operations that Azure does not list/);
  });

  it('uses the fewest whole-segment patterns where they are many', async () => {
    expect((await first(['Microsoft.Net*'])).fix.patterns).toEqual([
      'Microsoft.NetApp/groups/*',
      'Microsoft.NetApp/pools/*',
      'Microsoft.Network/groups/*',
      'Microsoft.Network/register/action',
      'Microsoft.Network/vnets/*',
    ]);
  });

  it("keeps to the thresholds of the pattern's file", async () => {
    const config = 'overrides:\n  - files: [a.json]\n    thresholds: {warning: 3}\n';
    const { patterns } = (await first(['Microsoft.Net*'], {}, config)).fix;
    expect(patterns).toContain('Microsoft.Network/vnets/peers/*');
    expect(patterns).not.toContain('Microsoft.Network/vnets/*');
  });

  it('settles for a read of one provider only where a clean list is too long', async () => {
    const { fix } = await first(['Microsoft.Hu*/read']);
    expect(fix.patterns).toEqual(['Microsoft.Huge/*/read']);
  });

  it('leaves out what the block excludes, or the list already names', async () => {
    expect((await first([WIDE], { NotActions: [APP] })).fix.patterns).toEqual([WORK]);
    expect((await first([WIDE, WORK])).fix.patterns).toEqual([APP]);
  });

  it('does not lean on a conditional exclusion, or on a name in a default', async () => {
    const variables = `variable "on" {}\nvariable "more" { default = ["${WORK}"] }\n`;
    const body = `actions = concat(["${WIDE}"], var.more)\nnot_actions = var.on ? ["${APP}"] : []`;
    const { findings } = await offered({ 'a.tf': variables + resource('A', body) });
    expect(findings.find(({ fix }) => fix).fix.patterns).toEqual([APP, WORK]);
  });

  it('is offered in a role of which another part is unknown', async () => {
    const body = `actions = concat(["${WIDE}"], data.a.b.c)\nnot_actions = data.a.b.d`;
    const { findings } = await offered({ 'a.tf': resource('A', body) });
    expect(findings[0].fix.patterns).toEqual([APP, WORK]);
  });

  it('stands on the finding that folded the overreach away, and names the escalation', async () => {
    const { rule, fix } = await first(['Microsoft.Authorization/*']);
    expect(rule).toBe('privilege-escalation');
    expect(fix.patterns).toContain('Microsoft.Authorization/roleAssignments/write');
  });

  it('stays in the data plane', async () => {
    const { fix } = await first([], { DataActions: ['Microsoft.St*/write'] });
    expect(fix.patterns).toEqual([
      'Microsoft.Storage/storageAccounts/blobs/write',
      'Microsoft.Stream/topics/write',
    ]);
  });

  it('covers an operation of unknown plane by a wildcard', async () => {
    expect((await first(['Microsoft.Fo*'])).fix.patterns).toEqual(['Microsoft.Fog/banks/*']);
  });

  it('is not offered for a notice', async () => {
    const finding = await first(['Microsoft.NetApp/*/read']);
    expect(finding.severity).toBe('notice');
    expect(finding.fix).toBeUndefined();
  });
});

describe('advice in place of a fix', () => {
  it.each([
    [['Microsoft.Fo*/write'], /does not know the plane of Microsoft.Fog\/banks\/write/],
    [['Microsoft.Huge/ty*/read'], /90 patterns, too many to review/],
    [
      ['Microsoft.NetApp/*', 'Microsoft.NetApp/groups/*', 'Microsoft.NetApp/pools/*'],
      /just remove it/,
    ],
  ])('for %j', async (actions, advice) => {
    const { fix, help } = await first(actions);
    expect(fix).toBeUndefined();
    expect(help).toMatch(advice);
  });

  it('on a partial catalog', async () => {
    const catalog = catalogOf(ENTRIES, false);
    const [{ fix, help }] = (await offered({ 'a.json': role([WIDE]) }, { catalog })).findings;
    expect(fix).toBeUndefined();
    expect(help).toMatch(/partial catalog/);
  });

  it.each([
    ['a computed pattern', '"Microsoft.Net"', '["${local.shared}*ps/delete"]', /computed/],
    ['a lone string', `"${WIDE}"`, '[local.shared]', /not an item of a list/],
    ['a key', `{\n"${WIDE}" = 1\n}`, 'keys(local.shared)', /not an item of a list/],
    ['an item picked by position', `["${WIDE}"]`, '[local.shared[0]]', /could not be shown/],
  ])('for %s', async (_, value, actions, advice) => {
    const { findings } = await offered({
      'a.tf': local(value) + resource('A', `actions = ${actions}`),
    });
    expect(findings[0].fix).toBeUndefined();
    expect(findings[0].help).toMatch(advice);
  });

  it('only for the edit at fault', async () => {
    const { findings } = await offered({
      'a.tf':
        local(`["${WIDE}"]`) +
        resource('A', 'actions = [local.shared[0], "Microsoft.Net*ps/write"]') +
        resource('B', 'actions = ["Microsoft.Net*ps/read"]'),
    });
    expect(findings.map(({ fix }) => fix !== undefined)).toEqual([false, true, true]);
  });
});

describe('a shared literal', () => {
  const excluding = resource('A', `actions = local.shared\nnot_actions = ["${APP}"]`);
  const shared = async (other) =>
    (await offered({ 'a.tf': local(`["${WIDE}"]`) + excluding + resource('B', other) }))
      .findings[0];

  it('keeps what any of its roles needs', async () => {
    expect((await shared('actions = local.shared')).fix.patterns).toEqual([APP, WORK]);
  });

  it.each([
    ['an exclusion', `actions = ["${APP}"]\nnot_actions = local.shared`],
    ['a data action', 'data_actions = local.shared'],
    ['something to filter out', `actions = [for p in local.shared : p if p != "${WIDE}"]`],
  ])('is left alone where it is also %s', async (_, other) => {
    expect((await shared(other)).fix).toBeUndefined();
  });

  it('is left alone where it is waived for one role', async () => {
    const { findings } = await offered({
      '.overreach.yml': `allow:\n  - {role: B, pattern: "${WIDE}", reason: meant}\n`,
      'a.tf': local(`["${WIDE}"]`) + excluding + resource('B', 'actions = local.shared'),
    });
    const finding = findings.find(({ placed }) => placed?.pattern.text === WIDE);
    expect(finding.fix).toBeUndefined();
    expect(finding.help).toMatch(/a waiver covers/);
  });

  it('counts the roles of the repository that were not named', async () => {
    const load = 'actions = jsondecode(file("../list.json"))';
    const files = {
      '.git/HEAD': '',
      'list.json': [WIDE],
      'a/main.tf': resource('A', `${load}\nnot_actions = ["${APP}"]`),
      'b/main.tf': resource('B', load),
    };
    const { findings } = await offered(files, { paths: ['a'] });
    expect(findings.find(({ fix }) => fix).fix.patterns).toEqual([APP, WORK]);
  });
});

describe('the narrower fix', () => {
  it('keeps the provider that the role names elsewhere, and says what it drops', async () => {
    const { narrower } = await first([WIDE, 'Microsoft.Network/vnets/read']);
    expect(narrower).toMatchObject({ patterns: [WORK], dropped: [APP] });
    expect(narrower.description).toMatch(/drops 1 operation of Microsoft.NetApp/);
  });

  it.each([
    ['nothing shows the provider', [WIDE]],
    ['both are named', [WIDE, 'Microsoft.Network/vnets/read', 'Microsoft.NetApp/pools/read']],
  ])('is not offered where %s', async (_, actions) => {
    expect((await first(actions)).narrower).toBeUndefined();
  });
});

describe.skipIf(!hasListing)('the built-in roles', () => {
  it('get a fix or the reason why not for each wildcard that overreaches', async () => {
    const result = await lint({ paths: [BUILT_IN_ROLES], catalog: COMPLETE_CATALOG });
    const wide = (await withFixes(result)).findings.filter(
      ({ rule, severity }) => rule === 'wildcard-overreach' && severity !== 'notice',
    );
    expect(wide.filter(({ fix }) => fix).length).toBeGreaterThan(50);
    const advice = /too many to review|know the plane|just remove it|depends on how/;
    expect(wide.filter(({ fix, help }) => !fix && !advice.test(help))).toEqual([]);
  });
});
