import type { Source } from '../../source/source.js';
import type { Format } from '../format.js';
import { mayBearOnAccess } from '../signs.js';

const VERSION = /"(format|terraform)_version"\s*:/;
const MODULE = /"root_module"\s*:/;
const CHANGES = /"resource_changes"\s*:\s*\[/;

export const SHOW = '`terraform plan -out=tfplan`, then `terraform show -json tfplan > plan.json`';
export const SAVED_PLAN = `it is a saved plan, which only Terraform can read: run ${SHOW}`;

/** What `terraform plan -out` saves: a zip archive. */
export function isSavedPlan(text: string): boolean {
  return text.startsWith('PK\x03\x04') && text.startsWith('tfplan', 30);
}

/** What `terraform plan -json` prints: a log, without the values. */
export function isPlanLog(text: string): boolean {
  return /^\{"@level":.{0,200}"@module":"(terraform|tofu)\.ui"/.test(text);
}

/** What `terraform show -json` prints, for a plan or for a state. */
function isShown(text: string): boolean {
  return CHANGES.test(text) || (VERSION.test(text) && MODULE.test(text));
}

const shown = new WeakMap<Source, boolean>();

/** Whether a file is such output, which is not for editing and may hold secrets. */
export function isTerraformOutput(source: Source): boolean {
  if (!shown.has(source)) shown.set(source, /^\s*\{/.test(source.text) && isShown(source.text));
  return shown.get(source) === true;
}

export const plan: Format = {
  names: /\.json$/i,
  // The two that are easily passed by mistake are claimed so that we can say so.
  claims: (text) => isShown(text) || isSavedPlan(text) || isPlanLog(text),
  mayMatter: (text) => mayBearOnAccess(text) || isSavedPlan(text),
  load: async () => (await import('./read.js')).readPlans,
};
