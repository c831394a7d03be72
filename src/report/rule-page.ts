import type { Rule } from '../rules/rule.js';

/** A rule's manual entry in Markdown: the reason, then before and after. */
export function rulePage({ id, severity, summary, explanation, example }: Rule): string {
  const parts = [`## ${id}`, `${summary} Default: **${severity}**.`, explanation];
  if (example) {
    if (example.config) parts.push('With this config:', fenced('yaml', example.config.trimEnd()));
    parts.push(
      fenced('jsonc', `// Flagged\n${keys(example.bad)}\n\n// Passes\n${keys(example.good)}`),
    );
  }
  return `${parts.join('\n\n')}\n`;
}

function keys(role: Record<string, unknown>): string {
  return Object.entries(role)
    .map(([key, value]) => `"${key}": ${JSON.stringify(value).replaceAll('","', '", "')}`)
    .join(',\n');
}

function fenced(language: string, code: string): string {
  return `\`\`\`${language}\n${code}\n\`\`\``;
}
