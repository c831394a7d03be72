import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { lint } from '../../src/lint/lint.js';
import { withEntries } from '../../src/lint/waivers/record.js';
import { commentOn } from '../../src/report/markdown/comment.js';
import { overreach } from '../support/cli.js';
import { folder, role, write } from '../support/folder.js';
import { bundled, catalogOf, complete, findingsIn, lintFiles } from '../support/lint.js';

const errorsIn = async (cwd) =>
  (await lint({ cwd, catalog: bundled })).findings.filter(({ severity }) => severity === 'error');

describe('overreach waive', () => {
  const waive = (cwd, ...more) =>
    overreach(['waive', '--reason', 'Old: "as is"', ...more], { cwd });
  const LOCKS = 'Microsoft.Authorization/locks/*';

  it('makes the errors pass, until a role widens in any way', async () => {
    const wide = role(['*'], { NotActions: [LOCKS] });
    const files = {
      'a/[x].json': wide,
      'b.json': role([]),
      'broken.json': '{"Actions": ["*/read"',
    };
    const cwd = folder({ '.git/HEAD': '', ...files });
    expect(waive(join(cwd, 'a')).status).toBe(0);
    expect(await errorsIn(cwd)).toMatchObject([{ rule: 'unreadable-file' }]);
    expect(waive(cwd, '--expires', '2999-01-01').stdout).toBe('broken.json: unreadable-file\n');
    expect(await errorsIn(cwd)).toEqual([]);
    expect(waive(cwd).stderr).toContain('nothing to waive');

    const changes = [
      { 'a/[x].json': { ...wide, NotActions: [] } },
      { 'a/[x].json': { ...wide, NotActions: ['Microsoft.Authorization/locks/write'] } },
      { 'a/[x].json': { ...wide, DataActions: ['*'], NotDataActions: [LOCKS] } },
      { 'a/[x].json': { ...wide, Actions: ['*', '*/write'] } },
      { 'b.json': wide },
    ];
    for (const change of changes) {
      write(cwd, { ...files, ...change });
      expect(await errorsIn(cwd), JSON.stringify(change)).not.toEqual([]);
    }
    write(cwd, {
      ...files,
      'a/[x].json': { ...wide, NotActions: ['Microsoft.Authorization/lo*'] },
    });
    expect(await errorsIn(cwd)).toEqual([]);
  });

  it('waives an assignment for its principal and scope alone', async () => {
    const owner = (principalName) => ({
      principalName,
      roleDefinitionName: 'Owner',
      scope: '/subscriptions/1',
    });
    const config = 'rules:\n  privileged-assignment: error\n';
    const cwd = folder({ '.overreach.yml': config, 'a.json': [owner('ann')] });
    expect(await errorsIn(cwd)).toHaveLength(1);
    waive(cwd);
    expect(await errorsIn(cwd)).toEqual([]);
    write(cwd, { 'a.json': [owner('ann'), owner('bob')] });
    expect(await errorsIn(cwd)).toHaveLength(1);
  });

  it.each([
    ['2001-01-01', 'has passed'],
    ['2999-02-30', 'YYYY-MM-DD'],
  ])('refuses to expire on %s', (day, cause) => {
    const cwd = folder({ 'a.json': role(['*']) });
    expect(waive(cwd, '--expires', day)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(cause),
    });
    expect(existsSync(join(cwd, '.overreach.yml'))).toBe(false);
  });

  it("keeps a config's encoding", () => {
    const config = Buffer.from('\ufeff# Ours.\r\n', 'utf16le');
    const cwd = folder({ 'a.json': role(['*/read']), '.github/.overreach.yml': config });
    waive(cwd);
    const text = readFileSync(join(cwd, '.github/.overreach.yml'), 'utf16le');
    expect(text).toMatch(/^\ufeff# Ours.\r\nallow:\r\n/);
  });
});

describe('adding entries to a config', () => {
  const entry = { pattern: '*/read', role: 'no', reason: 'a: #b', expires: '2999-01-01' };
  const isSubsequence = (lines, all) =>
    all.reduce((at, it) => at + Number(it === lines[at]), 0) >= lines.length;

  it.each([
    '',
    '# Only a note',
    '---\nrules:   {a: off}  # note\n\n# The end.\n',
    '  version: 1\n  forbid:\n  - a\n',
    'allow: # none yet\n  # - rule: a\nversion: 1\n',
    'allow:\n- rule: a # note\n  reason: |\n    long\n\n# Next.\nversion: 1\n',
    'allow:\r\n    -   { rule: a }\r\n',
    'allow:\n  - rule: a',
  ])('leaves each line of %j as it was', (text) => {
    const result = withEntries('.overreach.yml', text, [entry]);
    const before = parse(text) ?? {};
    expect(parse(result)).toEqual({ ...before, allow: [...(before.allow ?? []), entry] });
    expect(isSubsequence(text.split('\n').filter(Boolean), result.split('\n'))).toBe(true);
  });

  it.each([
    ['a.yml', '# note\nallow: []\n'],
    ['a.yml', '# note\nallow: ~\n'],
    ['a.yml', '# note\n{ allow: [{ rule: a }] }\n'],
    ['a.json', '// note\n{}'],
    ['a.json', '// note\n{\n\t"allow": [{ "rule": "a" }]\n}'],
  ])('keeps the comments of %s: %j', (name, text) => {
    const result = withEntries(name, text, [entry]);
    expect(result).toContain('note');
    expect(parse(result.replace('//', '#').replaceAll('\t', ' ')).allow.at(-1)).toEqual(entry);
  });
});

describe("the waiver in an error's help", () => {
  it.each([
    ['a pattern with two errors', role(['*'], { Name: 'It\'s "ours": #1' })],
    [
      'a fault of the role',
      role(['Microsoft.Web/sites/read'], { AssignableScopes: ['/subscriptions/*'] }),
    ],
    ['a broken file', '{"Actions": ["*/read"'],
  ])('clears %s when it is pasted', async (_, content) => {
    const [{ help, severity }] = (await lintFiles({ 'a.json': content })).findings;
    expect(severity).toBe('error');
    const config = `allow:\n${help.slice(help.indexOf('\n- {'))}`;
    const { summary } = await lintFiles({ 'a.json': content, '.overreach.yml': config });
    expect(summary).toMatchObject({ errors: 0, waived: 1 });
  });

  it('is in its line comment', async () => {
    const { findings } = await lint({
      cwd: folder({ 'a.json': role(['*/read']) }),
      catalog: complete,
    });
    expect(commentOn(findings[0], complete, {})).toContain(
      '```yaml\n- { rule: wildcard-overreach, pattern: "*/read", role: "Example", reason: WHY }\n```',
    );
  });
});

describe('a waiver in a comment', () => {
  const TERRAFORM = `locals { more = ["*/delete"] }
<1>resource "azurerm_role_definition" "a" {<2>
  <3>name  = "a"
  scope = "/subscriptions/1"
  permissions {
    <4>actions = concat([<5>
      <6>"Microsoft.Web/sites/read",
      <7>"*/read",
      "*/write",
    ], local.more)
  }
}
<8>resource "azurerm_role_definition" "b" {
  name  = "b"
  scope = "/subscriptions/1"
  permissions { actions = ["Microsoft.Net*ps/delete"] }
}
`;
  const NOTE = 'overreach-ignore: wildcard-overreach -- meant';
  const left = async (files) =>
    (await lintFiles(files)).findings
      .filter(({ rule }) => /overreach|partial|waiver/.test(rule))
      .map(({ pattern, help }) => pattern ?? help);
  const marked = (place) =>
    TERRAFORM.replace(
      `<${place}>`,
      place === 2 || place === 5 ? ` # ${NOTE}` : `# ${NOTE}\n`,
    ).replace(/<\d>/g, '');
  const OTHER = 'Microsoft.Net*ps/delete';

  it.each([
    [1, [OTHER]],
    [2, [OTHER]],
    [3, [OTHER]],
    [4, ['*/delete', OTHER]],
    [5, ['*/delete', OTHER]],
    [6, ['*/delete', OTHER]],
    [7, ['*/delete', '*/write', OTHER]],
    [8, ['*/delete', '*/read', '*/write']],
  ])('at place %i leaves %j', async (place, patterns) => {
    expect(await left({ 'main.tf': marked(place) })).toEqual(patterns);
  });

  it.each([
    [
      'a.yml',
      `roleName: a\n# ${NOTE}\nactions:\n- "*/read"\n- "*/write"\ndataActions: ["*"]\n`,
      ['*'],
    ],
    [
      'a.yml',
      `# ${NOTE}\nroleName: a\nactions: ["*/read"]\n---\nroleName: b\nactions: ["*"]`,
      ['*'],
    ],
    ['a.yml', `roleName: a\nactions:\n  # ${NOTE}\n  - "*/read"\n  - "*/write"\n`, ['*/write']],
    ['a.yml', `roleName: a\nactions:\n  # ${NOTE}\n\n  - "*/read"\n  - "*/write"\n`, []],
    [
      'a.json',
      `{"roleName": "a",\n// ${NOTE}\n"actions":\n[\n"*/read"\n],\n"dataActions": ["*"]}`,
      ['*'],
    ],
    [
      'a.bicep',
      `// ${NOTE}\n@description('(')\n@export()\nvar a = {\n  actions: ['*/read']\n}\nvar b = {\n  actions: ['*/write']\n}\n`,
      ['*/write'],
    ],
  ])('in %s: %j', async (name, text, patterns) => {
    expect(await left({ [name]: text })).toEqual(patterns);
  });

  it('is told where to go when it is misplaced', async () => {
    const text = `roleName: a\n# ${NOTE}\ndescription: b\nactions:\n- "*/read"\n`;
    expect(await left({ 'a.yml': text })).toEqual([
      expect.stringContaining('above line 5'),
      '*/read',
    ]);
  });
});

describe("a small provider's wildcard", () => {
  const names = (count) =>
    Array.from({ length: count }, (_, i) => `Microsoft.Small/type${i}/write`);
  const judged = (all, options) =>
    findingsIn({ 'a.json': role(['Microsoft.Small/*']) }, { catalog: catalogOf(all), ...options });

  it.each([
    ['notice', names(12), {}],
    ['warning', names(13), {}],
    ['warning', [...names(2), 'Microsoft.Small/things/listKeys/action'], {}],
    ['warning', [...names(2), 'Microsoft.Small/things/delete'], {}],
    ['error', names(12), { preset: 'strict' }],
  ])('is a %s (%#)', async (severity, all, options) => {
    expect(await judged(all, options)).toEqual([
      `${severity} wildcard-overreach Microsoft.Small/*`,
    ]);
  });
});
