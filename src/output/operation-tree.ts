import { groupedBy } from '../collections/grouped.js';
import { numeral } from '../wording/words.js';

/** Sorted operations under their providers and resource types, with counts. */
export function treeText(operations: readonly string[]): string {
  const lines: string[] = [];
  for (const [provider, inProvider] of byFirstSegment(operations)) {
    lines.push(`${provider} (${numeral(inProvider.length)})`);
    for (const [type, inType] of byFirstSegment(inProvider)) {
      lines.push(`  ${type}${inType.length > 1 ? ` (${numeral(inType.length)})` : ''}`);
      for (const rest of inType) if (rest) lines.push(`    ${rest}`);
    }
  }
  return lines.map((line) => `${line}\n`).join('');
}

/** Letter case is ignored, and the segment is taken off. */
function byFirstSegment(names: readonly string[]): [string, string[]][] {
  const groups = groupedBy(
    names.map((name) => name.split('/')),
    ([head]) => head.toLowerCase(),
  );
  return [...groups.values()].map((same) => [
    same[0][0],
    same.map(([, ...rest]) => rest.join('/')),
  ]);
}
