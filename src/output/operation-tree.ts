import { numeral } from '../wording/words.js';

/** Sorted operations under their providers and resource types, with counts. */
export function treeText(operations: readonly string[]): string {
  const lines: string[] = [];
  for (const [provider, inProvider] of grouped(operations)) {
    lines.push(`${provider} (${numeral(inProvider.length)})`);
    for (const [type, inType] of grouped(inProvider)) {
      lines.push(`  ${type}${inType.length > 1 ? ` (${numeral(inType.length)})` : ''}`);
      for (const rest of inType) if (rest) lines.push(`    ${rest}`);
    }
  }
  return lines.map((line) => `${line}\n`).join('');
}

/** By first segment, in any letter case, with that segment taken off. */
function grouped(names: readonly string[]): [string, string[]][] {
  const groups = new Map<string, [string, string[]]>();
  for (const name of names) {
    const [head, ...rest] = name.split('/');
    const group = groups.get(head.toLowerCase()) ?? [head, []];
    groups.set(head.toLowerCase(), group);
    group[1].push(rest.join('/'));
  }
  return [...groups.values()];
}
