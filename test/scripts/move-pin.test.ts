import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { blobId } from '../../src/catalog/download.js';
import { builtInListing, manyEntries, providersOf } from '../catalog/shapes.js';
import { standIn } from '../catalog/stand-in.js';
import { folder } from '../support/folder.js';

const [OLD, NEW] = ['a'.repeat(40), 'b'.repeat(40)];
const SENSITIVE = { name: 'Microsoft.Authorization/roleAssignments/write', plane: 'control' };
const PINNED = [SENSITIVE, ...manyEntries(12_000)];
const listing = (entries) => Buffer.from(JSON.stringify(providersOf(entries)));
const ROLES = builtInListing();
const pinned = (roles) => ({
  path: 'roles.json',
  blob: blobId(Buffer.from(JSON.stringify(roles))),
});
const PIN = {
  version: 1,
  repository: 'owner/record',
  branch: 'main',
  path: 'operations.json',
  commit: OLD,
  blob: blobId(listing(PINNED)),
  date: '2026-01-01',
  builtInRoles: pinned(ROLES),
};

async function move(entries, roles = ROLES) {
  const { url } = await standIn((response, { url }) => {
    const [operations, definitions] = url.includes(NEW) ? [entries, roles] : [PINNED, ROLES];
    response.end(url.endsWith('roles.json') ? JSON.stringify(definitions) : listing(operations));
  });
  const file = join(folder({ 'pin.json': PIN }), 'pin.json');
  const args = ['--import', 'tsx', 'scripts/move-pin.ts', NEW, '2026-02-01', file];
  const env = { OVERREACH_CATALOG_URL: url, OVERREACH_CACHE_DIR: folder() };
  const run = await new Promise((done) =>
    execFile(process.execPath, args, { env }, (error, stdout, stderr) =>
      done({ status: error?.code ?? 0, output: stdout + stderr }),
    ),
  );
  return { ...run, pin: JSON.parse(readFileSync(file, 'utf8')) };
}

it('moves the pin to a listing that has grown', async () => {
  const entries = [SENSITIVE, ...manyEntries(12_005).slice(2)];
  expect(await move(entries)).toEqual({
    status: 0,
    output:
      'The listing of 2026-02-01 has 12,004 operations: 5 added and 2 gone since 2026-01-01. There are 405 built-in roles.\n',
    pin: { ...PIN, commit: NEW, blob: blobId(listing(entries)), date: '2026-02-01' },
  });
});

it.each([
  ['is the same', PINNED, 0, 'up to date'],
  ['has shrunk', PINNED.slice(0, 11_000), 1, 'has lost 901 of 10,801 control-plane'],
  ['has lost its planes', PINNED.map(({ name }) => ({ name, plane: 'control' })), 1, 'data-plane'],
  ['has lost a sensitive operation', PINNED.slice(1), 1, SENSITIVE.name],
])('leaves the pin where the listing %s', async (_, entries, status, words) => {
  expect(await move(entries)).toEqual({ status, output: expect.stringContaining(words), pin: PIN });
});

it('moves the pin where only the built-in roles have changed', async () => {
  const roles = builtInListing(401);
  expect((await move(PINNED, roles)).pin).toMatchObject({
    commit: NEW,
    builtInRoles: pinned(roles),
  });
});

it.each([
  ['have shrunk', ROLES.slice(0, 350), 'has lost 55 of 405 built-in roles'],
  ['have another Owner', ROLES.with(0, { ...ROLES[0], permissions: [] }), 'has changed Owner'],
])('leaves the pin where the built-in roles %s', async (_, roles, words) => {
  const output = expect.stringContaining(words);
  expect(await move(PINNED, roles)).toEqual({ status: 1, output, pin: PIN });
});
