import type { Input } from './input.js';

const BLANK: Input = {
  mode: 'patterns',
  patterns: '',
  exclusions: '',
  plane: 'control',
  role: '',
};

const ROLE = {
  Name: 'Backup Operator',
  Description: 'Runs and prunes backups.',
  Actions: [
    'Microsoft.Compute/snapshots/*',
    'Microsoft.Storage/storageAccounts/*',
    'Microsoft.Net*ps/delete',
  ],
  NotActions: ['Microsoft.Storage/storageAccounts/delete'],
  AssignableScopes: ['/subscriptions/00000000-0000-0000-0000-000000000000'],
};

/** The first is shown when the address names no input. */
export const EXAMPLES: [string, Input][] = [
  ['Looks narrow, is not', { ...BLANK, patterns: 'Microsoft.Net*ps/delete' }],
  ['Owner in disguise', { ...BLANK, patterns: 'Microsoft.Aut*s/write' }],
  [
    'With exclusions',
    {
      ...BLANK,
      patterns: 'Microsoft.Storage/*',
      exclusions: 'Microsoft.Storage/*/read\nMicrosoft.Storage/*/delete',
    },
  ],
  ['Key Vault data', { ...BLANK, patterns: 'Microsoft.KeyVault/vaults/*', plane: 'data' }],
  ['A whole role', { ...BLANK, mode: 'role', role: JSON.stringify(ROLE, null, 2) }],
];
