import { accessSync, constants, readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { provesAbsence } from '../../analysis/partial-catalog.js';
import { writeAtomically } from '../../disk/files.js';
import type { Finding } from '../../rules/finding.js';
import { decode, encode } from '../../source/encoding.js';
import { compareSpans, lineAt, type Source } from '../../source/source.js';
import { causeOf } from '../../wording/user-error.js';
import { counted } from '../../wording/words.js';
import { isInside } from '../files/paths.js';
import { STANDARD_INPUT } from '../files/walk.js';
import { type Job, type LintResult, runJob } from '../lint.js';
import { edited } from './edit.js';
import { NEEDS_CATALOG, offersFor } from './offer.js';
import { catalogName, type Plan, UNLISTED } from './plan.js';
import { sourcesIn } from './scope.js';

const DOWNLOADED = /(?:^|\/)(?:node_modules|\.terraform|\.terragrunt-cache)\//;

/** Writes the equivalent fixes, tells what it did and did not do, and lints again. */
export async function applyFixes(result: LintResult): Promise<LintResult> {
  const { job } = result;
  if (!provesAbsence(result.loadedCatalog)) {
    job.note(`nothing was fixed: ${NEEDS_CATALOG}`);
    return result;
  }
  const input = new Map([...sourcesIn(result)].filter(([path]) => path === STANDARD_INPUT));
  const refused = new Map<string, string>();
  const fixed = new Map<string, number>();
  let current = result;
  let plans = await offersFor(current);
  // Names that one fix spells out can make another possible, and a second run must find nothing.
  while (write(plans, job, fixed, refused)) {
    // The caller may have asked for only some of the findings, such as the new ones.
    const left = new Set(
      plans.flatMap(({ finding, fix }) =>
        fix && !refused.has(finding.span.source.path) ? [] : [identityOf(finding)],
      ),
    );
    current = await runJob(job, input);
    const findings = current.findings.filter((finding) => left.has(identityOf(finding)));
    plans = await offersFor({ ...current, findings });
  }

  for (const [path, count] of fixed) job.note(`fixed ${counted(count, 'wildcard')} in ${path}`);
  for (const { finding, obstacle } of plans.sort((a, b) =>
    compareSpans(a.finding.span, b.finding.span),
  )) {
    const { source, start } = finding.span;
    const reason = obstacle ?? refused.get(source.path);
    job.note(`not fixed: ${source.path}:${lineAt(source, start)}: ${reason}`);
  }
  if (fixed.size > 0)
    job.note(`each role grants the same in ${catalogName(job.loadedCatalog)}; ${UNLISTED}`);
  else if (plans.length === 0) job.note('nothing to fix');
  return current;
}

function identityOf({ span, placed, role }: Finding): string {
  return JSON.stringify([span.source.path, placed?.glob.key, role?.name]);
}

/** Whether it changed a file. `fixed` and `refused` are by path. */
function write(
  plans: Plan[],
  job: Job,
  fixed: Map<string, number>,
  refused: Map<string, string>,
): boolean {
  const edits = plans.flatMap(({ fix }) => fix?.edit ?? []);
  let changed = false;
  for (const [path, source] of edited(edits)) {
    if (refused.has(path)) continue;
    const own = edits.filter(({ span }) => span.source.path === path);
    const refusal = replaceFile(own[0].span.source, source, job);
    if (refusal) refused.set(path, refusal);
    else fixed.set(path, (fixed.get(path) ?? 0) + own.length);
    changed ||= !refusal;
  }
  return changed;
}

/** Why the file was left as it is, if it was. */
function replaceFile(old: Source, next: Source, { cwd, found, config }: Job): string | undefined {
  const { path } = old;
  if (path === STANDARD_INPUT) return 'standard input cannot be rewritten';
  if (DOWNLOADED.test(path)) return 'the file is a downloaded copy';
  if (config.exclude?.(path) && !found.files.includes(path)) return 'the config excludes the file';
  const absolute = resolve(cwd, path);
  try {
    if (!statSync(absolute).isFile()) return 'it is not a file';
    if (!found.roots.some((root) => isInside(root, absolute))) {
      return 'the file is outside the repository';
    }
    accessSync(absolute, constants.W_OK);
    const bytes = readFileSync(absolute);
    if (decode(bytes).text !== old.text) return 'the file has changed since it was read';
    if (!bytes.equals(encode(old.text, old.encoding))) {
      return `some of the file's bytes are not valid ${old.encoding.charset}, and would be lost`;
    }
    writeAtomically(absolute, encode(next.text, next.encoding));
    return undefined;
  } catch (error) {
    return causeOf(error);
  }
}
