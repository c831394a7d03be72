import { sensitivityOf } from '../../analysis/sensitive.js';
import type { Catalog, Ids } from '../../catalog/catalog.js';
import { counted, numeral, printable, shortened } from '../../wording/words.js';
import { groupsOf } from '../diff/wording.js';

/** Lines for a `diff` block: at most `most` operations by provider, sensitive ones first. */
export function operationLines(catalog: Catalog, ids: Ids, sign: string, most: number): string[] {
  const groups = groupsOf(catalog, ids).slice(0, most);
  // One large provider must not crowd out the others.
  const share = ids.length <= most ? most : Math.floor(most / groups.length);
  const shown = groups.map(({ names }) => names.slice(0, share));
  const lines = groups.flatMap(({ provider, names }, i) => [
    `# ${provider} (${numeral(names.length)})`,
    ...shown[i].map((name) => `${sign} ${name}${sensitivityOf(name) ? '  ⚠ sensitive' : ''}`),
  ]);
  const rest = ids.length - shown.flat().length;
  if (rest > 0) lines.push(`# and ${counted(rest, 'more operation')}`);
  return lines.map((line) => printable(shortened(line, 300)));
}
