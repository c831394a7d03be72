import { appendFileSync } from 'node:fs';
import * as core from '@actions/core';
import { lint } from '../lint/lint.js';
import { fails } from '../lint/verdict.js';
import { annotationsOf } from '../report/annotations.js';
import { markdownReport } from '../report/markdown.js';
import { textReport } from '../report/text.js';
import { explained } from '../text/user-error.js';
import { printable } from '../text/words.js';
import { catalogLoader } from './catalog.js';
import { checkoutIn } from './checkout.js';
import { readInputs } from './inputs.js';
import { setOutputs } from './outputs.js';

/** Exit status: 0 passes, 1 has findings that fail, 2 the job could not be done. */
export async function run(): Promise<void> {
  try {
    const workspace = process.env.GITHUB_WORKSPACE || process.cwd();
    const inputs = readInputs(workspace);
    const result = await lint({
      ...inputs,
      cwd: checkoutIn(workspace, inputs.paths),
      loadCatalog: catalogLoader((message) => core.warning(printable(message))),
      note: (message) => core.info(`note: ${printable(message)}`),
    });
    for (const { severity, message, properties } of annotationsOf(result.findings)) {
      core[severity](message, properties);
    }
    core.info(textReport(result));
    setOutputs(result);
    const summary = process.env.GITHUB_STEP_SUMMARY;
    if (summary) appendFileSync(summary, markdownReport(result));
    process.exitCode = fails(result.findings, inputs.failOn) ? 1 : 0;
  } catch (error) {
    core.error(explained(error).join('\n'), { title: 'Overreach' });
    process.exitCode = 2;
  }
}
