import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { effectiveOf } from '../../../src/analysis/effective.js';
import { Catalog } from '../../../src/catalog/catalog.js';
import { tableOf } from '../../../src/catalog/entry.js';
import { applyFixes } from '../../../src/lint/fix/apply.js';
import { withFixes } from '../../../src/lint/fix/offer.js';
import { lint } from '../../../src/lint/lint.js';
import { folder } from '../../support/folder.js';

const VERBS = ['read', 'write', 'delete'];
const crud = (...types) => types.flatMap((type) => VERBS.map((verb) => `${type}/${verb}`));
const numbered = (count, name) => Array.from({ length: count }, (_, i) => name(i));
const marked = (plane, names) => names.map((name) => ({ name, plane }));

/** A small Azure. */
export const ENTRIES = [
  ...marked('control', [
    ...crud('Microsoft.Network/groups', 'Microsoft.NetApp/groups', 'Microsoft.NetApp/pools'),
    ...crud('Microsoft.Network/vnets', 'Microsoft.Network/vnets/subnets'),
    ...crud('Microsoft.Network/vnets/peers', 'Microsoft.Network/vnets/peers/links'),
    'Microsoft.Network/vnets/subnets/join/action',
    'Microsoft.Network/register/action',
    ...crud('Microsoft.Authorization/roleAssignments', 'Microsoft.Authorization/locks'),
    ...crud('Microsoft.Storage/storageAccounts'),
    'Microsoft.Storage/storageAccounts/listkeys/action',
    'Microsoft.Fog/banks/read',
    ...numbered(90, (i) => `Microsoft.Huge/type${i}/read`),
  ]),
  ...marked('unknown', ['Microsoft.Fog/banks/write']),
  ...marked('data', crud('Microsoft.Storage/storageAccounts/blobs', 'Microsoft.Stream/topics')),
];

export const catalogOf = (entries, complete = true) =>
  new Catalog(tableOf(entries), { source: 'test', date: '2026-01-02', complete });
export const CATALOG = catalogOf(ENTRIES);

/** Replaced by these two. */
export const WIDE = 'Microsoft.Net*ps/delete';
export const APP = 'Microsoft.NetApp/groups/delete';
export const WORK = 'Microsoft.Network/groups/delete';
export const OTHER = 'Microsoft.Fog/banks/read';

export async function offered(files, options = {}) {
  return withFixes(await lint({ cwd: folder(files), catalog: CATALOG, ...options }));
}

export async function fixed(files, options = {}) {
  const cwd = options.cwd ?? folder(files);
  const notes = [];
  const note = (line) => notes.push(line);
  const before = await lint({ cwd, catalog: CATALOG, note, ...options });
  const after = await applyFixes(before, options.narrow);
  const read = (path, encoding = 'utf8') => readFileSync(join(cwd, path), encoding);
  return { cwd, before, after, notes, read };
}

export const granted = ({ roles }) => roles.map((each) => [each.role.name, effectiveOf(each)]);

export const resource = (name, body) => `resource "azurerm_role_definition" "${name}" {
  name  = "${name}"
  scope = "/subscriptions/00000000-0000-0000-0000-000000000000"
  permissions {
    ${body}
  }
}
`;
