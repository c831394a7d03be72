import { readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Random } from '../../src/analysis/discover/random.js';
import { readText } from '../../src/disk/files.js';
import { type Job, type LintResult, prepareJob, runJob } from '../../src/lint/lint.js';
import { textReport } from '../../src/report/text.js';
import { patternsOf } from '../../src/roles/role.js';
import { UTF8 } from '../../src/source/encoding.js';
import { type Span, textOf } from '../../src/source/source.js';
import { mutate } from './mutate.js';

const FIXTURES = 'test/formats/fixtures';
/** What a span may hold where it does not spell its pattern: an escape, or an expression. */
const COMPUTED = /[\\`$%{("'\r\n]/;

export interface Sample {
  job: Job;
  path: string;
  text: string;
}

export interface Outcome {
  path: string;
  text: string;
  patterns: number;
  fault?: string;
}

export async function loadSamples(): Promise<Sample[]> {
  const samples: Sample[] = [];
  for (const folder of readdirSync(FIXTURES).sort()) {
    const job = await prepareJob({ cwd: resolve(FIXTURES, folder), catalog: 'bundled' });
    for (const path of job.found.files)
      samples.push({ job, path, text: readText(resolve(job.cwd, path)) });
  }
  return samples;
}

/** Lints one fixture with one of its files mutated. */
export async function trial(samples: Sample[], random: Random): Promise<Outcome> {
  const { job, path, text: original } = samples[random(samples.length)];
  const text = mutate(original, samples[random(samples.length)].text, random);
  try {
    const result = await runJob(job, new Map([[path, { path, text, encoding: UTF8 }]]));
    textReport(result);
    const patterns = result.roles.flatMap(({ role }) => patternsOf(role)).length;
    return { path, text, patterns, fault: misplaced(result) };
  } catch (error) {
    return { path, text, patterns: 0, fault: (error as Error).stack };
  }
}

export function misplaced({
  roles,
  findings,
  access,
}: Pick<LintResult, 'roles' | 'findings' | 'access'>): string | undefined {
  const patterns = roles.flatMap(({ role }) => patternsOf(role));
  const assigned = access.holdings.flatMap(({ assignment }) => [assignment, assignment.role]);
  const placed = [...patterns, ...findings, ...assigned, ...roles.map(({ role }) => role)];
  const stray = placed.find(({ span }) => !isWithinSource(span));
  if (stray) return `the span ${stray.span.start}-${stray.span.end} is outside its file`;
  const wrong = patterns.find(({ text, span }) => !names(textOf(span), text));
  return (
    wrong && `${JSON.stringify(wrong.text)} is placed on ${JSON.stringify(textOf(wrong.span))}`
  );
}

function isWithinSource({ source, start, end }: Span): boolean {
  return start >= 0 && start <= end && end <= source.text.length;
}

function names(written: string, pattern: string): boolean {
  // An empty block of YAML has only its mark to be placed on.
  if (pattern === '' && /^[>|][-+\d]{0,2}$/.test(written.trim())) return true;
  return written.trim() === pattern.trim() || COMPUTED.test(written);
}
