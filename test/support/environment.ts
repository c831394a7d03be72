// Runs before each test file. Overreach behaves differently in CI, behind a proxy and with a filled
// cache, so no test may inherit these from its machine. One that needs such a setting makes it.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';

const CI_SETTING = /^(CI|TF_BUILD)$|^(CI|GITHUB|RUNNER|INPUT|AGENT|BUILD|SYSTEM)_/;
const PROXY_SETTING = /^(https?|no)_proxy$/i;

for (const name of Object.keys(process.env)) {
  if (CI_SETTING.test(name) || PROXY_SETTING.test(name)) delete process.env[name];
}

const cache = mkdtempSync(join(tmpdir(), 'overreach-cache-'));
process.env.OVERREACH_CACHE_DIR = cache;
process.env.OVERREACH_CATALOG_URL = 'http://127.0.0.1:1';
afterAll(() => rmSync(cache, { recursive: true, force: true }));
