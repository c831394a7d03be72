// Generated Terraform and Bicep: many assignments, many resources, and a large repository of both.
import { codeRoles, type Files, otherFiles } from './inputs.js';

export interface AssignedRole {
  name: string;
  id: string;
}

export const READER = { name: 'Reader', id: 'acdd72a7-3385-48ef-bd42-f606fba81ae7' };
export const OWNER = { name: 'Owner', id: '8e3af657-a8ff-443c-a75c-2fe8c4bcb635' };

/** A deployment of some identities, the first of which each get a role through a module. */
export type Deployment = (identities: number, grants: number, role: AssignedRole) => Files;

const repeated = (count: number, text: (i: number) => string): string =>
  Array.from({ length: count }, (_, i) => text(i)).join('');

export const bicep: Deployment = (identities, grants, role) => {
  const identity = (i: number): string =>
    `resource app${i} 'Microsoft.ManagedIdentity/userAssignedIdentities@2023-01-31' = { name: 'app${i}' }\n`;
  const grant = (i: number): string =>
    `module grant${i} 'grant.bicep' = { params: { account: 'store${i}', who: app${i}.properties.principalId } }\n`;
  return Object.entries({
    'main.bicep': repeated(identities, identity) + repeated(grants, grant),
    'grant.bicep': `param account string
param who string
resource store 'Microsoft.Storage/storageAccounts@2023-01-01' existing = { name: account }
resource grant 'Microsoft.Authorization/roleAssignments@2022-04-01' = {
  name: guid(account, who)
  scope: store
  properties: { roleDefinitionId: '${role.id}', principalId: who }
}
`,
  });
};

export const terraform: Deployment = (identities, grants, role) => {
  const identity = (i: number): string =>
    `resource "azurerm_user_assigned_identity" "app${i}" {\n  name = "app${i}"\n}\n`;
  const grant = (i: number): string => `module "grant${i}" {
  source = "./grant"
  group  = "group${i}"
  who    = azurerm_user_assigned_identity.app${i}.principal_id
}
`;
  return Object.entries({
    'main.tf': repeated(identities, identity) + repeated(grants, grant),
    'grant/main.tf': `variable "group" {}
variable "who" {}
resource "azurerm_role_assignment" "grant" {
  scope                = "/subscriptions/1/resourceGroups/\${var.group}"
  role_definition_name = "${role.name}"
  principal_id         = var.who
}
`,
  });
};

/** What Bicep compiles a module to, and repositories commit beside it. */
function compiled(identities: number): string {
  const identity = (i: number): object => ({
    type: 'Microsoft.ManagedIdentity/userAssignedIdentities',
    name: `app${i}`,
  });
  const grant = {
    type: 'Microsoft.Authorization/roleAssignments',
    name: "[guid('store0')]",
    properties: { roleDefinitionId: READER.id, principalId: "[reference('app0').principalId]" },
  };
  const template = {
    $schema: 'https://schema.management.azure.com/schemas/2019-04-01/deploymentTemplate.json#',
    metadata: { _generator: { name: 'bicep' } },
    resources: [...Array.from({ length: identities }, (_, i) => identity(i)), grant],
  };
  return JSON.stringify(template, null, 2);
}

/**
 * The shape of the largest public repositories: two roles among hundreds of modules that assign
 * few, each with its compiled template and with examples that call it with equal arguments.
 */
export function* moduleLibrary(): Files {
  const within = (folder: string, files: Files): Files =>
    [...files].map(([path, text]) => [`${folder}/${path}`, text]);
  yield* within('roles', codeRoles());
  yield* otherFiles(2000);
  for (let i = 0; i < 200; i++) {
    yield* within(`bicep/${i}`, bicep(40, 1, READER));
    yield [`bicep/${i}/main.json`, compiled(40)];
    for (const name of ['defaults', 'full', 'private']) {
      yield [`bicep/${i}/examples/${name}.bicep`, `module ${name} '../main.bicep' = {}\n`];
    }
  }
  yield* within('terraform/zone', terraform(400, 5, READER));
  for (let i = 0; i < 30; i++) {
    yield [`terraform/examples/${i}/main.tf`, 'module "zone" {\n  source = "../../zone"\n}\n'];
  }
}
