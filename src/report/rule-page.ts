import type { Rule } from '../rules/rule.js';
import { RULES, STAND_ALONE } from '../rules/rules.js';
import { inProse } from '../wording/words.js';
import { fenced } from './markdown/syntax.js';

/** A rule's manual entry in Markdown: the reason, then before and after. */
export function rulePage({ id, severity, summary, explanation, example }: Rule): string {
  const parts = [`## ${id}`, `${summary} Default: **${severity}**.`, explanation];
  if (example) {
    if (example.config) parts.push('With this config:', fenced('yaml', [example.config.trimEnd()]));
    parts.push(
      fenced('jsonc', ['// Flagged', keys(example.bad), '', '// Passes', keys(example.good)]),
    );
  }
  return `${parts.join('\n\n')}\n`;
}

function keys(role: Record<string, unknown>): string {
  return Object.entries(role)
    .map(([key, value]) => `"${key}": ${JSON.stringify(value).replaceAll('","', '", "')}`)
    .join(',\n');
}

function introduction(): string {
  const alone = [...STAND_ALONE].map((id) => `\`${id}\``);
  return `# Rules

<!-- Written by \`npm run docs\` from src/rules/. -->

One pattern gives one finding: the most severe that is neither off nor waived, and of equals the \
first in this table. The findings of ${inProse(alone, alone.length)} are never folded away. \
[Configuration](config.md) changes severities, and [waivers](waivers.md) accept findings.`;
}

/** The whole of docs/rules.md. */
export function rulesPage(): string {
  const rows = RULES.map(
    ({ id, severity, summary }) => `| [\`${id}\`](#${id}) | ${severity} | ${summary} |`,
  );
  const table = ['| rule | default | fires when |', '| --- | --- | --- |', ...rows].join('\n');
  return `${introduction()}\n\n${table}\n\n${RULES.map(rulePage).join('\n')}`;
}
