import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { error, getInput, warning } from '@actions/core';
import { writeAtomically } from '../disk/files.js';
import { withScratch } from '../disk/scratch.js';
import { withFixes } from '../lint/fix/offer.js';
import { type LintResult, lint } from '../lint/lint.js';
import { caveatsOf } from '../report/caveats.js';
import { code, paragraphs } from '../report/markdown/syntax.js';
import { LARGEST_PAGE, markdownPage } from '../report/markdown.js';
import { NO_ROLES, tally } from '../report/wording.js';
import { causeOf, explained } from '../wording/user-error.js';
import { printable } from '../wording/words.js';
import { catalogLoader } from './catalog.js';
import { type Change, changeOf } from './change.js';
import { checkoutIn } from './checkout.js';
import { type Event, readEvent } from './event.js';
import { type Inputs, readInputs, readSelection } from './inputs.js';
import { annotate, annotateCaveats, logReport } from './log.js';
import { scopeOf } from './markers.js';
import { outcomeOf, pageOf } from './outcome.js';
import { setOutputs } from './outputs.js';
import { trustCheckouts } from './ownership.js';
import { type Remarks, remarksIn } from './remarks.js';
import { treeToCheck } from './tree.js';

/** What is known before anything can go wrong. */
interface Context {
  workspace: string;
  /** The checkout. */
  root: string;
  scope: string;
  event: Event;
  remarks: Remarks;
}

/** Exit status: 0 passes, 1 has findings that fail, 2 the job could not be done. */
export async function run(): Promise<void> {
  const workspace = process.env.GITHUB_WORKSPACE || process.cwd();
  const selection = readSelection(workspace);
  const root = checkoutIn(workspace, selection.paths);
  const scope = scopeOf(selection, root);
  const context = { workspace, root, scope, event: readEvent(), remarks: remarksIn(workspace) };
  try {
    process.exitCode = (await withScratch((scratch) => check(context, scratch))) ? 1 : 0;
  } catch (cause) {
    process.exitCode = 2;
    await giveUp(cause, context);
  }
}

/** Whether the findings fail the step. */
async function check(context: Context, scratch: string): Promise<boolean> {
  const { workspace, root, scope, event, remarks } = context;
  const folder = join(scratch, 'tree');
  remarks.roots.push(root, folder);
  trustCheckouts(root, scratch);
  const cwd = await treeToCheck(root, { event, token: getInput('github-token'), folder, remarks });
  const inputs = readInputs(workspace, root, cwd);
  const catalog = catalogLoader(remarks.caution);
  const result = await lint({
    ...inputs,
    cwd,
    note: remarks.note,
    loadCatalog: catalog.load,
    defaultBuiltInRoles: 'pinned',
  });
  if (tally(result) === NO_ROLES) warning(NO_ROLES, { title: 'Overreach' });
  const change = await changeOf(result, event, inputs);
  remarkOn(change, context, inputs);

  const { pull } = event;
  const fixing =
    inputs.sarifFile || (pull && inputs.reviewComments && result.loadedCatalog.info.complete);
  const offered = fixing ? await withFixes(result) : result;
  const outcome = { ...outcomeOf(offered, change, inputs), fellBack: catalog.fellBack };
  // Before the findings, since GitHub shows only the first ten warnings.
  annotateCaveats(caveatsOf(outcome.counting), change);
  annotate(outcome, change);
  logReport(outcome);
  setOutputs(outcome.counting);
  if (inputs.sarifFile) await writeSarif(inputs.sarifFile, outcome.all);
  if (pull && (inputs.reviewComments || inputs.summaryComment)) {
    const { comment } = await import('./pull-request.js');
    await comment({ pull, scope, change, outcome, remarks }, inputs);
  }
  writeSummary(markdownPage(pageOf(outcome, change, remarks), LARGEST_PAGE));
  return outcome.failed;
}

function remarkOn(change: Change, { event, remarks }: Context, { onlyNew }: Inputs): void {
  const { obstacle, unreadSubmodules = [] } = change;
  for (const path of unreadSubmodules) {
    remarks.note(`The submodule ${path} changes, but is not checked out, so it was not checked.`);
  }
  if (!obstacle) return;
  const say = event.pull || event.before ? remarks.caution : remarks.warn;
  if (onlyNew) say(`Every finding counts, in spite of only-new: ${obstacle}.`);
  else if (event.pull || event.before) say(`Access changes are not shown: ${obstacle}.`);
}

async function giveUp(cause: unknown, { event: { pull }, scope, remarks }: Context): Promise<void> {
  const lines = explained(cause).map(remarks.withoutRunnerPaths);
  error(lines.join('\n'), { title: 'Overreach could not run' });
  const page = paragraphs('### ❌ Overreach could not run', ...lines.slice(0, 50).map(code));
  writeSummary(page);
  const token = getInput('github-token');
  if (!pull || !token || getInput('summary-comment').toLowerCase() === 'false') return;
  await (await import('./pull-request.js')).retract({ pull, scope, remarks }, token, page);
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
