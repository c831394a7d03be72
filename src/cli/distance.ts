import type { Command } from 'commander';
import { distance } from '../analysis/distance.js';
import { requireValid, trim } from '../pattern/preprocess.js';
import { UserError } from '../wording/user-error.js';
import { command } from './options.js';
import { emit } from './terminal.js';

export function addDistance(program: Command): void {
  command(program, 'distance <a> <b>', 'count the leading parts that two operations share', [
    'distance Microsoft.Network/routeTables/delete Microsoft.NetApp/netAppAccounts/delete',
  ]).action((a: string, b: string) => emit(`${distance(operation(a), operation(b))}\n`));
}

function operation(name: string): string {
  requireValid(name);
  if (name.includes('*')) throw new UserError(`"${name}" is a wildcard; \`expand\` measures those`);
  return trim(name);
}
