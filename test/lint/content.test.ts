import { chmodSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { onlyNew } from '../../src/lint/base/only-new.js';
import { lint } from '../../src/lint/lint.js';
import { folder, role, write } from '../support/folder.js';
import { git, repository } from '../support/git.js';
import { complete, lintFiles } from '../support/lint.js';

const WIDE = JSON.stringify(role(['*/write']), null, 2);
const SHELL = `az role definition create --role-definition '${WIDE}'\n`;
const POWERSHELL = `$role = [Microsoft.Azure.Commands.Resources.Models.Authorization.PSRoleDefinition]::new()
$role.Name = 'Example'
$role.Actions = @('*/write')
$role.AssignableScopes = @('/subscriptions/1')
New-AzRoleDefinition -Role $role
`;
const TERRAFORM = `resource "azurerm_role_definition" "a" {
  name  = "Example"
  scope = "/subscriptions/1"
  permissions { actions = ["*/write"] }
}
`;
const BICEP = `resource a 'Microsoft.Authorization/roleDefinitions@2022-04-01' = {
  name: guid('a')
  properties: { roleName: 'a', assignableScopes: [subscription().id], permissions: [{ actions: ['*/write'] }] }
}
`;
const VARIABLES = 'roles = { a = { name = "a", actions = ["*/write"] } }\n';

/** Each error as "file text", with the text that the file has at the error's place. */
async function errorsIn(files, options) {
  const { findings } = await lintFiles(files, options);
  return findings
    .filter(({ severity }) => severity === 'error')
    .map(({ file, line, column, endColumn }) => {
      return `${file} ${files[file].split('\n')[line - 1].slice(column - 1, endColumn - 1)}`;
    });
}

describe('a walk goes by content', () => {
  it.each([
    ['grant', `#!/usr/bin/env bash\n${SHELL}`],
    ['grant.command', `#!/bin/sh\n${SHELL}`],
    ['grant.tpl', `#!/bin/sh\n${SHELL}`],
    ['grant', `#!/usr/bin/env pwsh\n${POWERSHELL}`],
    ['grant', '#!/usr/bin/python3\nRoleDefinition(permissions=[Permission(actions=["*/write"])])'],
    ['role.txt', WIDE],
    ['role', `// Ours.\n${WIDE}`],
    ['operator.role', `[${WIDE}]`],
    ['grant.ps1.txt', POWERSHELL],
  ])('and finds the role in %s', async (name, text) => {
    expect(await errorsIn({ [name]: text })).toEqual([`${name} */write`]);
  });

  it('gets past a banner of hashes', async () => {
    const text = `${'#'.repeat(80)}\n\r\n`.repeat(20).concat('name: a\n');
    expect(
      (await lintFiles({ 'a.yml': text, 'b.txt': text }, { paths: ['.', 'b.txt'] })).findings,
    ).toEqual([]);
  });

  it('reads a text file that Notepad saved as UTF-16', async () => {
    const { roles } = await lintFiles({ 'role.txt': Buffer.from(`\ufeff${WIDE}`, 'utf16le') });
    expect(roles).toMatchObject([{ file: 'role.txt' }]);
  });

  it('reports a text file that Terraform loads once', async () => {
    const main = TERRAFORM.replace('["*/write"]', 'jsondecode(file("role.txt")).Actions');
    expect(await errorsIn({ 'main.tf': main, 'role.txt': WIDE })).toEqual(['role.txt */write']);
  });
});

describe('what deploys nothing is read only when named', () => {
  const fenced = (label, code) => `# Setup\n\nRun \`this\`:\n\n\`\`\`${label}\n${code}\n\`\`\`\n`;
  it.each([
    ['README.md', fenced('json', WIDE)],
    ['README.md', fenced('sh', 'az login') + fenced('console', SHELL)],
    ['README.md', fenced('azurepowershell-interactive', POWERSHELL)],
    ['README.md', fenced('hcl', TERRAFORM)],
    ['README.md', fenced('', BICEP)],
    ['terraform.tfvars.example', VARIABLES],
    ['prod.tfvars.json.sample', '{"roles": {"a": {"name": "a", "actions": ["*/write"]}}}'],
    ['main.tf.bak', TERRAFORM],
    ['notes.txt', `First run\n${SHELL}`],
    ['copy', TERRAFORM],
    ['copy', BICEP],
    ['copy', VARIABLES],
    ['copy', 'roleName: a\nactions: ["*/write"]\n'],
    ['Role.java', 'new RoleDefinition().withActions(List.of("*/write"));'],
    ['role_test.go', 'var r = RoleDefinition{Actions: []string{"*/write"}}'],
  ])('%s: %s', async (name, text) => {
    const files = { [name]: text };
    expect((await lintFiles(files)).findings).toEqual([]);
    expect(await errorsIn(files, { paths: [name] })).toEqual([`${name} */write`]);
  });

  it('checks each block of a page, and heeds a waiver in one', async () => {
    const waived = TERRAFORM.replace('] }', '] } # overreach-ignore: wildcard-overreach -- meant');
    const files = { 'a.md': fenced('hcl', waived) + fenced('hcl', TERRAFORM) };
    const { findings, summary } = await lintFiles(files, { paths: ['a.md'] });
    const own = findings.filter(({ rule }) => /overreach|waiver/.test(rule));
    expect([own.map(({ line }) => line), summary.waived]).toEqual([[21], 1]);
  });
});

describe('a named path is never passed in silence', () => {
  it('warns of what looks like a role and gave none', async () => {
    const files = { 'a.md': 'The role has\n"Actions": ["Microsoft.Compute/*"]\n' };
    expect((await lintFiles(files, { paths: ['a.md'] })).findings).toMatchObject([
      { rule: 'unreadable-file', severity: 'warning', line: 2 },
    ]);
  });

  it('says which paths gave nothing', async () => {
    const notes = [];
    const files = { 'a/r.json': WIDE, 'b/s.json': {}, 'c.txt': 'Hello.' };
    await lintFiles(files, { paths: ['a', 'b', 'c.txt'], note: (text) => notes.push(text) });
    expect(notes).toEqual(['no role was found in b and c.txt']);
  });
});

describe('what git tracks', () => {
  const TRACKED = ['a.json', 'node_modules/p/r.json', 'out/deep/r.txt', 'x/.terraform/r.json'];
  function tracking() {
    const cwd = repository(folder(), Object.fromEntries(TRACKED.map((path) => [path, WIDE])));
    write(cwd, { '.gitignore': '*.json\nout/\n', 'b.json': WIDE, 'out/deep/s.txt': WIDE });
    return cwd;
  }

  it('is read although it is ignored, and its untracked neighbours are not', async () => {
    const cwd = tracking();
    expect((await lint({ cwd, catalog: complete })).files).toEqual(TRACKED);
    const inner = await lint({ cwd: join(cwd, 'x'), catalog: complete });
    expect(inner.files).toEqual(['.terraform/r.json']);
  });

  it('is read in a repository inside another', async () => {
    const cwd = repository(folder(), { '.gitignore': '*.json' });
    repository(join(cwd, 'inner'), { 'r.json': WIDE });
    expect((await lint({ cwd, catalog: complete })).files).toEqual(['inner/r.json']);
  });

  it('is read in the base commit too', async () => {
    const cwd = tracking();
    write(cwd, { 'a.py': 'RoleDefinition(permissions=[Permission(actions=["*/write"])])' });
    git(cwd, 'add', '.gitignore', 'a.py');
    git(cwd, 'commit', '--quiet', '--message', 'Ignore');
    const all = await lint({ cwd, catalog: complete });
    expect(all.files).toHaveLength(5);
    expect((await onlyNew(all, 'HEAD')).findings).toEqual([]);
  });

  it("is asked for without running the repository's monitor", async () => {
    const cwd = tracking();
    write(cwd, { '.git/monitor': `#!/bin/sh\necho ran > "${cwd}/.git/ran"\n` });
    chmodSync(join(cwd, '.git/monitor'), 0o755);
    git(cwd, 'config', 'core.fsmonitor', join(cwd, '.git/monitor'));
    expect((await lint({ cwd, catalog: complete })).files).toEqual(TRACKED);
    expect(existsSync(join(cwd, '.git/ran'))).toBe(false);
    git(cwd, 'ls-files');
    expect(readFileSync(join(cwd, '.git/ran'), 'utf8')).toBe('ran\n');
  });

  it('says so where git cannot tell', async () => {
    const cwd = tracking();
    write(cwd, { '.git/index': 'broken' });
    const notes = [];
    await lint({ cwd, catalog: complete, note: (text) => notes.push(text) });
    expect(notes).toEqual([expect.stringContaining('even any that git tracks')]);
  });
});
