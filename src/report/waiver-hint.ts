import type { Waivable, Waiver } from '../lint/waivers/entries.js';

const MOST_SHOWN = 4;

export const IF_MEANT = 'if it is meant, run `overreach waive`, or add under `allow` in the config';

/** The entries that waive an error, as items of a YAML list. Any past the first few are left out. */
export function waiverLines({ waivers = [] }: Waivable): string[] {
  const lines = waivers.slice(0, MOST_SHOWN).map((waiver) => `- ${inBraces(waiver)}`);
  const more = waivers.length - lines.length;
  return more > 0 ? [...lines, `# and ${more} more`] : lines;
}

/** A finding's help with its waivers, for a report that has no layout of its own for them. */
export function fullHelp(finding: Waivable): string | undefined {
  const lines = waiverLines(finding);
  if (lines.length === 0) return finding.help;
  return [[finding.help, `${IF_MEANT}:`].filter(Boolean).join('; '), ...lines].join('\n');
}

function inBraces({ rule, ...rest }: Waiver): string {
  const pairs = Object.entries(rest)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `${key}: ${JSON.stringify(value)}`);
  return `{ ${[`rule: ${rule}`, ...pairs, 'reason: WHY'].join(', ')} }`;
}
