import { resolve } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { DAY, timeOf } from '../activity/time.js';
import { readUsage, type Usage } from '../activity/usage.js';
import { suggest, type Wanted } from '../analysis/suggest.js';
import { compare, type Synthesis, synthesize, withReads } from '../analysis/synthesize.js';
import type { BuiltInRoles } from '../built-in/built-in-roles.js';
import type { Catalog } from '../catalog/catalog.js';
import { type NewRole, ROLE_WRITERS, type RoleLanguage } from '../output/role-source.js';
import { bestInWords } from '../output/suggestions.js';
import { BLIND_SPOT, usageJson, usageText } from '../output/usage.js';
import { catalogLine } from '../report/wording.js';
import { UserError } from '../wording/user-error.js';
import { counted, inProse, numeral } from '../wording/words.js';
import { languageOf, NO_SCOPE, roleName, scope } from './new-role.js';
import { builtInRolesFor, catalogFor, command, type DataOptions, repeated } from './options.js';
import { rolesIn } from './role-files.js';
import { emit, note } from './terminal.js';

interface Options extends DataOptions {
  caller?: string[];
  since?: number;
  until?: number;
  addReads?: boolean;
  name: string;
  scope?: string[];
  role?: string;
  format?: RoleLanguage;
  output?: string;
}

const MOST_SCOPES = 2000;
const MOST_LISTED = 50;

export function addSynthesize(program: Command): void {
  const formats = Object.keys(ROLE_WRITERS);
  command(program, 'synthesize <logs...>', 'write the least role that covers what was used', [
    'synthesize activity.json --caller deployer@example.com --add-reads --output role.tf',
    'synthesize logs/ --since 2026-06-01 --role roles/deployer.json',
  ])
    .option(
      '--caller <id>',
      'a sign-in name, object id or application id; may be repeated',
      repeated,
    )
    .option('--since <time>', 'leave out events before this date or time (UTC)', instant)
    .option('--until <time>', 'leave out events after this date or time (UTC)', endOf)
    .option('--add-reads', 'also grant the reads on the resource types that were touched')
    .option('--name <name>', "the role's name", roleName, 'Synthesized role')
    .option('--scope <scope>', "an assignable scope, in place of the log's; may be repeated", scope)
    .option('--role <file>', 'show what this role grants and nobody used, and what was denied')
    .addOption(new Option('-f, --format <format>', "the role's language").choices(formats))
    .option('-o, --output <file>', 'write the role to a file')
    .action(run);
}

async function run(logs: string[], options: Options): Promise<void> {
  const { role, format, output, since, until } = options;
  const writesRole = role === undefined || (output !== undefined && output !== '-');
  if (!writesRole && format && format !== 'json') {
    throw new UserError(
      `--role prints a comparison; add --output to get the role as ${format} too`,
    );
  }
  if (since !== undefined && until !== undefined && since > until) {
    throw new UserError('--since is later than --until');
  }
  if (writesRole && output) refuseToOverwrite(output, logs);
  const catalog = await catalogFor(options);
  const builtInRoles = await builtInRolesFor(options);
  const given = role === undefined ? undefined : await rolesIn(role, catalog, options);
  const roles = given?.roles.map((expanded) => expanded.role) ?? [];
  const callers = new Set(options.caller?.map((caller) => caller.trim().toLowerCase()));
  const usage = await readUsage(logs, { callers, since, until }, note);
  requireEvents(usage);
  const synthesis = synthesize(catalog, usage.sightings.values());
  noteLeftOut(synthesis, usage, options);
  if (role !== undefined) {
    const report = format === 'json' ? usageJson : usageText;
    emit(report(compare(catalog, roles, synthesis.used), synthesis, catalog));
  }
  if (writesRole) {
    const language = format ?? languageOf(output) ?? 'json';
    emit(ROLE_WRITERS[language](newRole(synthesis, usage, options)), output);
  }
  await noteNearest(
    options.addReads ? withReads(synthesis) : synthesis.used,
    catalog,
    builtInRoles,
  );
  const reads = synthesis.reads.control.length + synthesis.reads.data.length;
  const offer = `--add-reads adds ${counted(reads, 'read')} on the resource types that were touched.`;
  note(writesRole && reads > 0 && !options.addReads ? `${BLIND_SPOT} ${offer}` : BLIND_SPOT);
  const used = counted(synthesis.used.control.length + synthesis.used.data.length, 'operation');
  note(
    `${used} used in ${numeral(usage.matched)} of ${counted(usage.read, 'event')}. ${catalogLine(catalog)}`,
  );
}

async function noteNearest(used: Wanted, catalog: Catalog, known: BuiltInRoles): Promise<void> {
  if (used.control.length + used.data.length === 0) return;
  await known.download();
  note(bestInWords(suggest(catalog, known.all(), used, 1), catalog, known));
}

function refuseToOverwrite(output: string, logs: string[]): void {
  if (output === '-' || !logs.some((log) => resolve(log) === resolve(output))) return;
  throw new UserError(`--output would overwrite the log ${output}`);
}

function requireEvents({ read, matched, otherCallers }: Usage): void {
  if (read === 0) throw new UserError('the logs hold no events');
  if (matched > 0) return;
  const hint =
    otherCallers.size > 0 ? `; the callers are ${inProse([...otherCallers].sort(), 10)}` : '';
  throw new UserError(`the filter leaves none of ${counted(read, 'event')}${hint}`);
}

function noteLeftOut(
  { ignored, denied, failed, unlisted }: Synthesis,
  usage: Usage,
  options: Options,
): void {
  const say = (what: string, names: string[]): void => {
    if (names.length > 0) note(`${what}: ${inProse(names, MOST_LISTED)}`);
  };
  say('not granted, as no operation that a caller can use has this name', ignored);
  say('not granted, as it only failed, and the log does not say whether it was denied', failed);
  say('granted, though the partial catalog cannot confirm the name or its plane', unlisted);
  if (options.role === undefined) {
    const refused = denied.map(({ operation }) => operation);
    say('denied, and granted only if it also succeeded', refused);
  }
  if (!options.caller && usage.callers.size > 1) {
    note(
      `this covers several callers, and --caller picks one: ${inProse([...usage.callers].sort())}`,
    );
  }
}

function newRole(synthesis: Synthesis, usage: Usage, options: Options): NewRole {
  const { control, data } = options.addReads ? withReads(synthesis) : synthesis.used;
  if (control.length + data.length === 0) {
    throw new UserError('no operation was used, so there is no role to write');
  }
  const scopes =
    options.scope ?? [...usage.subscriptions].sort().map((id) => `/subscriptions/${id}`);
  if (scopes.length > MOST_SCOPES) {
    throw new UserError('a role cannot have so many scopes; name a management group with --scope');
  }
  if (scopes.length === 0) note(`no subscription is named: replace ${NO_SCOPE}, or pass --scope`);
  const reads = options.addReads ? ', and the reads on their resource types' : '';
  return {
    name: options.name,
    description: `The operations that were seen in use${reads}. ${BLIND_SPOT}`,
    actions: control,
    dataActions: data,
    scopes: scopes.length > 0 ? scopes : [NO_SCOPE],
  };
}

function instant(value: string): number {
  const time = timeOf(value);
  if (time !== undefined) return time;
  throw new InvalidArgumentError('It must be like 2026-06-01 or 2026-06-01T12:00:00Z.');
}

/** A date alone takes in all of that day. */
function endOf(value: string): number {
  return instant(value) + (/^[\d-]+$/.test(value) ? DAY - 1 : 0);
}
