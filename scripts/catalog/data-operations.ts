// The data operations that roles most often name. No management SDK calls them, and with these
// the bundled catalog can tell when one stands among the actions.

const STORAGE = 'Microsoft.Storage/storageAccounts';
const VAULTS = 'Microsoft.KeyVault/vaults';
const VERBS = ['read', 'write', 'delete'];

/** By resource type: verbs, and the names of actions. */
const BY_TYPE = {
  [`${STORAGE}/blobServices/containers/blobs`]: `read write delete add move filter tags/read
    tags/write deleteBlobVersion permanentDelete manageOwnership modifyPermissions runAsSuperUser`,
  [`${STORAGE}/queueServices/queues/messages`]: 'read write delete add process',
  [`${STORAGE}/tableServices/tables/entities`]: 'read write delete add update',
  [`${STORAGE}/fileServices/fileShares/files`]:
    'read write delete modifyPermissions actAsSuperUser',
  [`${STORAGE}/fileServices`]: 'readFileBackupSemantics writeFileBackupSemantics',
  [`${VAULTS}/secrets`]:
    'delete getSecret setSecret readMetadata update backup restore recover purge',
  [`${VAULTS}/keys`]: `delete create import update rotate backup restore recover purge encrypt decrypt
    wrap unwrap sign verify release`,
  [`${VAULTS}/certificates`]: 'read delete create import update backup restore recover purge',
  [`${VAULTS}/certificatecas`]: 'read write delete',
  [`${VAULTS}/keyrotationpolicies`]: 'read write',
  'Microsoft.ServiceBus/namespaces/messages': 'send receive',
  'Microsoft.EventHub/namespaces/messages': 'send receive',
  'Microsoft.EventHub/namespaces/schemas': 'read write delete',
};

export const DATA_OPERATIONS: string[] = Object.entries(BY_TYPE).flatMap(([type, endings]) =>
  endings.split(/\s+/).map((ending) => {
    const isVerb = VERBS.includes(ending.slice(ending.lastIndexOf('/') + 1));
    return `${type}/${ending}${isVerb ? '' : '/action'}`;
  }),
);
