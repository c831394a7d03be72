import { readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Random } from '../../src/analysis/discover/random.js';
import { readText } from '../../src/disk/files.js';
import { type LintResult, prepareJob, runJob } from '../../src/lint/lint.js';
import { patternsOf } from '../../src/roles/role.js';
import { UTF8 } from '../../src/source/encoding.js';
import { type Span, textOf } from '../../src/source/source.js';
import { mutate } from './mutate.js';
import { liveTextIn, OUTPUTS } from './outputs.js';

/** One role in every format, and then what is not a role: assignments, conditions and resources. */
const FIXTURES = ['test/formats/fixtures', 'test/fuzz/fixtures'];
/** What a span may hold where it does not spell its pattern: an escape, or an expression. */
const COMPUTED = /[\\`$%{("'\r\n]/;

export interface Sample {
  /** The lint of its folder. */
  before: LintResult;
  path: string;
  text: string;
}

export interface Outcome {
  path: string;
  text: string;
  /** How many patterns and assignments were read from that file. */
  read: number;
  fault?: string;
}

export async function loadSamples(): Promise<Sample[]> {
  const folders = FIXTURES.flatMap((root) => readdirSync(root).map((name) => resolve(root, name)));
  const samples: Sample[] = [];
  for (const cwd of folders.sort()) {
    const before = await runJob(await prepareJob({ cwd, catalog: 'bundled' }));
    for (const path of before.job.found.files)
      samples.push({ before, path, text: readText(resolve(cwd, path)) });
  }
  return samples;
}

/** Lints one fixture with one of its files mutated, and prints it as one of the commands would. */
export async function trial(samples: Sample[], random: Random): Promise<Outcome> {
  const { before, path, text: original } = samples[random(samples.length)];
  const text = mutate(original, samples[random(samples.length)].text, random);
  const commands = Object.values(OUTPUTS);
  const overlay = new Map([[path, { path, text, encoding: UTF8 }]]);
  try {
    const after = await runJob(before.job, overlay);
    const outputs = await commands[random(commands.length)]({ before, after, overlay });
    const read = [
      ...after.roles.flatMap(({ role }) => patternsOf(role)),
      ...after.access.holdings.map(({ assignment }) => assignment),
    ].filter(({ span }) => span.source.path === path).length;
    return { path, text, read, fault: misplaced(after) ?? outputs.map(liveTextIn).find(Boolean) };
  } catch (error) {
    return { path, text, read: 0, fault: (error as Error).stack };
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
