import { covers, type Glob } from './glob.js';

const FEW = 64;

/** Finds a wildcard, other than the glob itself, that matches all that the glob does. */
type Coverage<Item> = (glob: Glob) => Item | undefined;

/** Looks wildcards up by their two ends, so that a long list is not compared pair by pair. */
export function coverageOf<Item extends { glob: Glob }>(items: readonly Item[]): Coverage<Item> {
  const wildcards = items.filter(({ glob }) => glob.wild && glob.middle.length === 0);
  if (wildcards.length > FEW) return indexed(wildcards);
  wildcards.sort((a, b) => a.glob.prefix.length - b.glob.prefix.length);
  return (glob) => {
    for (let i = 0; i < wildcards.length; i++) {
      const outer = wildcards[i].glob;
      const last = outer.prefix.length - 2;
      if (last >= glob.key.length) break;
      // Names start alike, so a letter near the prefix's end rules most of them out.
      if (last >= 0 && glob.key.charCodeAt(last) !== outer.key.charCodeAt(last)) continue;
      if (outer.key !== glob.key && covers(outer, glob)) return wildcards[i];
    }
    return undefined;
  };
}

function indexed<Item extends { glob: Glob }>(items: readonly Item[]): Coverage<Item> {
  const byKey = new Map<string, Item>();
  const suffixLengths = new Map<string, Set<number>>();
  for (const item of items) {
    const { prefix, suffix } = item.glob;
    if (byKey.has(`${prefix}*${suffix}`)) continue;
    byKey.set(`${prefix}*${suffix}`, item);
    suffixLengths.set(prefix, (suffixLengths.get(prefix) ?? new Set()).add(suffix.length));
  }
  const prefixLengths = [...new Set([...suffixLengths.keys()].map((prefix) => prefix.length))];
  prefixLengths.sort((a, b) => a - b);

  return (glob) => {
    const { key } = glob;
    for (const head of prefixLengths) {
      if (head > key.length) break;
      const prefix = key.slice(0, head);
      for (const tail of suffixLengths.get(prefix) ?? []) {
        if (tail > key.length) continue;
        const item = byKey.get(`${prefix}*${key.slice(key.length - tail)}`);
        if (item && item.glob.key !== key && covers(item.glob, glob)) return item;
      }
    }
    return undefined;
  };
}
