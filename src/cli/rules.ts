import type { Command } from 'commander';
import { rulePage } from '../report/rule-page.js';
import { RULE_SETS } from '../rules/rule-sets.js';
import { RULES } from '../rules/rules.js';
import { nearest } from '../wording/nearest.js';
import { UserError } from '../wording/user-error.js';
import { command } from './options.js';
import { emit } from './terminal.js';

export function addRules(program: Command): void {
  command(program, 'rules [id]', 'list the rules, or explain one', [
    'rules wildcard-overreach',
  ]).action((id?: string) => emit(id === undefined ? list() : explain(id)));
}

function list(): string {
  const rules = RULES.map(
    ({ id, severity, summary }) => `${id.padEnd(23)}${severity.padEnd(9)}${summary}`,
  );
  const sets = Object.entries(RULE_SETS).map(
    ([name, { description }]) => `  ${name.padEnd(13)}${description}`,
  );
  return `${rules.join('\n')}\n\nRule sets:\n${sets.join('\n')}\n`;
}

function explain(id: string): string {
  const rule = RULES.find((known) => known.id === id);
  if (rule) return rulePage(rule);
  const meant = nearest(
    id,
    RULES.map((known) => known.id),
  );
  throw new UserError(`unknown rule "${id}"; did you mean "${meant}"?`);
}
