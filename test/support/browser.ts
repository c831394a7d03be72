import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];
const onPath = (process.env.PATH ?? '')
  .split(delimiter)
  .flatMap((folder) => NAMES.map((name) => join(folder, name)));

/** `CHROMIUM` names the browser, where it is not on the path. */
const executablePath = process.env.CHROMIUM || onPath.find((path) => existsSync(path));
export const hasBrowser = executablePath !== undefined;

const QUIET = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

export const PHONE = { viewport: { width: 360, height: 740 }, hasTouch: true, isMobile: true };

/**
 * Starts Chromium for a suite, and gives a function that opens a page in it. A test fails if its
 * page asks for anything but itself, opens a dialog, throws, or breaks its own security policy.
 */
export function useBrowser() {
  const state = {};
  beforeAll(async () => {
    state.browser = await chromium.launch({ executablePath, args: QUIET });
  });
  afterAll(() => state.browser?.close());

  return async (address, options = {}) => {
    const page = await state.browser.newPage({
      viewport: { width: 1280, height: 800 },
      ...options,
    });
    const own = address.split('#')[0];
    const faults = [];
    page.on(
      'request',
      (request) => request.url().split('#')[0] !== own && faults.push(request.url()),
    );
    page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('dialog', (dialog) => faults.push('dialog') && dialog.dismiss());
    onTestFinished(async () => {
      await page.close();
      expect(faults).toEqual([]);
    });
    await page.goto(address);
    await page.locator('h1, [role=alert]').first().waitFor();
    return page;
  };
}
