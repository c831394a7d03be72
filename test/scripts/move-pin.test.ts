import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { blobId } from '../../src/catalog/download.js';
import { manyEntries, providersOf } from '../catalog/shapes.js';
import { standIn } from '../catalog/stand-in.js';
import { folder } from '../support/folder.js';

const [OLD, NEW] = ['a'.repeat(40), 'b'.repeat(40)];
const SENSITIVE = { name: 'Microsoft.Authorization/roleAssignments/write', plane: 'control' };
const PINNED = [SENSITIVE, ...manyEntries(12_000)];
const listing = (entries) => Buffer.from(JSON.stringify(providersOf(entries)));
const PIN = {
  version: 1,
  repository: 'owner/record',
  branch: 'main',
  path: 'operations.json',
  commit: OLD,
  blob: blobId(listing(PINNED)),
  date: '2026-01-01',
};

async function move(entries) {
  const { url } = await standIn((response, request) =>
    response.end(listing(request.url.includes(NEW) ? entries : PINNED)),
  );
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
      'The listing of 2026-02-01 has 12,004 operations: 5 added and 2 gone since 2026-01-01.\n',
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
