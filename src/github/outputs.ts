import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setOutput } from '@actions/core';
import { judgedSpread } from '../analysis/partial-catalog.js';
import { writeAtomically } from '../disk/files.js';
import type { Checked } from '../lint/check.js';
import { summaryOf } from '../lint/verdict.js';
import { jsonText, reportOf } from '../report/json.js';

export function setOutputs(result: Checked): void {
  const { errors, warnings, roles } = summaryOf(result);
  // A folder of its own, since a job may run the Action twice.
  const folder = mkdtempSync(join(process.env.RUNNER_TEMP || tmpdir(), 'overreach-'));
  const report = join(folder, 'report.json');
  writeAtomically(report, jsonText(reportOf(result)));
  setOutput('errors', errors);
  setOutput('warnings', warnings);
  setOutput('roles', roles);
  setOutput('min-diameter', smallestDiameter(result) ?? '');
  setOutput('report-file', report);
}

/** Of every granting wildcard, with a finding or without. */
function smallestDiameter({ catalog, roles }: Checked): number | undefined {
  const grants = roles.flatMap(({ blockPlanes }) =>
    blockPlanes.flatMap((blockPlane) => blockPlane.grants),
  );
  const diameters = grants
    .filter(({ glob }) => glob.wild)
    .flatMap(
      ({ glob, effective, blockPlane }) =>
        judgedSpread(catalog, glob, effective, blockPlane).diameter,
    )
    .filter((diameter) => diameter !== null);
  return diameters.length > 0 ? diameters.reduce((a, b) => Math.min(a, b)) : undefined;
}
