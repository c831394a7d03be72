import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { lint } from '../../src/lint/lint.js';
import { reportOf } from '../../src/report/json.js';
import { complete } from '../support/lint.js';
import { COMPLETE_CATALOG, hasShared } from '../support/shared.js';

// A new case is a folder and an entry in cases.json.
const folder = join(import.meta.dirname, 'fixtures/cases');
const cases = Object.entries(JSON.parse(readFileSync(join(folder, 'cases.json'), 'utf8')));

describe.each([
  ['the bundled operations', complete, false],
  ["Azure's listing", COMPLETE_CATALOG, !hasShared],
])('mistakes that people report, on %s', (_, catalog, skip) => {
  it.skipIf(skip).each(cases)('%s', async (name, { exit, findings: expected, never }) => {
    const { findings, summary } = reportOf(await lint({ cwd: join(folder, name), catalog }));
    expect(Math.min(summary.errors, 1)).toBe(exit);
    expect(findings.filter(({ rule }) => never.includes(rule))).toEqual([]);
    for (const { says = '', omits, ...fields } of expected) {
      const found = findings.find((one) =>
        Object.entries(fields).every(([key, value]) => one[key] === value),
      );
      expect(found?.message, JSON.stringify(fields)).toContain(says);
      if (omits) expect(JSON.stringify(found)).not.toContain(omits);
    }
  });
});
