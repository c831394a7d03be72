import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { lint } from '../../src/lint/lint.js';
import { reportOf } from '../../src/report/json.js';
import { complete } from '../support/lint.js';
import { COMPLETE_CATALOG, hasListing } from '../support/shared.js';

/*
 * A new case is a folder and an entry in cases.json:
 * - `exit`: the exit status, or null to leave the severity open
 * - `findings`: fields of findings that must appear; `says` and `omits` are text in them or not
 * - `never`: rules that must not fire
 * - `roles`, `most`: the number of roles, and the greatest number of findings
 * - `catalog`: the only catalog to use; "listing" where the bundled operations are too few
 * - `why`, `topic`: for the reader
 */
const KEYS = ['exit', 'findings', 'never', 'roles', 'most', 'catalog', 'why', 'topic'];
const folder = join(import.meta.dirname, 'fixtures/cases');
const cases = Object.entries(JSON.parse(readFileSync(join(folder, 'cases.json'), 'utf8')));

function expectFinding(findings, { says = '', omits, ...fields }) {
  const texts = findings
    .filter((one) => Object.entries(fields).every(([key, value]) => one[key] === value))
    .map((one) => JSON.stringify(one));
  const all = findings.map(({ severity, rule, message }) => `${severity} ${rule}: ${message}`);
  expect(texts, `${JSON.stringify(fields)} among ${JSON.stringify(all)}`).not.toEqual([]);
  expect(texts.join()).toContain(says);
  if (omits) expect(texts.join()).not.toContain(omits);
}

async function expectOutcome(name, expected, catalog) {
  const { findings, summary } = reportOf(await lint({ cwd: join(folder, name), catalog }));
  expect(KEYS).toEqual(expect.arrayContaining(Object.keys(expected)));
  for (const finding of expected.findings) expectFinding(findings, finding);
  expect(findings.filter(({ rule }) => expected.never.includes(rule))).toEqual([]);
  expect(findings.slice(expected.most ?? Infinity)).toEqual([]);
  if (expected.roles !== undefined) expect(summary.roles).toBe(expected.roles);
  if (expected.exit !== null) expect(Math.min(summary.errors, 1)).toBe(expected.exit);
}

describe.each([
  ['the bundled operations, taken as all', complete, [undefined], false],
  ['the bundled catalog', 'bundled', ['bundled'], false],
  ["Azure's listing", COMPLETE_CATALOG, [undefined, 'listing'], !hasListing],
])('mistakes that people report, on %s', (_, catalog, named, skip) => {
  const own = cases.filter(([, expected]) => named.includes(expected.catalog));
  it.skipIf(skip).each(own)('%s', (name, expected) => expectOutcome(name, expected, catalog));
});
