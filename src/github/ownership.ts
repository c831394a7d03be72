import { writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

/**
 * In a container job the checkout and its submodules belong to another user, and git refuses to
 * read them. Before 2.38 it takes `safe.directory` from no command line, so this process gets a
 * global config of its own. That is safe, since we have git run no hook, filter or monitor.
 */
export function trustCheckouts(root: string, scratch: string): void {
  const { GIT_CONFIG_GLOBAL, XDG_CONFIG_HOME } = process.env;
  const usual = GIT_CONFIG_GLOBAL
    ? [GIT_CONFIG_GLOBAL]
    : [
        join(XDG_CONFIG_HOME || join(homedir(), '.config'), 'git', 'config'),
        join(homedir(), '.gitconfig'),
      ];
  const quoted = (path: string): string => JSON.stringify(path.replaceAll('\\', '/'));
  const lines = [
    '[include]',
    ...usual.map((path) => `path = ${quoted(path)}`),
    '[safe]',
    // The first releases with this check know no `*`.
    `directory = ${quoted(root)}`,
    'directory = *',
  ];
  process.env.GIT_CONFIG_GLOBAL = join(scratch, 'gitconfig');
  writeFileSync(process.env.GIT_CONFIG_GLOBAL, `${lines.join('\n')}\n`);
}
