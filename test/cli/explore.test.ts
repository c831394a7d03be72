import { chmodSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { overreach } from '../support/cli.js';
import { folder } from '../support/folder.js';

/** Runs `explore` with a script, which records its argument, in place of a browser. */
function explore(args, { status = 0, program = 'browser' } = {}) {
  const cwd = folder({ browser: `#!/bin/sh\nprintf %s "$1" > opened\nexit ${status}\n` });
  chmodSync(join(cwd, 'browser'), 0o755);
  const env = { BROWSER: join(cwd, program), OVERREACH_CACHE_DIR: join(cwd, 'my cache') };
  const page = join(cwd, 'my cache/explorer.html');
  return { cwd, page, ...overreach(['explore', ...args], { cwd, env }) };
}

describe.skipIf(process.platform === 'win32')('explore', () => {
  test('hands the page to the browser', () => {
    const { cwd, page, status, stderr } = explore([]);
    expect(status).toBe(0);
    expect(readFileSync(join(cwd, 'opened'), 'utf8')).toBe(pathToFileURL(page).href);
    expect(readFileSync(page, 'utf8')).toContain("default-src 'none'");
    expect(stderr).not.toContain('no browser');
  });

  test.each([{ status: 3 }, { program: 'absent' }])('says where the page is if %j', (browser) => {
    const { page, status, stderr } = explore([], browser);
    expect(status).toBe(0);
    expect(stderr).toContain(`wrote ${page}`);
    expect(stderr).toContain('no browser could be opened');
  });

  test('with --output only writes the page, the same each time', () => {
    const { cwd } = explore(['--output', 'site/index.html']);
    expect(existsSync(join(cwd, 'opened'))).toBe(false);
    expect(readFileSync(join(cwd, 'site/index.html'), 'utf8')).toBe(explore(['-o', '-']).stdout);
  });
});
