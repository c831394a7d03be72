import { existsSync, readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import type { Bench, Row } from './bench.js';
import { medians } from './measure.js';

const PASSES = 100;

/** The built library against one regular expression per pattern. Neither keeps results. */
export async function expansion(bench: Bench): Promise<(Row | string)[]> {
  if (!existsSync(bench.builtInRoles)) return ['skipped: the built-in roles are not at hand'];
  const library: typeof import('../src/index.js') = await import(pathToFileURL(bench.library).href);
  const catalog = await library.loadCatalog(bench.catalogFile);
  const wildcards = wildcardsIn(bench.builtInRoles);
  const all = (data: boolean): string[] => library.expand('*', { catalog, data }).operations;
  const names = { control: all(false), data: all(true) };

  const indexed = (): number[] =>
    wildcards.map(([text, data]) => library.expand(text, { catalog, data }).operations.length);
  const scanned = (): number[] =>
    wildcards.map(([text, data]) => {
      const regex = new RegExp(`^${text.replace(/[.${}]/g, '\\$&').replace('*', '.*')}$`, 'i');
      return names[data ? 'data' : 'control'].filter((name) => regex.test(name)).length;
    });
  if (indexed().join() !== scanned().join()) throw new Error('the two methods disagree');

  // Many passes in each turn, so that a turn of either takes about as long.
  const passes = (): void => {
    for (let pass = 0; pass < PASSES; pass++) indexed();
  };
  const [turn, scan] = medians([passes, scanned], 11);
  const index = turn / PASSES;
  const detail = `${index.toFixed(1)} ms against ${scan.toFixed(0)} ms`;
  const work = `expand and measure ${wildcards.length} built-in wildcards`;
  return [{ work, value: scan / index, unit: '× faster than a scan', least: 100, detail }];
}

function wildcardsIn(file: string): [text: string, data: boolean][] {
  const found = new Map<string, [string, boolean]>();
  for (const { permissions } of JSON.parse(readFileSync(file, 'utf8'))) {
    for (const block of permissions) {
      for (const list of ['actions', 'notActions', 'dataActions', 'notDataActions']) {
        const data = /data/i.test(list);
        for (const text of block[list] ?? []) {
          if (text.includes('*')) found.set(`${data} ${text.toLowerCase()}`, [text.trim(), data]);
        }
      }
    }
  }
  return [...found.values()];
}
