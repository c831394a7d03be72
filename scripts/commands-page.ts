import type { Command, Option } from 'commander';
import { programFor } from '../src/cli/main.js';

/** The page of docs/ that explains each command. */
const GUIDES: Record<string, string> = {
  lint: '[Reports](cli.md#reports), [configuration](config.md), [fixes](fixes.md)',
  diff: '[The permission diff](diff.md)',
  'who-can': '[Assignments](assignments.md#who-can-do-this)',
  waive: '[Waivers](waivers.md)',
  rules: '[Rules](rules.md)',
  needs: '[What a deployment needs](needs.md)',
  synthesize: '[Writing a role from real use](synthesize.md)',
  suggest: '[The nearest built-in role](suggest.md)',
  minimize: '[Fixes](fixes.md#minimize)',
  expand: '[What a wildcard matches](diameter.md#what-a-wildcard-matches)',
  explore: '[The explorer](pages.md#the-explorer)',
  distance: '[The diameter](diameter.md#how-it-is-measured)',
  discover: '[The widest wildcards](discover.md)',
  catalog: '[Catalogs](catalog.md)',
  lock: '[Drift](drift.md)',
  drift: '[Drift](drift.md)',
};

const IN_EVERY_COMMAND = ['--catalog', '--built-in-roles'];

/** The whole of docs/commands.md, from the commands' own help. */
export async function commandsPage(): Promise<string> {
  const { commands } = await programFor('');
  const isCommon = ({ long = '' }: Option): boolean => IN_EVERY_COMMAND.includes(long);
  const sections = commands.flatMap((top) => {
    const guide = GUIDES[top.name()];
    if (!guide) throw new Error(`name the page that explains \`${top.name()}\` in GUIDES`);
    return (top.commands.length > 0 ? top.commands : [top]).flatMap((command) => {
      const name = command === top ? top.name() : `${top.name()} ${command.name()}`;
      const own = command.options.filter((option) => !isCommon(option));
      return [`## ${name}`, summaryOf(name, command, guide), ...tableOf(own)];
    });
  });
  const parts = [
    '# Commands',
    '<!-- Written by `npm run docs` from src/cli/. -->',
    '`overreach COMMAND --help` gives the same, with examples, and `overreach --version` the ' +
      'version. [The command line](cli.md) says how to install it. Every command takes:',
    ...tableOf(commands[0].options.filter(isCommon)),
    ...sections,
  ];
  return `${parts.join('\n\n')}\n`;
}

function summaryOf(name: string, command: Command, guide: string): string {
  const usage = `overreach ${name}${command.usage().replace('[options]', '')}`;
  return `\`${usage}\`: ${command.description()}.\nSee: ${guide}.`;
}

function tableOf(options: Option[]): string[] {
  if (options.length === 0) return [];
  const rows = options.map(({ flags, description, argChoices, defaultValue, mandatory }) => {
    const choices = argChoices?.map((choice) => `\`${choice}\``).join(', ');
    const meaning = [description.replaceAll('*', '\\*'), choices].filter(Boolean).join(': ');
    const hasDefault = ['string', 'number'].includes(typeof defaultValue);
    const fallback = mandatory ? 'required' : hasDefault ? `\`${defaultValue}\`` : '';
    return `| \`${flags}\` | ${meaning} | ${fallback} |`;
  });
  return [['| option | meaning | default |', '| --- | --- | --- |', ...rows].join('\n')];
}
