export const SUBSCRIPTION = '/subscriptions/00000000-0000-0000-0000-000000000000';
export const GROUP = `${SUBSCRIPTION}/resourceGroups/shop`;

/** What `az role assignment list` prints, from rows of principal, role, scope and other keys. */
export function listing(...rows) {
  const items = rows.map(([principalName, roleDefinitionName, scope = SUBSCRIPTION, more]) => ({
    principalName,
    roleDefinitionName,
    scope,
    ...more,
  }));
  return JSON.stringify(items, null, 2);
}
