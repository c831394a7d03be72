import { expect, it } from 'vitest';
import { GROUP, listing } from '../support/assignments.js';
import { overreach } from '../support/cli.js';
import { folder, role } from '../support/folder.js';

const KEYS = 'Microsoft.Storage/storageAccounts/listKeys/action';
const FILES = {
  'assigned.json': listing(
    ['ops', 'Contributor'],
    ['audit', 'Reader'],
    ['backup', 'Keys', GROUP],
    ['app', 'Kiln Operator', GROUP],
  ),
  'keys.json': role(['Microsoft.Storage/storageAccounts/*'], { Name: 'Keys' }),
  'idle.json': role([KEYS], { Name: 'Idle' }),
  'barred.json': role(['Microsoft.Storage/*'], { Name: 'Barred', NotActions: [KEYS] }),
  'ops.tsv': `operation\tplane\n${KEYS}\tcontrol\n`,
};
const ask = (...args) => overreach(['who-can', ...args], { cwd: folder(FILES) });
const answer = (...args) => JSON.parse(ask(...args, '--format', 'json').stdout);

it('lists the roles and principals, with their places, and says what it cannot tell', () => {
  const { status, stdout } = ask(KEYS.toLowerCase(), '--catalog', 'bundled');
  expect(status).toBe(0);
  expect(stdout.replace(/keys\.json:\d+|idle\.json:\d+/g, 'FILE').split('\n')).toEqual([
    'role "Contributor" (built in), by *',
    '  "ops" on subscription "00000000-0000-0000-0000-000000000000" (assigned.json:2)',
    '',
    'role "Keys" (FILE), by Microsoft.Storage/storageAccounts/*',
    '  "backup" on resource group "shop" (assigned.json:12)',
    '',
    `role "Idle" (FILE), by ${KEYS}`,
    '  assigned to nobody in these files',
    '',
    '? assigned.json:17: "Kiln Operator" is assigned here, and what it grants is not known',
    '',
    expect.stringMatching(/^In these files, 3 roles and 2 principals have .*; others may/),
    expect.stringMatching(/^Catalog: bundled/),
    '',
  ]);
});

it("honours a built-in role's exclusions", () => {
  const { roles } = answer('Microsoft.Authorization/roleAssignments/write', '--catalog', 'bundled');
  expect(roles).toEqual([]);
});

it('takes a wildcard, and an operation that a partial catalog lacks', () => {
  const names = (...args) => answer(...args, '--catalog', 'bundled').roles.map(({ name }) => name);
  expect(names('Microsoft.Web/*/read')).toEqual(['Contributor', 'Reader']);
  expect(names('Microsoft.Kiln/ovens/read')).toEqual(['Contributor', 'Reader']);
  expect(names('Microsoft.Kiln/ovens/read', '--data')).toEqual([]);
});

it('refuses a name that a complete catalog lacks, and offers the nearest', () => {
  const { status, stderr } = ask(KEYS.replace('Keys', 'Key'), '--catalog', 'ops.tsv');
  expect(status).toBe(2);
  expect(stderr).toContain(`did you mean ${KEYS}?`);
});
