import { existsSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { version } from '../disk/installation.js';
import { nearest } from '../wording/nearest.js';
import { explained, UserError } from '../wording/user-error.js';
import { COMMANDS, GROUPS } from './commands.js';

const ABOUT_THE_PROGRAM = ['help', '--help', '-h', '--version', '-V'];

const EXAMPLES = `
  overreach                      check the working directory
  overreach lint --base main     only what this branch adds, and who gains what
  overreach needs infra          what deploying that folder takes
  overreach catalog update       get Azure's full list of operations

Exit status: 0 passes, 1 has findings that fail, 2 could not run.`;

/** Exit status: 0 passes, 1 has findings that fail, 2 the job could not be done. */
export async function main(args: string[]): Promise<void> {
  for (const stream of [process.stdout, process.stderr]) stream.on('error', onWriteError);
  try {
    const words = withCommand(args);
    const program = await programFor(words[0]);
    await program.parseAsync(words, { from: 'user' });
  } catch (error) {
    process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : 2;
    if (error instanceof CommanderError) return;
    for (const line of explained(error)) process.stderr.write(`error: ${line}\n`);
  }
}

/** A closed pipe, as after `| head`, does not change the exit status. */
function onWriteError(error: NodeJS.ErrnoException): void {
  process.exit(error.code === 'EPIPE' ? process.exitCode : 2);
}

/** With only the named command, or with all of them if that is none. */
export async function programFor(name: string): Promise<Command> {
  const program = new Command('overreach')
    .description('Lints Azure custom roles and role assignments, and shows who gains what access.')
    .showHelpAfterError('(add --help for usage)')
    .exitOverride();
  const one = Object.hasOwn(COMMANDS, name);
  if (!one) {
    program.version(version());
    program.addHelpText('after', `\nExamples:${EXAMPLES}`);
  }
  for (const [heading, commands] of Object.entries(GROUPS)) {
    program.commandsGroup(heading);
    for (const [own, load] of Object.entries(commands))
      if (!one || own === name) (await load())(program);
  }
  return one ? program : program.commandsGroup('Help:').helpCommand(true);
}

/** `lint` is the default. */
function withCommand(args: string[]): string[] {
  const [first = ''] = args;
  if (Object.hasOwn(COMMANDS, first) || ABOUT_THE_PROGRAM.includes(first)) return args;
  if (['--catalog', '--built-in-roles'].includes(first) && Object.hasOwn(COMMANDS, args[2]))
    return [...args.slice(2), first, args[1]];
  const meant =
    /^[a-z]{3,}$/.test(first) && !existsSync(first) && nearest(first, Object.keys(COMMANDS), 2);
  if (meant) throw new UserError(`no command or path "${first}"; did you mean "${meant}"?`);
  return ['lint', ...args];
}
