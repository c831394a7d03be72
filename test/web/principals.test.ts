import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { GROUP, listing, SUBSCRIPTION } from '../support/assignments.js';
import { hasBrowser, PHONE, useBrowser } from '../support/browser.js';
import { overreach } from '../support/cli.js';
import { folder, role } from '../support/folder.js';
import { MARKUP, overflow, soon } from './reading.js';

const ASSIGNED = listing(
  ['audit', 'Reader'],
  ['backup', 'Keys', GROUP],
  ['ops', 'Reader', GROUP],
  ['ops', 'Owner'],
  ['app', 'Kiln Operator', GROUP],
);
const KEYS = role(['Microsoft.Storage/storageAccounts/listKeys/action'], { Name: 'Keys' });

function report(files) {
  const cwd = folder(files);
  overreach(['lint', '-f', 'html', '-o', 'report.html', '--catalog', 'bundled'], { cwd });
  return pathToFileURL(join(cwd, 'report.html')).href;
}

const principals = (page) => page.locator('.principal h2').allTextContents();

describe.skipIf(!hasBrowser)('the view by principal in Chromium', () => {
  const open = useBrowser();

  test('is a link away from the roles, and puts the privileged first', async () => {
    const page = await open(report({ 'a.json': ASSIGNED, 'b.json': KEYS }));
    expect(await page.locator('article h2').textContent()).toBe('Keys');
    await page.getByRole('link', { name: 'By principal' }).click();
    await soon(() => principals(page)).toEqual(['ops', 'audit', 'backup', 'app']);
    const rows = page.locator('.principal tbody tr');
    expect(await rows.first().textContent()).toMatch(/^Ownerprivileged.*a\.json:17$/);
    expect(await rows.last().textContent()).toContain('unknown');
    expect(await page.locator('.finding .rule').allTextContents()).toEqual([
      'privileged-assignment',
    ]);
    await page.goBack();
    await soon(() => page.locator('article h2').allTextContents()).toEqual(['Keys']);
  });

  test('finds who has an operation, keeps who may, and keeps the search on reload', async () => {
    const page = await open(`${report({ 'a.json': ASSIGNED, 'b.json': KEYS })}#view=principals`);
    await page.getByLabel('Has an operation').fill('storageAccounts/listKeys');
    await soon(() => principals(page)).toEqual(['ops', 'backup', 'app']);
    await page.getByLabel('Principal, role, scope or file').fill('shop');
    await page.reload();
    await soon(() => principals(page)).toEqual(['backup', 'app']);
  });

  test('stands alone where no role is defined, shows markup as text, and fits a phone', async () => {
    const long = `${MARKUP}${'x'.repeat(100)}`;
    const text = listing([long, MARKUP, `${SUBSCRIPTION}/resourceGroups/${'y'.repeat(90)}`]);
    const page = await open(report({ 'a.json': text }), PHONE);
    await soon(() => page.locator('.principal .name').allTextContents()).toEqual([MARKUP]);
    expect(await page.locator('.views').count()).toBe(0);
    expect(await overflow(page)).toBeLessThanOrEqual(0);
  });
});
