import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { hasBrowser, PHONE, useBrowser } from '../support/browser.js';
import { overreach } from '../support/cli.js';
import { folder, role } from '../support/folder.js';
import {
  BUILT_IN_ROLES,
  COMPLETE_CATALOG,
  hasListing,
  listedOperations,
  listedRoles,
} from '../support/shared.js';
import {
  colours,
  figures,
  findings,
  focused,
  LISTING,
  leaves,
  MARKUP,
  overflow,
  soon,
} from './reading.js';

const ROLES = {
  'a.json': role(['Microsoft.Web/type1/read'], { Name: 'Narrow' }),
  'b.json': role(['Microsoft.Net*ps/delete'], {
    Name: 'Backup',
    DataActions: ['Microsoft.KeyVault/vaults/secrets/*'],
  }),
  'c.json': role(['*'], { Name: 'Admin', NotActions: ['Microsoft.Storage/*'] }),
};

function report(files = ROLES, args = ['--catalog', 'ops.tsv']) {
  const cwd = folder({ 'ops.tsv': LISTING, ...files });
  const { status } = overreach(['lint', '-f', 'html', '-o', 'report.html', ...args], { cwd });
  const path = join(cwd, 'report.html');
  return { status, path, address: pathToFileURL(path).href };
}

const listed = (page) => page.locator('.roles .name').allTextContents();
const shown = (page) => page.locator('article h2').textContent();

test('the HTML report is the same each time, and leaves the verdict as it is', () => {
  const [first, second] = [report(), report()];
  expect(first.status).toBe(1);
  expect(readFileSync(first.path, 'utf8')).toBe(readFileSync(second.path, 'utf8'));
});

describe.skipIf(!hasBrowser)('the HTML report in Chromium', () => {
  const open = useBrowser();

  test('ranks roles by reach, and shows the figures, findings and tree of each', async () => {
    const page = await open(report().address);
    expect(await listed(page)).toEqual(['Admin', 'Backup', 'Narrow']);
    expect(await figures(page)).toEqual(['46', '4', '1', '1']);

    await page.getByRole('button', { name: 'Backup' }).click();
    expect(await figures(page)).toEqual(['4', '3', '1', '1']);
    expect(await findings(page)).toContain('error wildcard-overreach b.json:5');
    expect(await page.locator('h4').allTextContents()).toEqual(['Control plane2', 'Data plane2']);
    expect(await leaves(page)).toHaveLength(4);
    expect(await page.locator('.marked').textContent()).toMatch(/getSecret.*returns keys/);
    await page.reload();
    expect(await shown(page)).toBe('Backup');
  });

  test('shows what each pattern grants and each exclusion removes', async () => {
    const page = await open(report().address);
    await page.getByText('As written: 1 pattern, 1 exclusion').click();
    expect(await page.locator('.patterns td').allInnerTexts()).toEqual([
      '*',
      '46',
      '1',
      'Microsoft.Storage/*',
      '1',
    ]);
  });

  test('searches the tree, whatever the letter case', async () => {
    const page = await open(report().address);
    await page.getByLabel('Search these operations').fill('NETWORK');
    expect(await page.locator('.tree .label').allTextContents()).toEqual([
      'Microsoft.Network',
      '(the provider itself)',
      'ipGroups',
    ]);
    expect(await page.locator('.operations .status').textContent()).toBe(
      '3 of 46 operations shown.',
    );
    await page.getByLabel('Search these operations').fill('');
    await page.getByLabel('Sensitive only').check();
    expect(await leaves(page)).toEqual(['Microsoft.Authorization/roleAssignments/write']);
  });

  test('finds the roles that grant an operation, or that have a name', async () => {
    const page = await open(report().address);
    await page.getByLabel('Grants an operation').fill('netapp*delete');
    expect(await listed(page)).toEqual(['Admin', 'Backup']);
    expect(await leaves(page)).toEqual(['Microsoft.NetApp/netAppAccounts/volumeGroups/delete']);
    await page.getByLabel('Role or file').fill('b.json');
    expect(await listed(page)).toEqual(['Backup']);
    await page.getByLabel('Grants an operation').fill('listKeys');
    expect(await page.locator('article').innerText()).toBe('No role fits the search.');
  });

  test('works by keyboard alone', async () => {
    const page = await open(report().address);
    const press = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    await press('Tab', 'Tab', 'Tab', 'Tab', 'End');
    expect(await shown(page)).toBe('Narrow');
    await press('ArrowUp', 'ArrowUp');
    expect(await shown(page)).toBe('Admin');
    await press('Tab', 'Tab', 'Tab', 'Tab', 'ArrowDown', 'ArrowRight');
    await page.getByText('ipGroups', { exact: true }).waitFor();
    await press('ArrowDown', 'Enter');
    await soon(() => leaves(page)).toEqual(['Microsoft.Network/register/action']);
    await press('ArrowLeft', 'ArrowLeft');
    expect(await focused(page)).toMatch(/^Microsoft.Network/);
  });

  test('hides nothing: unreadable files, waivers, unknown parts and a partial catalog', async () => {
    const files = {
      'broken.json': '{ "Actions": ["Microsoft.Compute/*" "x"], "AssignableScopes": [] }',
      'open.json': role(['Microsoft.Compute/*', '${more}']),
      '.overreach.yml': 'allow:\n  - pattern: Microsoft.Compute/*\n    reason: agreed\n',
    };
    const page = await open(report(files, []).address);
    expect(await page.locator('.outside').innerText()).toContain('unreadable-file');
    expect(await findings(page)).toContain('waived wildcard-overreach open.json:5');
    expect(await page.locator('.caveat').allTextContents()).toEqual([
      expect.stringContaining('catalog is partial'),
      expect.stringContaining('may grant more'),
    ]);
    expect((await figures(page))[0]).toMatch(/^≥/);
  });

  test('says so when there are no roles, and when the file is damaged', async () => {
    const { path, address } = report({});
    expect(await (await open(address)).innerText('body')).toContain('No Azure role definitions');
    writeFileSync(path, readFileSync(path, 'utf8').replace(/(?<=octet-stream">).{8}/, ''));
    expect(await (await open(address)).innerText('body')).toContain('This page is damaged');
  });

  test('keeps text from a role as text', async () => {
    const files = { 'a.json': role([MARKUP], { Name: `${MARKUP}\u202e`, Condition: MARKUP }) };
    const page = await open(report(files).address);
    expect(await shown(page)).toBe(`${MARKUP}<U+202E>`);
    expect(await page.locator('.finding .pattern').first().textContent()).toBe(MARKUP);
    expect(await page.locator('img, #injected').count()).toBe(0);
  });

  test.each(['light', 'dark'])('is legible in %s, and fits a phone', async (colorScheme) => {
    const files = { ...ROLES, 'long.json': role([], { Name: 'W'.repeat(150) }) };
    const page = await open(`${report(files).address}#role=2`, { ...PHONE, colorScheme });
    await page.getByText('As written').click();
    const { contrast, dark } = await colours(page);
    expect(contrast).toBeGreaterThanOrEqual(4.5);
    expect(dark).toBe(colorScheme === 'dark');
    expect(await overflow(page)).toBe(0);
  });

  test.skipIf(!hasListing)(
    'holds all the built-in roles in a small file and a small page',
    async () => {
      const { path, address } = report({}, [BUILT_IN_ROLES, '--catalog', COMPLETE_CATALOG]);
      expect(statSync(path).size).toBeLessThan(750_000);
      const page = await open(address);
      expect(await listed(page)).toHaveLength(listedRoles().length);
      expect(await shown(page)).toBe('Owner');
      const control = listedOperations().filter(({ plane }) => plane !== 'data');
      const providers = new Set(
        control.map(({ operation }) => operation.toLowerCase().split('/')[0]),
      );
      const counts = [control.length, providers.size, 0].map((count) => count.toLocaleString('en'));
      expect((await figures(page)).slice(0, 3)).toEqual(counts);
      expect(await page.locator('*').count()).toBeLessThan(18_000);
    },
  );
});
