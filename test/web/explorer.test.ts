import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, onTestFinished, test } from 'vitest';
import { hasBrowser, PHONE, useBrowser } from '../support/browser.js';
import { overreach } from '../support/cli.js';
import { folder, role } from '../support/folder.js';
import { colours, figures, findings, LISTING, leaves, MARKUP, overflow, soon } from './reading.js';

function explorer(catalog = 'ops.tsv') {
  const cwd = folder({ 'ops.tsv': LISTING });
  overreach(['explore', '--catalog', catalog, '--output', 'index.html'], { cwd });
  return pathToFileURL(join(cwd, 'index.html')).href;
}

const box = (page, name) => page.getByRole('textbox', { name });
const withRole = (address, text) => `${address}#${new URLSearchParams({ role: text })}`;

describe.skipIf(!hasBrowser)('the explorer in Chromium', () => {
  const open = useBrowser();

  test('follows patterns, exclusions and the plane as they are typed', async () => {
    const page = await open(explorer());
    expect(await figures(page)).toEqual(['2', '2', '1', '0']);
    expect(await findings(page)).toEqual(['error wildcard-overreach']);

    await box(page, 'Patterns').fill('"Microsoft.Net*",\n');
    await box(page, 'Exclusions').pressSequentially('Microsoft.NetApp/*, */action');
    await soon(() => figures(page)).toEqual(['2', '1', '3', '0']);
    expect(await leaves(page)).toEqual([
      'Microsoft.Network/ipGroups/delete',
      'microsoft.network/ipgroups/read',
    ]);

    await box(page, 'Exclusions').fill('');
    await box(page, 'Patterns').fill('Microsoft.KeyVault/*');
    await soon(() => findings(page)).toEqual(['warning wrong-plane']);
    await page.getByLabel('Data plane').check();
    await soon(() => figures(page)).toEqual(['2', '1', '4', '1']);
  });

  test('finds in a pasted role what the command line finds', async () => {
    const actions = ['Microsoft.Aut*s/write', 'Microsoft.Compute/*', '*/*', 'Microsoft.Web/sites/'];
    const text = JSON.stringify(role(actions, { NotAction: [] }), null, 2);
    const { stdout } = overreach(['lint', '-f', 'json'], { cwd: folder({ 'role.json': text }) });
    const expected = JSON.parse(stdout).findings.map(
      ({ severity, rule, line }) => `${severity} ${rule} role.json:${line}`,
    );
    expect(expected.length).toBeGreaterThan(3);

    const page = await open(explorer('bundled'));
    await page.getByLabel('JSON role').check();
    await box(page, 'Role').fill(text);
    await soon(async () => (await findings(page)).sort()).toEqual(expected.sort());
    expect(await page.locator('.masthead').innerText()).toContain('This catalog is partial');
  });

  test('offers each role of a pasted list', async () => {
    const roles = [role(['Microsoft.Network/*'], { Name: 'Net' }), role(['*'], { Name: 'All' })];
    const page = await open(withRole(explorer(), JSON.stringify(roles)));
    expect((await figures(page))[0]).toBe('47');
    await page.getByLabel('Role to show').selectOption('Net');
    expect((await figures(page))[0]).toBe('3');
  });

  test('says what is wrong with a paste, and shows no stale figures', async () => {
    const page = await open(withRole(explorer(), JSON.stringify(role(['*']))));
    const alert = () => page.getByRole('alert').textContent();
    await box(page, 'Role').fill('{\n  "Actions": ["*" "x"]\n}');
    await soon(alert).toBe('Line 2, column 19: a comma is missing before this.');
    expect(await figures(page)).toEqual([]);
    await box(page, 'Role').fill('{ "name": "left-pad" }');
    await soon(alert).toContain('holds no Azure role');
  });

  test('keeps in the address what is in view, and nothing else', async () => {
    const address = explorer();
    const page = await open(withRole(address, JSON.stringify(role(['*'], { Name: 'Private' }))));
    await page.getByRole('radio', { name: 'Patterns' }).check();
    await box(page, 'Patterns').fill('Microsoft.KeyVault/*');
    await box(page, 'Exclusions').fill('*/getSecret/action');
    await page.getByLabel('Data plane').check();
    const state = '#patterns=Microsoft.KeyVault/*&exclusions=*/getSecret/action&plane=data';
    await soon(() => page.url()).toBe(address + state);

    const shared = await open(page.url());
    expect(await leaves(shared)).toEqual(['Microsoft.KeyVault/vaults/secrets/readMetadata/action']);
    await shared.goto(`${address}#patterns=Microsoft.Web/*&plane=%zz`);
    await soon(async () => (await figures(shared))[0]).toBe('40');
  });

  test('works by keyboard alone', async () => {
    const page = await open(explorer());
    for (const key of ['Tab', 'Tab', 'ControlOrMeta+a']) await page.keyboard.press(key);
    await page.keyboard.type('*/getSecret/action');
    for (const key of ['Tab', 'Tab', 'ArrowRight']) await page.keyboard.press(key);
    await soon(() => leaves(page)).toEqual(['Microsoft.KeyVault/vaults/secrets/getSecret/action']);
    for (const key of ['Tab', 'Enter']) await page.keyboard.press(key);
    await soon(() => figures(page)).toEqual(['2', '2', '1', '0']);
  });

  test('has examples that each grant something, even in the bundled catalog', async () => {
    const page = await open(explorer('bundled'));
    const buttons = await page.locator('.examples button').all();
    expect(buttons.length).toBeGreaterThan(0);
    for (const button of buttons) {
      const before = page.url();
      await button.click();
      await soon(() => page.url()).not.toBe(before);
      expect((await figures(page))[0]).toMatch(/^≥\s[1-9]/);
    }
  });

  test('keeps text from a link as text', async () => {
    const page = await open(withRole(explorer(), JSON.stringify(role([MARKUP], { Name: MARKUP }))));
    expect(await page.locator('article h2').textContent()).toBe(MARKUP);
    expect(await page.locator('img, #injected').count()).toBe(0);
  });

  test('asks a server for nothing but itself, and its policy lets it ask for no more', async () => {
    const html = readFileSync(new URL(explorer()));
    const asked = [];
    const server = createServer((request, response) => {
      asked.push(request.url);
      response.setHeader('content-type', 'text/html').end(html);
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => server.close().closeAllConnections());
    const page = await open(`http://127.0.0.1:${server.address().port}/site/#patterns=*`);
    expect((await figures(page))[0]).toBe('47');

    page.removeAllListeners('console');
    await expect(page.evaluate(() => fetch('/more'))).rejects.toThrow('Failed to fetch');
    expect(asked).toEqual(['/site/']);
  });

  test.each(['light', 'dark'])('is legible in %s, and fits a phone', async (colorScheme) => {
    const address = `${explorer('bundled')}#patterns=Microsoft.Aut*s/write,Microsoft.Web/*`;
    const page = await open(address, { ...PHONE, colorScheme });
    await page.getByLabel('Sensitive only').check();
    expect(await page.locator('.gist').textContent()).toMatch(
      /at least \d+ operations; diameter 1/,
    );
    const { contrast, dark } = await colours(page);
    expect(contrast).toBeGreaterThanOrEqual(4.5);
    expect(dark).toBe(colorScheme === 'dark');
    expect(await overflow(page)).toBe(0);
  });
});
