import type { Command } from 'commander';
import { provesAbsence } from '../analysis/partial-catalog.js';
import { type MinimalRole, minimalRoles } from '../lint/fix/minimal-roles.js';
import { NEEDS_CATALOG } from '../lint/fix/offer.js';
import { catalogName, UNLISTED } from '../lint/fix/plan.js';
import { unreadLines } from '../lint/gaps.js';
import { prepareJob, runJob } from '../lint/lint.js';
import { jsonText } from '../report/json.js';
import { catalogData, NO_ROLES, roleLabel } from '../report/wording.js';
import { LISTS } from '../roles/role.js';
import type { Preset } from '../rules/rule-sets.js';
import { inertLines } from '../wording/lines.js';
import { UserError } from '../wording/user-error.js';
import { counted } from '../wording/words.js';
import { choice, command, configOption, type DataOptions, presetOption } from './options.js';
import { emit, note } from './terminal.js';

interface Options extends DataOptions {
  config?: string;
  preset?: Preset;
  format: 'text' | 'json';
}

export function addMinimize(program: Command): void {
  command(program, 'minimize <paths...>', 'print the shortest safe equivalent of each role', [
    'minimize roles/backup.json',
    'minimize infra --preset strict --format json',
  ])
    .addOption(choice('-f, --format <format>', 'the form of the result', ['text', 'json']))
    .addOption(configOption())
    .addOption(presetOption())
    .action(run);
}

async function run(paths: string[], options: Options): Promise<void> {
  const job = await prepareJob({ ...options, paths, note });
  const { loadedCatalog } = job;
  if (!provesAbsence(loadedCatalog)) throw new UserError(`cannot minimize: ${NEEDS_CATALOG}`);
  const result = await runJob(job);
  const unread = unreadLines({ findings: [...result.findings, ...result.waived] });
  if (result.roles.length === 0) throw new UserError(...(unread.length > 0 ? unread : [NO_ROLES]));

  const roles = minimalRoles(result);
  const catalog = catalogData(loadedCatalog);
  const caveat = `Checked against ${catalogName(loadedCatalog)}; ${UNLISTED}.`;
  if (options.format === 'json') emit(jsonText({ version: 1, catalog, roles }));
  else emit(inertLines([...roles.flatMap(linesOf), caveat]));
  if (unread.length > 0) throw new UserError(...unread);
}

function linesOf(role: MinimalRole): string[] {
  const { file, line, skipped, patterns, effective, permissions } = role;
  const title = `${file}:${line} ${roleLabel(role)}`;
  if (skipped) return [title, `  not minimized: ${skipped}`, ''];
  const operations = counted(effective.control + effective.data, 'operation');
  const remarks = new Map([
    ...role.newWildcards.map((pattern) => [pattern, 'new: also grants what Azure adds here']),
    ...role.kept.map(({ pattern, reason }) => [pattern, `kept: ${reason}`]),
  ] as [string, string][]);
  const blocks = permissions.flatMap((block, i) => [
    ...(permissions.length > 1 ? [`  block ${i + 1}`] : []),
    ...LISTS.filter((list) => block[list].length > 0).flatMap((list) => [
      `  ${list}:`,
      ...block[list].map((text) => {
        const remark = !list.startsWith('not') && remarks.get(text);
        return `    ${text}${remark ? `  # ${remark}` : ''}`;
      }),
    ]),
    ...(block.condition ? [`  condition: ${block.condition.replace(/\s+/g, ' ')}`] : []),
  ]);
  const size = `${counted(patterns.after, 'pattern')} (was ${patterns.before})`;
  return [title, `  ${size} for the same ${operations}`, ...blocks, ''];
}
