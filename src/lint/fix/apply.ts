import { accessSync, constants, readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { provesAbsence } from '../../analysis/partial-catalog.js';
import { groupedBy } from '../../collections/grouped.js';
import { writeAtomically } from '../../disk/files.js';
import type { Finding, Fix } from '../../rules/finding.js';
import { decode, encode } from '../../source/encoding.js';
import { compareSpans, fileAndLine, type Source } from '../../source/source.js';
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

/** What `--fix` has done so far. */
interface Progress {
  /** The fixes that were written, with their findings. */
  written: { finding: Finding; fix: Fix }[];
  /** Why a file was left as it is, by path. */
  refused: Map<string, string>;
}

/**
 * Writes the equivalent fixes, or with `narrow` the narrower ones where there are any. Tells what
 * it did and did not do, and lints again.
 */
export async function applyFixes(result: LintResult, narrow: boolean = false): Promise<LintResult> {
  const { job } = result;
  if (!provesAbsence(result.loadedCatalog)) {
    job.note(`nothing was fixed: ${NEEDS_CATALOG}`);
    return result;
  }
  const purpose = narrow ? 'narrow' : 'keep';
  const input = new Map([...sourcesIn(result)].filter(([path]) => path === STANDARD_INPUT));
  const progress: Progress = { written: [], refused: new Map() };
  let current = result;
  let plans = await offersFor(current, purpose);
  // One fix can make another possible, and a second run must find nothing.
  while (write(plans, job, progress)) {
    // The caller may have asked for only some of the findings, such as the new ones.
    const done = new Set(progress.written.map(({ finding }) => finding));
    const left = new Set(
      plans.flatMap(({ finding }) => (done.has(finding) ? [] : identityOf(finding))),
    );
    current = await runJob(job, input);
    const findings = current.findings.filter((finding) => left.has(identityOf(finding)));
    plans = await offersFor({ ...current, findings }, purpose);
  }
  for (const line of accountOf(progress, plans, job)) job.note(line);
  return current;
}

function accountOf({ written, refused }: Progress, left: Plan[], job: Job): string[] {
  const byFile = groupedBy(written, ({ finding }) => finding.span.source.path);
  const narrowed = written.filter(({ fix }) => fix.dropped.length > 0);
  const lines = [
    ...[...byFile].map(([path, { length }]) => `fixed ${counted(length, 'wildcard')} in ${path}`),
    ...narrowed.map(
      ({ finding: { placed, span }, fix }) =>
        `narrowed ${placed?.pattern.text} in ${span.source.path}: ${fix.effect}`,
    ),
  ];
  const unfixed = left.toSorted((a, b) => compareSpans(a.finding.span, b.finding.span));
  for (const { finding, obstacle } of unfixed) {
    const { span } = finding;
    lines.push(`not fixed: ${fileAndLine(span)}: ${refused.get(span.source.path) ?? obstacle}`);
  }
  if (written.length === 0) return lines.length > 0 ? lines : ['nothing to fix'];
  const same = `${narrowed.length > 0 ? 'otherwise ' : ''}each role grants the same`;
  return [...lines, `${same} in ${catalogName(job.loadedCatalog)}; ${UNLISTED}`];
}

function identityOf({ span, placed, role }: Finding): string {
  return JSON.stringify([span.source.path, placed?.glob.key, role?.name]);
}

/** Whether it changed a file. */
function write(plans: Plan[], job: Job, { written, refused }: Progress): boolean {
  const chosen = plans.flatMap(({ finding, fix: same, narrower }) => {
    const fix = narrower ?? same;
    return fix && !refused.has(finding.span.source.path) ? [{ finding, fix }] : [];
  });
  const count = written.length;
  for (const [path, source] of edited(chosen.map(({ fix }) => fix.edit))) {
    const own = chosen.filter(({ fix }) => fix.edit.span.source.path === path);
    const refusal = replaceFile(own[0].fix.edit.span.source, source, job);
    if (refusal) refused.set(path, refusal);
    else written.push(...own);
  }
  return written.length > count;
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
