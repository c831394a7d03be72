// What the commands print about a lint's result.
import { diffOf } from '../../src/analysis/diff.js';
import { effectiveOf } from '../../src/analysis/effective.js';
import { suggest } from '../../src/analysis/suggest.js';
import { whoCan } from '../../src/analysis/who-can.js';
import type { Overlay } from '../../src/lint/files/claims.js';
import { readRoles } from '../../src/lint/files/read-roles.js';
import type { LintResult } from '../../src/lint/lint.js';
import { needsOf } from '../../src/needs/needs.js';
import { needsJson, needsText } from '../../src/output/needs.js';
import { rankingsJson, rankingsText } from '../../src/output/suggestions.js';
import { whoCanJson, whoCanText } from '../../src/output/who-can.js';
import { diffJson, diffText } from '../../src/report/diff/formats.js';
import { jsonText, reportOf } from '../../src/report/json.js';
import { junitReport } from '../../src/report/junit.js';
import { diffMarkdown, markdownReport } from '../../src/report/markdown.js';
import { pageAccessOf } from '../../src/report/page-principals.js';
import { textReport } from '../../src/report/text.js';
import type { Reading } from '../../src/roles/role.js';

/** The lint of a fixture, and of the same with the overlay's file in place of its own. */
export interface Change {
  before: LintResult;
  after: LintResult;
  overlay: Overlay;
}

export const OUTPUTS: Record<string, (change: Change) => string[] | Promise<string[]>> = {
  lint: ({ after }) => [
    textReport(after),
    jsonText(reportOf(after)),
    markdownReport(after),
    junitReport(after, 'error'),
    jsonText(pageAccessOf(after.access)),
  ],
  diff: ({ before, after }) => {
    const { loadedCatalog, builtInRoles } = after.job;
    const diff = diffOf(loadedCatalog, readingOf(before), readingOf(after), builtInRoles);
    return [diffText(diff), diffJson(diff), diffMarkdown(diff)];
  },
  'who-can': ({ after }) => {
    const { loadedCatalog, access, unreadable } = after;
    const assignments = access.holdings.map(({ assignment }) => assignment);
    const declared = { roles: readingOf(after).roles, assignments };
    const answer = whoCan(loadedCatalog, '*/write', 'control', declared, access.builtInRoles);
    return [whoCanText, whoCanJson].map((print) => print(answer, unreadable, loadedCatalog));
  },
  needs: async ({ after, overlay }) => {
    const { cwd, found, loadedCatalog } = after.job;
    const needs = needsOf(
      loadedCatalog,
      await readRoles(cwd, found, { overlay, interest: 'everything' }),
    );
    return [
      needsText(needs, undefined, loadedCatalog),
      needsJson(needs, undefined, loadedCatalog, {}),
    ];
  },
  suggest: ({ after: { roles, catalog, job } }) => {
    const results = roles.slice(0, 1).map((expanded) => {
      const control = catalog.namesOf(effectiveOf(expanded).control);
      const ranking = suggest(catalog, job.builtInRoles.all(), { control, data: [] }, 1);
      return { role: expanded.role, operations: control.length, ranking };
    });
    return [rankingsText, rankingsJson].map((print) => print(results, catalog, job.builtInRoles));
  },
};

function readingOf({ roles, resources, unreadable }: LintResult): Reading {
  return { roles: roles.map(({ role }) => role), resources, unreadable };
}

/** What a CI runner or a terminal would act on. */
const LIVE = /^[^\S\n]*::|##(vso)?\[|(?!\n)[\p{Cc}\u202a-\u202e\u2066-\u2069]/imu;

export function liveTextIn(output: string): string | undefined {
  const at = output.search(LIVE);
  return at < 0 ? undefined : `it prints ${JSON.stringify(output.slice(at, at + 80))}`;
}
