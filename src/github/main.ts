import { appendFileSync } from 'node:fs';
import { error, info, warning } from '@actions/core';
import { writeAtomically } from '../disk/files.js';
import { withFixes } from '../lint/fix/offer.js';
import { type LintResult, lint } from '../lint/lint.js';
import { code, paragraphs } from '../report/markdown/syntax.js';
import { LARGEST_PAGE, markdownPage } from '../report/markdown.js';
import { NO_ROLES, tally } from '../report/wording.js';
import { causeOf, explained } from '../wording/user-error.js';
import { printable } from '../wording/words.js';
import { catalogLoader } from './catalog.js';
import { type Change, changeOf } from './change.js';
import { checkoutIn } from './checkout.js';
import { type Event, readEvent } from './event.js';
import { type Inputs, readInputs } from './inputs.js';
import { annotate, logReport } from './log.js';
import { outcomeOf } from './outcome.js';
import { setOutputs } from './outputs.js';

const NOT_THE_PULL_REQUEST =
  'The checkout is not this pull request, so its changes were not checked: give actions/checkout `ref: refs/pull/NUMBER/merge`.';

/** Exit status: 0 passes, 1 has findings that fail, 2 the job could not be done. */
export async function run(): Promise<void> {
  try {
    process.exitCode = (await check(process.env.GITHUB_WORKSPACE || process.cwd())) ? 1 : 0;
  } catch (cause) {
    process.exitCode = 2;
    const lines = explained(cause);
    error(lines.join('\n'), { title: 'Overreach could not run' });
    writeSummary(paragraphs('### ❌ Overreach could not run', ...lines.slice(0, 50).map(code)));
  }
}

/** Whether the findings fail the step. */
async function check(workspace: string): Promise<boolean> {
  const inputs = readInputs(workspace);
  const event = readEvent();
  const notes: string[] = [];
  const note = (message: string): void => {
    notes.push(message);
    info(`note: ${printable(message)}`);
  };
  const warn = (message: string): void => {
    notes.push(message);
    warning(printable(message), { title: 'Overreach' });
  };

  const cwd = checkoutIn(workspace, inputs.paths);
  const result = await lint({ ...inputs, cwd, note, loadCatalog: catalogLoader(warn) });
  if (tally(result) === NO_ROLES) warning(NO_ROLES, { title: 'Overreach' });
  const change = await changeOf(result, event, inputs);
  for (const message of warningsOn(change, event, inputs)) warn(message);

  const { pull } = change;
  const commenting = pull && (inputs.reviewComments || inputs.summaryComment);
  const fixing =
    inputs.sarifFile || (pull && inputs.reviewComments && result.loadedCatalog.info.complete);
  const outcome = outcomeOf(fixing ? await withFixes(result) : result, change, inputs);
  notes.push(...(outcome.page.notes ?? []));
  annotate(outcome, change);
  logReport(outcome);
  setOutputs(outcome.rated);
  if (inputs.sarifFile) await writeSarif(inputs.sarifFile, outcome.all);
  if (commenting) {
    const { comment } = await import('./pull-request.js');
    for (const problem of await comment({ pull, change, outcome }, inputs, notes)) warn(problem);
  }
  writeSummary(markdownPage({ ...outcome.page, notes }, LARGEST_PAGE));
  return outcome.failed;
}

function warningsOn({ astray, obstacle }: Change, event: Event, { onlyNew }: Inputs): string[] {
  if (astray) return [NOT_THE_PULL_REQUEST];
  if (!obstacle) return [];
  if (onlyNew) return [`Every finding counts, in spite of only-new: ${obstacle}.`];
  return event.pull || event.before ? [`Access changes are not shown: ${obstacle}.`] : [];
}

/** With every finding, even under `only-new`: code scanning takes a missing one as fixed. */
async function writeSarif(path: string, result: LintResult): Promise<void> {
  const { sarifReport } = await import('../report/sarif.js');
  writeAtomically(path, sarifReport(result));
}

function writeSummary(markdown: string): void {
  const path = process.env.GITHUB_STEP_SUMMARY;
  try {
    if (path) appendFileSync(path, markdown);
  } catch (cause) {
    warning(`The job summary was not written: ${printable(causeOf(cause))}`);
  }
}
