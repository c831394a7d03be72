import { resource } from './world.js';

const SCOPE = '/subscriptions/00000000-0000-0000-0000-000000000000';
const each = (items, quote, gap) => items.map((item) => quote + item + quote).join(gap);
const inline = (items, quote = '"') => `[${each(items, quote, ', ')}]`;
const document = (actions, not) => ({
  Name: 'A',
  Description: 'd',
  Actions: actions,
  NotActions: not,
  AssignableScopes: [SCOPE],
});
const json = (actions, not, indent) => JSON.stringify(document(actions, not), null, indent);
const yaml = (actions, not) =>
  `Name: A\nDescription: d\nActions:${actions}\nNotActions: ${inline(not)}\nAssignableScopes: [${SCOPE}]\n`;
const terraform = (actions, not) =>
  resource('A', `actions = ${actions}\n    not_actions = ${inline(not)}`);
const bicep = (actions, not) =>
  `resource a 'Microsoft.Authorization/roleDefinitions@2022-04-01' = {
  name: guid('a')
  properties: {
    roleName: 'A'
    assignableScopes: [subscription().id]
    permissions: [
      {
        actions: ${actions}
        notActions: ${inline(not, "'")}
      }
    ]
  }
}
`;
const arm = (actions, notActions) =>
  JSON.stringify(
    {
      $schema: 'https://schema.management.azure.com/schemas/2019-04-01/deploymentTemplate.json#',
      contentVersion: '1.0.0.0',
      resources: [
        {
          type: 'Microsoft.Authorization/roleDefinitions',
          apiVersion: '2022-04-01',
          name: 'a',
          properties: {
            roleName: 'A',
            assignableScopes: [SCOPE],
            permissions: [{ actions, notActions }],
          },
        },
      ],
    },
    null,
    2,
  );
const az = (argument) => `az role definition create --role-definition ${argument}\n`;
const powershell = (statements, not) =>
  `$role = [Microsoft.Azure.Commands.Resources.Models.Authorization.PSRoleDefinition]::new()
$role.Name = 'A'
$role.Actions = @()
${statements}
$role.NotActions = @(${each(not, "'", ', ')})
$role.AssignableScopes = @('${SCOPE}')
New-AzRoleDefinition -Role $role
`;
const lines = (items, line, gap = '\n') => items.map(line).join(gap);

/** A file's name, and how it writes a role's actions and exclusions. */
export const LAYOUTS = {
  JSON: ['a.json', (a, n) => json(a, n, 4)],
  'JSON with tabs': ['a.json', (a, n) => json(a, n, '\t')],
  'minified JSON': ['a.json', (a, n) => json(a, n)],
  'JSON with leading commas': [
    'a.json',
    (a, n) =>
      json(['@'], n, 2).replace(
        '"@"',
        `"Microsoft.Huge/type0/read"\n  , ${each(a, '"', '\n  , ')}`,
      ),
  ],
  'plain YAML': ['a.yml', (a, n) => yaml(`\n  - ${each(a, '', '\n  - ')}`, n)],
  'quoted YAML': ['a.yml', (a, n) => yaml(`\n- ${each(a, "'", '\n- ')}`, n)],
  'flow YAML': ['a.yml', (a, n) => yaml(` ${inline(a, '')}`, n)],
  Terraform: ['a.tf', (a, n) => terraform(`[\n      ${each(a, '"', ',\n      ')},\n    ]`, n)],
  'Terraform in a call': ['a.tf', (a, n) => terraform(`concat(${inline(a)}, [])`, n)],
  Bicep: ['a.bicep', (a, n) => bicep(`[\n          ${each(a, "'", '\n          ')}\n        ]`, n)],
  'Bicep in a call': ['a.bicep', (a, n) => bicep(`concat(${inline(a, "'")}, [])`, n)],
  ARM: ['a.json', arm],
  'ARM createArray': ['a.json', (a, n) => arm(`[createArray(${each(a, "'", ', ')})]`, n)],
  'ARM json()': ['a.json', (a, n) => arm(`[json('${inline(a)}')]`, n)],
  'a shell string': ['a.sh', (a, n) => az(`'${json(a, n, 2)}'`)],
  'an escaped shell string': ['a.sh', (a, n) => az(JSON.stringify(json(a, n)))],
  'an escaped shell string of several lines': [
    'a.sh',
    (a, n) => az(`"${json(a, n, 2).replaceAll('"', '\\"')}"`),
  ],
  'a here-document': ['a.sh', (a, n) => `cat > r <<EOF\n${json(a, n, 2)}\nEOF\n${az('@r')}`],
  'a workflow step': [
    'a.yml',
    (a, n) => `steps:\n  - run: |\n${az(`'${json(a, n, 2)}'`).replace(/^(?=.)/gm, '      ')}`,
  ],
  'PowerShell Add': [
    'a.ps1',
    (a, n) =>
      powershell(
        lines(a, (p) => `$role.Actions.Add("${p}") | Out-Null`),
        n,
      ),
  ],
  'PowerShell Add on one line': [
    'a.ps1',
    (a, n) => powershell(`$x = 1; ${lines(a, (p) => `$role.Actions.Add('${p}')`, '; ')}`, n),
  ],
  'PowerShell +=': [
    'a.ps1',
    (a, n) =>
      powershell(
        lines(a, (p) => `$role.Actions += '${p}'`),
        n,
      ),
  ],
  'a PowerShell array': [
    'a.ps1',
    (a, n) => powershell(`$role.Actions = @(\n    ${each(a, "'", '\n    ')}\n)`, n),
  ],
  'a bare PowerShell list': [
    'a.ps1',
    (a, n) => powershell(`$role.Actions = ${each(a, "'", ', ')}`, n),
  ],
  'a PowerShell here-string': [
    'a.ps1',
    (a, n) => `@"\n${json(a, n, 2)}\n"@ | Out-File r\nNew-AzRoleDefinition -InputFile r\n`,
  ],
  'doubled PowerShell quotes': ['a.ps1', (a, n) => az(`"${json(a, n).replaceAll('"', '""')}"`)],
};
