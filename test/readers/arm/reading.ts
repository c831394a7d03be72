import { posix } from 'node:path';
import { CORE_ROLES } from '../../../src/built-in/core-roles.js';
import { arm } from '../../../src/readers/arm/format.js';
import { bicep } from '../../../src/readers/bicep/format.js';
import { formatOf } from '../../../src/readers/formats.js';
import { json } from '../../../src/readers/json/format.js';
import { LISTS } from '../../../src/roles/role.js';
import { UTF8 } from '../../../src/source/encoding.js';
import { locate, textOf } from '../../../src/source/source.js';

const FORMATS = [bicep, arm, json];

/** Reads files that are held in memory. `checked` are the ones that the user asked for. */
export async function read(files, checked = Object.keys(files), interest = 'access') {
  const sources = new Map(
    Object.entries(files).map(([path, content]) => {
      const text = typeof content === 'string' ? content : JSON.stringify(content, null, 2);
      return [path, { path, text, encoding: UTF8 }];
    }),
  );
  const paths = [...sources.keys()].sort();
  const within = (folder, all) => all.filter((path) => posix.dirname(path) === folder);
  const formatAt = (source) => formatOf(source);
  const workspace = {
    isChecked: (path) => checked.includes(path),
    claimed: checked.toSorted().filter((path) => formatAt(sources.get(path))),
    open: (path) => sources.get(path) ?? 'no such file or folder',
    list: (folder) => within(folder, paths),
    folders: (folder) => within(folder, [...new Set(paths.map(posix.dirname))]),
    builtInRoles: CORE_ROLES,
  };
  const reading = { roles: [], resources: [], unreadable: [] };
  for (const format of FORMATS) {
    const own = checked.map((path) => sources.get(path)).filter((s) => formatAt(s) === format);
    const { roles, resources, unreadable } = await (await format.load())(own, workspace, interest);
    reading.resources.push(...(resources ?? []));
    reading.roles.push(...roles);
    reading.unreadable.push(...unreadable);
  }
  return reading;
}

export function place(span) {
  const { file, line } = locate(span);
  return `${file}:${line}`;
}

/** A role in brief, with only what it has. A pattern that only some deployments have ends in `?`. */
export function brief(role) {
  const lists = LISTS.map((list) => [
    list,
    role.blocks.flatMap((block) => block[list]).map((p) => p.text + (p.conditional ? '?' : '')),
  ]);
  const gaps = role.unresolved.map(
    ({ span, reason, input }) => `${input ? 'input ' : ''}${textOf(span)}: ${reason}`,
  );
  return {
    name: role.name,
    ...Object.fromEntries([...lists, ['unresolved', gaps]].filter(([, all]) => all.length > 0)),
    ...(role.variant && { variant: role.variant }),
    ...(role.origin !== 'resource' && { origin: role.origin }),
  };
}

/** The roles in brief, and a line for each file that could not be read. */
export async function rolesIn(files, checked = undefined) {
  const { roles, unreadable } = await read(files, checked);
  return [...roles.map(brief), ...unreadable.map((u) => `${place(u.span)} ${u.message}`)];
}

/** Where each grant is written, and the text there. */
export async function grantsIn(files) {
  const { roles } = await read(files);
  return roles
    .flatMap((role) => role.blocks.flatMap((block) => block.actions))
    .map(({ span }) => `${place(span)} ${textOf(span)}`);
}

export const bicepRole = (block, name = "'R'") => `
resource role 'Microsoft.Authorization/roleDefinitions@2022-04-01' = {
  name: guid('x')
  properties: { roleName: ${name}, permissions: [{ ${block} }] }
}
`;

export const armRole = (block, more = {}, roleName = 'R') => ({
  type: 'Microsoft.Authorization/roleDefinitions',
  apiVersion: '2022-04-01',
  name: "[guid('x')]",
  properties: { roleName, permissions: [block], assignableScopes: ['[subscription().id]'] },
  ...more,
});

export const armTemplate = (resources, more = {}) => ({
  $schema: 'https://schema.management.azure.com/schemas/2019-04-01/deploymentTemplate.json#',
  contentVersion: '1.0.0.0',
  ...more,
  resources,
});

export const armParameters = (values, more = {}) => ({
  $schema: 'https://schema.management.azure.com/schemas/2019-04-01/deploymentParameters.json#',
  contentVersion: '1.0.0.0',
  ...more,
  parameters: Object.fromEntries(Object.entries(values).map(([key, value]) => [key, { value }])),
});
