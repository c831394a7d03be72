import { describe, expect, it } from 'vitest';
import { read, rolesIn } from './read.js';

const [A, B, C] = ['Microsoft.Compute/*', 'Microsoft.Net*ps/delete', 'Microsoft.Web/sites/read'];
const JSON_ROLE = `{"Name": "Ops", "Actions": ["${A}"], "AssignableScopes": ["/subscriptions/1"]}`;
const NEW = `$role = [Microsoft.Azure.Commands.Resources.Models.Authorization.PSRoleDefinition]::new()`;
const GET = `Get-AzRoleDefinition -Name 'DevTest Labs User'`;
const script = (start, body) =>
  `${start}\n$role.Name = 'Ops'\n${body}\nNew-AzRoleDefinition -Role $role\n`;
const roles = (text) => rolesIn('role.ps1', text);

describe('JSON in a PowerShell string', () => {
  it.each([
    ['a literal here-string', `$json = @'\n${JSON_ROLE}\n'@`],
    ['a here-string', `@"\n${JSON_ROLE.replace('/1', '/$($context.Get("id"))')}\n"@ | Out-File r`],
    ['single quotes', `$json = '${JSON_ROLE.replace('{', `{"Description": "it''s", `)}'`],
    ['backticks', `$json = "${JSON_ROLE.replaceAll('"', '`"')}"`],
    ['doubled quotes', `$json = "${JSON_ROLE.replaceAll('"', '""')}"`],
    [
      'quotes escaped for az',
      `az role definition create --role-definition '${JSON_ROLE.replaceAll('"', '\\"')}'`,
    ],
    ['joined strings', `$json = '${JSON_ROLE.replace('/1', `/' + $sub.Id +\n '`)}'`],
  ])('is read from %s', async (_, text) => {
    expect(await roles(text)).toEqual([{ name: 'Ops', actions: [A] }]);
  });

  it('is incomplete after an operator that we do not follow', async () => {
    const text = `$json = '{${JSON_ROLE.replace('/1', '/{0}')}}' -f $sub`;
    expect(await roles(text)).toMatchObject([{ actions: [A], unresolved: [text.slice(8)] }]);
  });

  it('is unreadable where it is broken', async () => {
    const { unreadable } = await read('a.psm1', `$json = @'\n${JSON_ROLE.replace('],', ']')}\n'@`);
    expect(unreadable).toEqual(['"AssignableScopes": a comma is missing before this']);
  });
});

describe('a role built in PowerShell', () => {
  it.each([
    [`$role.Actions.Add('${A}'); [void]$ROLE.actions.ADD("${B}")`, { actions: [A, B] }],
    [`$role.Actions = '${A}',\n  '${B}'`, { actions: [A, B] }],
    [`$role.Actions = @(\n'${A}' # '${C}'\n'${B}'\n)`, { actions: [A, B] }],
    [`$role.Actions = \u201c${A}\u201d\n$role.Actions += '${B}'`, { actions: [A, B] }],
    [`$role.Actions.Add('${C}')\n$role.Actions = '${A}'`, { actions: [A] }],
    [`$role.Actions.AddRange([string[]]@('${A}', '${B}'))`, { actions: [A, B] }],
    [`$role.Actions = '${A}', '${B}'\n$role.Actions.Remove('${A}') | Out-Null`, { actions: [B] }],
    [`$role.Actions = '${A}', '${B}', '${C}'\n$role.Actions.RemoveRange(0, 2)`, { actions: [C] }],
    [
      `$role.DataActions.Add('${A}'); $role.NotDataActions += '${B}'`,
      { dataActions: [A], notDataActions: [B] },
    ],
    [`$x = '${A}'; $y = @("$x") + '${B}'; $role.Actions = $y | Sort-Object`, { actions: [A, B] }],
    [
      `$x = '${A}', '${B}'\nforeach ($a in $x)\n{ $role.NotActions.Add($a) }`,
      { notActions: [A, B] },
    ],
    [`'${A}', '${B}' |\n % { $role.Actions.Add($_) }`, { actions: [A, B] }],
    [`'${A}' | % { '${B}' | % { }; $role.Actions.Add($_) }`, { actions: [A] }],
    [`while ($x) { break }; $role.NotActions.Add('${A}')`, { notActions: [A] }],
    [`Write-Host step[1\n$role.Actions.Add('${A}')`, { actions: [A] }],
    [
      `$x = '${A}', '${B}'; for ($i = 0; $i -lt 2; $i++) { $role.Actions.Add($x[$i]) }`,
      { actions: [`${A}?`, `${B}?`] },
    ],
    [
      `$l = New-Object System.Collections.Generic.List[string]\n$l.Add('${A}')\n$role.Actions = $l`,
      { actions: [A] },
    ],
    [
      `$p = New-Object PSPermission -Property @{ Actions = '${A}' }\n$role.Permissions = @($p)`,
      { actions: [A] },
    ],
    [
      `# $role.Actions.Add('${B}')\n<#\n$role.Actions.Add('${C}') #>$role.Actions.Add('${A}')`,
      { actions: [A] },
    ],
    [`Write-Host "$role.Actions.Add('${B}')"; $role.Actions.Add('${A}')`, { actions: [A] }],
    [`$name = <your team's name>\n$role.Actions.Add("${A}")`, { actions: [A] }],
  ])('follows %j', async (body, lists) => {
    expect(await roles(script(NEW, body))).toEqual([{ name: 'Ops', ...lists }]);
  });

  it.each([
    [`if ($x) { $role.NotActions.Add('${B}') }`, [`${B}?`]],
    [`if ($x) { $n = '${B}' }\nelse { $n = '${C}' }\n$role.NotActions.Add($n)`, [`${B}?`, `${C}?`]],
    [`$role.NotActions = if ($x) { '${B}' } else { @() }`, [`${B}?`]],
    [`$role.NotActions.Add('${B}'); if ($x) { $role.NotActions.Clear() }`, [`${B}?`]],
    [`$role.NotActions = '${B}', '${C}' | Where-Object { $_ -ne $x }`, [`${B}?`, `${C}?`]],
    [`switch ($x) { 'a' { $role.NotActions.Add('${B}') } }`, [`${B}?`]],
    [`foreach ($x in $unknown) { $role.NotActions.Add('${B}') }`, [`${B}?`]],
    [`foreach ($n in '${B}') { if ($x) { continue }; $role.NotActions.Add($n) }`, [`${B}?`]],
    [
      `try { $role.NotActions.Add('${B}') } catch { $role.NotActions.Add('${C}') }`,
      [`${B}?`, `${C}?`],
    ],
    [`try { $role.NotActions.Add('${B}') } catch { throw }`, [B]],
  ])('does not rely on an exclusion that may be missing: %j', async (body, notActions) => {
    const text = script(NEW, `$role.Actions.Add('${A}')\n${body}`);
    expect(await roles(text)).toEqual([{ name: 'Ops', actions: [A], notActions }]);
  });

  it('relies on an exclusion in the branch that creates the role', async () => {
    const text = `${NEW}\nif ($x) {${script('', `$role.NotActions.Add('${B}')`)}}`;
    expect(await roles(text)).toEqual([{ name: 'Ops', notActions: [B] }]);
  });

  it.each([
    ['$role.Actions.Add("Microsoft.$kind/*")', 'Microsoft.$kind/*'],
    [`$t = @{ '${B}' = 1 }; $role.Actions += $t.Keys`, '$t.Keys'],
    [
      'foreach ($e in @{ a = $x }.GetEnumerator()) { $role.Actions.Add($e.Value) }',
      '@{ a = $x }.GetEnumerator()',
    ],
    ['$t = @{}; $t[$key] = $x; $role.Actions += $t.Values', '$t.Values'],
    ['function Add-To($Grant) { $role.Actions.Add($Grant) }; Add-To @rest', '$Grant'],
    ['$role.Actions += Get-Content list.txt', 'Get-Content list.txt'],
    ['$role.Actions.AddRange($config.Actions)', '$config'],
    ['foreach ($a in $env:MORE.Split(",")) { $role.Actions.Add($a) }', '$env:MORE.Split(",")'],
  ])('is unresolved at %j', async (body, at) => {
    const text = script(NEW, `$role.Actions.Add('${A}')\n${body}`);
    expect(await roles(text)).toEqual([{ name: 'Ops', actions: [A], unresolved: [at] }]);
  });

  it.each([
    '$role.NotActions.Remove($other)',
    `$role.Actions.Insert(0, '*')`,
    `@('*').ForEach({ $role.NotActions.Count })`,
    'Update-It $role',
    '. ./more.ps1',
  ])('has one gap and no sure exclusion after %j', async (statement) => {
    const text = script(
      NEW,
      `$role.Actions.Add('${A}'); $role.NotActions.Add('${B}')\n${statement}`,
    );
    expect(await roles(text)).toMatchObject([{ notActions: [`${B}?`], unresolved: [statement] }]);
  });

  it('is read at each command that creates one', async () => {
    const text =
      script(NEW, `$role.Actions.Add('${A}')`) +
      script('', `$role.Actions.Clear(); $role.Actions.Add('${B}')`);
    expect((await roles(text)).map(({ actions }) => actions)).toEqual([[A], [B]]);
  });

  it('is read for each call of a function, and each table of a loop', async () => {
    const text = `function Add-Role { param([string] $Name, [string[]] $Grants, $Except = '${C}')
        ${NEW}; $role.Name = $Name; $role.Actions = $Grants; $role.NotActions = $Except
        $role | New-AzRoleDefinition }
      Add-Role -Name One -Grants '${A}', '${B}'
      foreach ($it in @(@{ Name = 'Two'; Actions = @('${A}') })) { Add-Role $it.Name $it.Actions @() }`;
    expect(await roles(text)).toEqual([
      { name: 'One', actions: [A, B], notActions: [C] },
      { name: 'Two', actions: [A] },
    ]);
  });

  it("takes a parameter's default, in a function that nothing calls", async () => {
    const text = `function Add-Role($More, $Grants = @('${A}')) {${script(NEW, '$role.Actions = $Grants + $More')}}`;
    expect(await roles(text)).toEqual([{ name: 'Ops', actions: [A], unresolved: ['$More'] }]);
  });

  it.each([
    `$r = [ordered]@{ Name = 'Ops'\n Actions = @('${A}') }\n$r | ConvertTo-Json | Out-File r.json`,
    `$r = @{ Name = 'Ops'; Actions = @() }; $r['Actions'] += '${A}'`,
    `$body = @{ properties = @{ roleName = 'Ops'; permissions = @(@{ actions = @('${A}') }) } }`,
    `$r = [pscustomobject]@{ Name = 'Ops' }; $r | Add-Member -NotePropertyName Actions -NotePropertyValue '${A}'; $r.Actions`,
  ])('may be a hashtable: %j', async (text) => {
    expect(await roles(text)).toEqual([{ name: 'Ops', actions: [A] }]);
  });
});

describe('a role that starts from another', () => {
  it.each([
    `$role.Actions.Add('${A}')`,
    `if ($x) { $role.Actions.Clear() }; $role.Actions.Add('${A}')`,
    `$role.Permissions[0].Actions.Add('${A}')`,
  ])('is incomplete after %j', async (body) => {
    expect(await roles(script(`$role = ${GET}`, body))).toEqual([
      { name: 'Ops', actions: [A], unresolved: [GET] },
    ]);
  });

  it.each([
    `$role.Actions.Clear(); $role.Actions.Add('${A}')`,
    `$role.Actions.RemoveRange(0, $role.Actions.Count); $role.Actions.Add('${A}')`,
    `$role.Actions = @('${A}')`,
    `$p = $role.Permissions[0]; $p.Actions.Clear(); $p.Actions.Add('${A}')`,
  ])('is complete after %j', async (body) => {
    expect(await roles(script(`$role = (${GET})`, body))).toEqual([{ name: 'Ops', actions: [A] }]);
  });

  it('keeps data actions that were not cleared', async () => {
    const start = '$role = Get-AzRoleDefinition $base';
    const [kept] = await roles(script(start, `$role.Actions = '${A}'`));
    const [cleared] = await roles(
      script(start, `$role.Actions = '${A}'; $role.DataActions.Clear()`),
    );
    expect([kept.unresolved, cleared.unresolved]).toEqual([
      ['Get-AzRoleDefinition $base'],
      undefined,
    ]);
  });

  it('is one role where the script fetches it or else creates it', async () => {
    const text = script(
      `$role = Get-AzRoleDefinition Ops\nif (!$role) { ${NEW} }`,
      `$role.Actions.Add('${A}')`,
    );
    expect(await roles(text)).toEqual([{ name: 'Ops', actions: [A] }]);
  });

  it('is found though no command is seen to take it', async () => {
    expect(await roles(`$r = ${GET}\n$r.Actions.Add('*')`)).toEqual([
      { name: 'DevTest Labs User', actions: ['*'], unresolved: [GET] },
    ]);
  });
});

describe('a PowerShell script', () => {
  it('is unreadable where an open quote swallows its role', async () => {
    const { unreadable } = await read(
      'a.ps1',
      script(`Write-Host "start\n${NEW}`, `$role.Actions.Add('${A}')`),
    );
    expect(unreadable).toEqual(['": a quote here or earlier is never closed']);
  });

  it.each([
    `Get-AzProviderOperation '${A}'; (${GET}).Actions`,
    `$r = ${GET}; $r.AssignableScopes.Add('/x'); Set-AzRoleDefinition -Role $r; $r.Actions`,
    `$task.Actions.Add('backup.exe'); ${GET}`,
    `${GET} | % { [pscustomobject]@{ Name = $_.Name; Actions = $_.Actions; AssignableScopes = $_.AssignableScopes } }`,
    `@{ name = 'd'; serviceName = 'Microsoft.Web/serverFarms'; actions = @('${C}') }`,
  ])('is silent on %j', async (text) => {
    expect(await roles(text)).toEqual([]);
  });

  it.each([
    ['nests deeper', '('.repeat(5000)],
    ['steps', `$x = @('${A}')\n${'$x += $x\n'.repeat(60)}`],
    ['steps', `$x = 1,2,3,4,5,6,7,8,9\n${'foreach ($a in $x) {'.repeat(20)}`],
  ])('is unreadable past a limit: %s', async (cause, body) => {
    const { unreadable } = await read('a.ps1', script(NEW, body));
    expect(unreadable).toEqual([expect.stringContaining(cause)]);
  });
});
