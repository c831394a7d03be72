import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { type Command, InvalidArgumentError } from 'commander';
import { writeAtomically } from '../disk/files.js';
import { parseConfig } from '../lint/config/read.js';
import { relativePath, repositoryOf } from '../lint/files/paths.js';
import { type LintResult, lint } from '../lint/lint.js';
import {
  distinctWaivers,
  fittingAmong,
  narrowestWaiver,
  type Waiver,
  withoutImplied,
} from '../lint/waivers/entries.js';
import { withEntries } from '../lint/waivers/record.js';
import { compareSeverity, SEVERITIES, type Severity } from '../rules/finding.js';
import type { Preset } from '../rules/rule-sets.js';
import { decode, encode, UTF8 } from '../source/encoding.js';
import { compareSpans } from '../source/source.js';
import { today } from '../wording/today.js';
import { UserError } from '../wording/user-error.js';
import { counted, printable } from '../wording/words.js';
import {
  choice,
  command,
  configOption,
  type DataOptions,
  failDiameterOption,
  lockOption,
  presetOption,
} from './options.js';
import { emit, note } from './terminal.js';

interface Options extends DataOptions {
  reason: string;
  expires?: string;
  config?: string;
  preset?: Preset;
  failOn: Severity;
  failDiameter?: number;
  lock?: string;
}

export function addWaive(program: Command): void {
  command(program, 'waive [paths...]', "record today's errors in the config, so that they pass", [
    'waive --reason "Here before the check; see the backlog"',
    'waive roles/audit.json --reason "Auditors read everything" --expires 2030-06-30',
  ])
    .requiredOption('--reason <text>', 'why they are accepted', someText)
    .option('--expires <date>', 'the last day on which the waivers hold, as YYYY-MM-DD', dayToCome)
    .addOption(configOption())
    .addOption(presetOption())
    .addOption(choice('--fail-on <severity>', 'the lightest finding to waive', SEVERITIES))
    .addOption(failDiameterOption())
    .addOption(lockOption())
    .action(run);
}

function someText(value: string): string {
  if (value.trim()) return value.trim();
  throw new InvalidArgumentError('A waiver needs a reason.');
}

function dayToCome(value: string): string {
  if (!/^\d{4}-\d\d-\d\d$/.test(value) || !new Date(value).toJSON()?.startsWith(value)) {
    throw new InvalidArgumentError('It must be a date, as YYYY-MM-DD.');
  }
  if (value >= today()) return value;
  throw new InvalidArgumentError('That day has passed.');
}

async function run(paths: string[], options: Options): Promise<void> {
  const { reason, expires, failOn } = options;
  const result = await lint({ ...options, paths, note });
  const failing = withoutImplied(
    result.standing.filter(({ severity }) => compareSeverity(severity, failOn) <= 0),
  ).sort((a, b) => compareSpans(a.problem.span, b.problem.span));
  if (failing.length === 0) return note('nothing fails, so there is nothing to waive');
  const waivers = distinctWaivers(failing.map((it) => narrowestWaiver(it, result.job.config)));
  const entries = waivers.map((waiver) => ({ ...waiver, reason, expires }));
  const path = await record(result, entries, failing);
  emit(waivers.map((waiver) => `${printable(inBrief(waiver))}\n`).join(''));
  note(`added ${counted(waivers.length, 'waiver')} to ${path}`);
}

/** Writes the config, once it is seen to be sound and to waive all that it should. */
async function record(
  { job: { cwd, config } }: LintResult,
  entries: object[],
  failing: LintResult['standing'],
): Promise<string> {
  const root = config.root ?? repositoryOf(cwd);
  const path = config.file ?? relativePath(cwd, join(root, '.overreach.yml'));
  const old = config.file ? decode(readFileSync(resolve(cwd, path))) : { text: '', encoding: UTF8 };
  const text = withEntries(path, old.text, entries);
  const { allow } = (await parseConfig({ ...old, path, text }, root, cwd)).config;
  const added = allow.slice(config.allow.length);
  const waived = new Set(added.flatMap(fittingAmong(failing)));
  const left = failing.find((rated) => !waived.has(rated));
  if (left) {
    const { rule, problem } = left;
    throw new UserError(
      `cannot write a waiver for ${rule.id} in ${problem.span.source.path}, so ${path} is unchanged`,
    );
  }
  writeAtomically(resolve(cwd, path), encode(text, old.encoding));
  return path;
}

function inBrief({ files, rule, pattern, principal, role }: Waiver): string {
  return [`${files}: ${rule}`, pattern, principal, role && `"${role}"`].filter(Boolean).join(' ');
}
