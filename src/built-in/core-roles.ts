import { type BuiltInRole, type BuiltInRoles, builtInRolesOf } from './built-in-roles.js';

function role(id: string, name: string, actions: string[], notActions: string[] = []): BuiltInRole {
  return { id, name, blocks: [{ actions, notActions, dataActions: [], notDataActions: [] }] };
}

export const OWNER = role('8e3af657-a8ff-443c-a75c-2fe8c4bcb635', 'Owner', ['*']);

export const CONTRIBUTOR = role(
  'b24988ac-6180-42a0-ab88-20f7382dd24c',
  'Contributor',
  ['*'],
  [
    'Microsoft.Authorization/*/write',
    'Microsoft.Authorization/*/delete',
    'Microsoft.Authorization/elevateAccess/action',
    'Microsoft.Blueprint/blueprintAssignments/write',
    'Microsoft.Blueprint/blueprintAssignments/delete',
    'Microsoft.Compute/galleries/share/action',
    'Microsoft.Purview/consents/write',
    'Microsoft.Purview/consents/delete',
    'Microsoft.Resources/deploymentStacks/manageDenySetting/action',
    'Microsoft.Subscription/cancel/action',
    'Microsoft.Subscription/enable/action',
  ],
);

export const READER = role('acdd72a7-3385-48ef-bd42-f606fba81ae7', 'Reader', ['*/read']);

export const USER_ACCESS_ADMINISTRATOR = role(
  '18d7d88d-d35e-4fb5-a5c3-7773c20a72d9',
  'User Access Administrator',
  ['*/read', 'Microsoft.Authorization/*', 'Microsoft.Support/*'],
);

export const RBAC_ADMINISTRATOR = role(
  'f58310d9-a9f6-439a-9e8d-f62e7b41a168',
  'Role Based Access Control Administrator',
  [
    '*/read',
    'Microsoft.Authorization/roleAssignments/write',
    'Microsoft.Authorization/roleAssignments/delete',
    'Microsoft.Support/*',
  ],
);

/** What is known without Azure's listing: the privileged roles, and Reader. */
export const CORE_ROLES: BuiltInRoles = builtInRolesOf(() => ({
  roles: [OWNER, CONTRIBUTOR, READER, USER_ACCESS_ADMINISTRATOR, RBAC_ADMINISTRATOR],
  complete: false,
}));
