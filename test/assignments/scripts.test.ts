import { describe, expect, it } from 'vitest';
import { role } from '../support/folder.js';
import { findingsIn, lintFiles } from '../support/lint.js';

const CREATE = 'az role assignment create';
const OWNER = '8e3af657-a8ff-443c-a75c-2fe8c4bcb635';

/** Each assignment as "principal | role | scope | level". */
async function assigned(path, text, others = {}) {
  const { assignments } = await lintFiles({ ...others, [path]: text });
  return assignments.map((it) =>
    [it.principal, it.role ?? '?', it.scope, it.level ?? '?'].join(' | '),
  );
}

describe('an assignment in a shell script', () => {
  it.each([
    [
      `${CREATE} --assignee ci --role Owner --scope /subscriptions/1`,
      ['ci | Owner | /subscriptions/1 | subscription'],
    ],
    [
      `${CREATE} \\\n --assignee-object-id="$ID" --role=${OWNER} --scope=/`,
      ['$ID | Owner | / | root'],
    ],
    [`${CREATE} --assignee ci --role Reader -g shop`, ['ci | Reader | shop | resource-group']],
    [`${CREATE} --assignee ci --role Reader`, ['ci | Reader | the subscription | subscription']],
    [`${CREATE} --assignee ci --role Reader $MORE`, ['ci | Reader | unknown | ?']],
    [`${CREATE} --assignee ci --role "$1" --scope "$2"`, ['ci | ? | $2 | ?']],
    [
      `R="\${ROLE:-Reader}"; S=/subscriptions/$SUB; ${CREATE} --assignee ci --role "$R" --scope "$S/resourceGroups/a"`,
      ['ci | Reader | /subscriptions/${SUB}/resourceGroups/a | resource-group'],
    ],
    [`R=Owner; R=Reader; ${CREATE} --assignee ci --role $R --scope /`, ['ci | Reader | / | root']],
    [
      `ALL=(Reader "Network Contributor"); for r in "\${ALL[@]}"; do ${CREATE} --assignee ci --role "$r" --scope /; done`,
      ['ci | Reader | / | root', 'ci | Network Contributor | / | root'],
    ],
    [
      `grant() { local who=$1; ${CREATE} --assignee "$who" --role "$2" --scope /; }\ngrant a Owner\ngrant b Reader`,
      ['a | Owner | / | root', 'b | Reader | / | root'],
    ],
    [
      `retry() { until "$@"; do sleep 1; done; }\nretry ${CREATE} --assignee ci --role Owner --scope /`,
      ['ci | Owner | / | root'],
    ],
    [
      `ME=$(az ad signed-in-user show --query id); RG=$(az group show -n a --query id -o tsv)\n${CREATE} --assignee $ME --role Reader --scope $RG`,
      ['$ME | Reader | $RG | resource-group'],
    ],
    [
      `KV=$(az keyvault show -n a --query id); ${CREATE} --assignee ci --role Reader --scope "$KV/secrets/a"`,
      ['ci | Reader | ${KV}/secrets/a | resource'],
    ],
    [
      `ID=$(az role definition list --name Owner --query [0].name); ${CREATE} --assignee ci --role $ID --scope /`,
      ['ci | Owner | / | root'],
    ],
    [
      'KEY=$(az ad sp create-for-rbac -n ci --role Contributor --scopes /subscriptions/1 /subscriptions/2)',
      [
        'ci | Contributor | /subscriptions/1 | subscription',
        'ci | Contributor | /subscriptions/2 | subscription',
      ],
    ],
    [
      '. ./lib.sh; run_az role assignment create --assignee x --role Owner --scope /',
      ['x | Owner | / | root'],
    ],
    [
      'az vm identity assign -g a -n vm1 --role Reader --scope /',
      ['the identity of vm1 | Reader | / | root'],
    ],
    [`bash -c "${CREATE} --assignee ci --role Owner --scope /"`, ['ci | Owner | / | root']],
  ])('is read from %j', async (text, expected) => {
    expect(await assigned('a.sh', text)).toEqual(expected);
  });

  it.each([
    'az ad sp create-for-rbac --name ci',
    `# ${CREATE} --role Owner`,
    `echo "Run: ${CREATE} --role Owner"; warn "Run ${CREATE} --role Owner"`,
    'az role assignment delete --role Owner --assignee ci',
    'az cosmosdb sql role assignment create --role-definition-id 1 --principal-id 2 --scope /',
    'az keyvault role assignment create --hsm-name a --role Owner --assignee ci --scope /',
  ])('is not read from %j', async (text) => {
    expect(await assigned('a.sh', text)).toEqual([]);
  });

  it('is judged by the custom role that the script creates', async () => {
    const text = `ID=$(az role definition create --role-definition @r.json --query id)\n${CREATE} --assignee ci --role "$ID" --scope /`;
    const files = {
      'a.sh': text,
      'r.json': role(['Microsoft.Authorization/roleAssignments/write']),
    };
    expect(await findingsIn(files)).toContain('warning privileged-assignment');
  });
});

describe('an assignment in PowerShell', () => {
  it.each([
    [
      'New-AzRoleAssignment -SignInName a@b.c -RoleDefinitionName Owner',
      ['a@b.c | Owner | the subscription | subscription'],
    ],
    [
      'New-AzureRmRoleAssignment -ObjectId $sp.Id -RoleDefinitionName Reader `\n -Scope /subscriptions/$sub/resourceGroups/$rg',
      ['$sp.Id | Reader | /subscriptions/${sub}/resourceGroups/${rg} | resource-group'],
    ],
    [
      `$rg = Get-AzResourceGroup a; New-AzRoleAssignment -ObjectId 1a -RoleDefinitionId ${OWNER} -Scope $rg.ResourceId`,
      ['1a | Owner | $rg.ResourceId | resource-group'],
    ],
    [
      'New-AzRoleAssignment -ObjectId x -RoleDefinitionName Reader -ResourceGroupName g -ResourceName kv',
      ['x | Reader | kv | resource'],
    ],
    [
      `$p = @{ ObjectId = 'x'; RoleDefinitionName = 'Owner' }; $p.Scope = '/'; New-AzRoleAssignment @p`,
      ['x | Owner | / | root'],
    ],
    [
      `function Invoke-It { $exe, $rest = $args; & $exe @rest }\nInvoke-It ${CREATE} --assignee x --role Owner --scope '/'`,
      ['x | Owner | / | root'],
    ],
    [
      `function Invoke-Az($Words) { az $Words }\nInvoke-Az @('role', 'assignment', 'create', '--assignee', 'x', '--role', 'Owner', '--scope', '/')`,
      ['x | Owner | / | root'],
    ],
    ['New-AzRoleAssignment @PSBoundParameters', ['unknown | ? | unknown | ?']],
    [
      `'Owner', 'Reader' | % { New-AzRoleAssignment -ObjectId x -RoleDefinitionName $_ -Scope '/' }`,
      ['x | Owner | / | root', 'x | Reader | / | root'],
    ],
    [
      `$d = Get-AzRoleDefinition Owner; foreach ($u in $users) { New-AzRoleAssignment -ObjectId $u.Id -RoleDefinitionId $d.Id -Scope '/' }`,
      ['$users.Id | Owner | / | root'],
    ],
    [
      `param($Role = 'Owner', $Who)\n${CREATE} --assignee $Who --role $Role --scope "/"`,
      ['$Who | Owner | / | root'],
    ],
    [
      `New-AzADServicePrincipal -DisplayName ci -Role Contributor -Scope '/subscriptions/1'`,
      ['ci | Contributor | /subscriptions/1 | subscription'],
    ],
    [
      `New-AzRoleEligibilityScheduleRequest -PrincipalId x -RoleDefinitionId ${OWNER} -Scope '/' -RequestType AdminAssign`,
      ['x | Owner | / | root'],
    ],
    [
      `New-AzRoleAssignmentScheduleRequest -PrincipalId x -RoleDefinitionId ${OWNER} -Scope '/' -RequestType AdminRemove`,
      [],
    ],
  ])('is read from %j', async (text, expected) => {
    expect(await assigned('a.ps1', text)).toEqual(expected);
  });
});

describe('an assignment in a pipeline', () => {
  it('takes the environment of a GitHub workflow', async () => {
    const text = `env:\n  ROLE: Owner\njobs:\n  a:\n    steps:\n      - env: { WHO: "\${{ secrets.ID }}" }\n        run: >\n          ${CREATE} --assignee $WHO\n          --role \${{ env.ROLE }} --scope /subscriptions/\${{ vars.SUB }}\n`;
    expect(await assigned('.github/workflows/a.yml', text)).toEqual([
      '${{ secrets.ID }} | Owner | /subscriptions/${vars.SUB} | subscription',
    ]);
  });

  it('takes the variables and parameters of Azure Pipelines', async () => {
    const text = `parameters:\n  - { name: role, default: Reader }\nvariables:\n  - { name: group, value: shop }\nsteps:\n  - script: ${CREATE} --assignee $(spId) --role "\${{ parameters.role }}" -g $(group)\n`;
    expect(await assigned('ci.yml', text)).toEqual(['$(spId) | Reader | shop | resource-group']);
  });
});

describe('a role cloned from a built-in one', () => {
  const cloned = async (base, body) => {
    const text = `$role = Get-AzRoleDefinition '${base}'\n$role.Name = 'Copy'\n${body}\nNew-AzRoleDefinition -Role $role`;
    const { roles, findings } = await lintFiles({ 'a.ps1': text });
    return {
      roles,
      findings: findings.map(({ rule, pattern, line }) => `${line} ${rule} ${pattern}`),
    };
  };

  it('has its patterns, placed where it is fetched', async () => {
    const { roles, findings } = await cloned('Owner', `$role.NotActions.Add('Microsoft.Web/*')`);
    expect(roles).toMatchObject([
      { complete: true, permissions: [{ actions: ['*'], notActions: ['Microsoft.Web/*'] }] },
    ]);
    expect(findings).toEqual(['1 wildcard-overreach *']);
  });

  it.each([
    `$role.Actions.Remove('*/read')`,
    '$role.Actions.RemoveAt(0)',
    '$role.Permissions[0].Actions.Clear()',
  ])('loses a pattern by %s', async (body) => {
    const { roles, findings } = await cloned('Reader', body);
    expect([
      roles.map(({ complete }) => complete),
      findings.filter((it) => it.includes('*')),
    ]).toEqual([[true], []]);
  });

  it('is incomplete if that role is not known', async () => {
    expect((await cloned('Some Operator', '')).findings).toEqual([
      '1 unresolved-expression undefined',
    ]);
  });
});
