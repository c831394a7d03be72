import type { Command } from 'commander';
import type { Compared } from '../lint/base/only-new.js';
import { type LintResult, lint } from '../lint/lint.js';
import { FAIL_ON, type FailOn, fails } from '../lint/verdict.js';
import { REPORTS, type ReportFormat } from '../report/formats.js';
import { NO_ROLES, tally } from '../report/wording.js';
import type { Preset } from '../rules/rule-sets.js';
import { PLAIN } from '../wording/palette.js';
import { UserError } from '../wording/user-error.js';
import {
  choice,
  command,
  configOption,
  type DataOptions,
  failDiameterOption,
  lockOption,
  presetOption,
} from './options.js';
import { emit, note, palette } from './terminal.js';

interface Options extends DataOptions {
  config?: string;
  preset?: Preset;
  format: ReportFormat;
  output?: string;
  failOn: FailOn;
  failDiameter?: number;
  lock?: string;
  base?: string;
  fix?: boolean;
  narrow?: boolean;
}

export function addLint(program: Command): void {
  command(program, 'lint [paths...]', 'check roles and assignments (the default)', [
    'lint',
    'lint infra/roles --preset strict',
    'lint --base main',
    'lint --format json --output report.json',
  ])
    .addOption(choice('-f, --format <format>', 'the form of the report', Object.keys(REPORTS)))
    .option('-o, --output <file>', 'write the report to a file')
    .addOption(configOption())
    .addOption(presetOption())
    .addOption(choice('--fail-on <severity>', 'the lightest finding that fails', FAIL_ON))
    .addOption(failDiameterOption())
    .addOption(lockOption())
    .option('--base <ref>', 'report only what is new or wider since a git ref')
    .option('--fix', 'replace wide wildcards by lists that grant the same')
    .option('--narrow', 'with --fix, keep only what the role seems to need; this takes access away')
    .action(run);
}

async function run(paths: string[], options: Options): Promise<void> {
  const { format, output, base, fix, narrow } = options;
  if (narrow && !fix) throw new UserError('--narrow edits files, so it needs --fix');
  const sinceBase = async (all: LintResult): Promise<Compared> =>
    base === undefined
      ? all
      : (await import('../lint/base/only-new.js')).onlyNew(all, base, options);
  const found = await lint({ ...options, paths, note });
  let result = await sinceBase(found);
  if (fix)
    result = await sinceBase(
      await (await import('../lint/fix/apply.js')).applyFixes(result, narrow),
    );
  process.exitCode = fails(result.findings, options.failOn) ? 1 : 0;
  emit(await REPORTS[format](result, output ? PLAIN : palette(), options.failOn), output);
  for (const { file, effect } of result.policy ?? []) note(`${file} ${effect}`);
  if (output) note(`wrote ${output}: ${tally(result)}`);
  else if (format !== 'text' && tally(result) === NO_ROLES) note(NO_ROLES);
}
