import { describe, expect, it } from 'vitest';
import { role } from '../../support/folder.js';
import { lintFiles } from '../../support/lint.js';

const CREATE = 'az role definition create --role-definition';
const ROLE = role(['Microsoft.Authorization/*'], {
  NotActions: ['Microsoft.Authorization/*/write'],
});

/** Each role's file and whether it is complete, the unresolved places, and whether it can assign roles. */
async function outcome(script, text, file = 'role.json') {
  const { roles, findings } = await lintFiles({ [`ops/${script}`]: text, [`ops/${file}`]: ROLE });
  return {
    roles: roles.map(({ file, complete }) => [file, complete]),
    unresolved: findings
      .filter(({ rule }) => rule === 'unresolved-expression')
      .map(({ file, line }) => `${file}:${line}`),
    escalates: findings.some(({ message }) => message.includes('roleAssignments/write')),
  };
}

describe.each(['role.json', 'role.def'])('%s, which a script passes as a role', (file) => {
  it.each([
    ['a.sh', `${CREATE} @FILE || az role definition update --role-def ops/FILE`],
    ['a.sh', `DIR="$(dirname "$0")"\n${CREATE} "@$DIR/FILE"`],
    ['a.sh', `for f in ops/role.*; do ${CREATE} "@$f"; done`],
    ['a.sh', `cat FILE | ${CREATE} @-`],
    ['a.ps1', 'New-AzRoleDefinition -InputFile $PSScriptRoot\\FILE'],
    ['a.ps1', `New-AzRoleDefinition -InputFile (Join-Path $PSScriptRoot 'FILE')`],
    ['a.ps1', 'Get-ChildItem . -Filter role.* | % { New-AzRoleDefinition -InputFile $_.FullName }'],
    [
      'a.ps1',
      `$r = Get-Content FILE | ConvertFrom-Json\n$r.AssignableScopes = @($s)\nNew-AzRoleDefinition -Role $r`,
    ],
    ['ci.yml', `steps:\n  - script: ${CREATE} $(Build.SourcesDirectory)/ops/FILE\n`],
  ])('is read once from %s %j', async (script, text) => {
    expect(await outcome(script, text.replaceAll('FILE', file), file)).toEqual({
      roles: [[`ops/${file}`, true]],
      unresolved: [],
      escalates: false,
    });
  });

  it.each([
    [
      'a.sh',
      `sed -i "s/a/b/" FILE\n${CREATE} FILE\naz role definition update --role-definition FILE`,
      2,
    ],
    ['a.sh', `envsubst < FILE > out\n${CREATE} @out`, 2],
    ['a.sh', `J=$(jq 'del(.NotActions)' FILE)\n${CREATE} "$J"`, 2],
    [
      'a.ps1',
      `(Get-Content FILE) -replace 'a', 'b' | Set-Content FILE\nNew-AzRoleDefinition -InputFile FILE`,
      2,
    ],
    ['ci.yml', `steps:\n  - run: sed -i s/a/b/ FILE\n  - run: ${CREATE} FILE\n`, 3],
  ])('is incomplete, with one finding, after %s %j', async (script, text, line) => {
    expect(await outcome(script, text.replaceAll('FILE', file), file)).toEqual({
      roles: [[`ops/${file}`, false]],
      unresolved: [`ops/${script}:${line}`],
      escalates: true,
    });
  });
});

describe('a role that cannot be found', () => {
  it.each([
    ['a.sh', `curl -O "$URL"\n${CREATE} @r.json`, 'warning'],
    ['a.sh', `set -e\n${CREATE} "$(make role)"`, 'warning'],
    ['a.sh', `set -e\naz role \\\n definition create --role-definition "@$1"`, 'notice'],
    ['a.ps1', 'param($Path)\nNew-AzRoleDefinition -InputFile $Path', 'notice'],
    ['a.ps1', '$r = Get-It\n$r | Set-AzRoleDefinition', 'warning'],
  ])('is reported at the call in %s %j', async (path, text, severity) => {
    const { findings } = await lintFiles({ [path]: text });
    expect(findings).toMatchObject([{ rule: 'unresolved-expression', line: 2, severity }]);
  });
});

it.each([
  `'{"RoleName": "a", "AssignableScopes": ["/subscriptions/1"], "Permissions": [{"DataActions": ["GRANT"]}]}'`,
  `"$(jq -n '{RoleName: "a", Permissions: [{DataActions: ["GRANT"]}]}')"`,
  '@absent.json',
])('leaves a role of Cosmos DB alone: %s', async (body) => {
  const text = `az cosmosdb sql role definition create --body ${body.replace('GRANT', 'Microsoft.DocumentDB/databaseAccounts/sqlDatabases/*')}`;
  expect(await lintFiles({ 'a.sh': text })).toMatchObject({ roles: [], findings: [] });
});
