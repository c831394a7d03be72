import { Catalog } from '../../src/catalog/catalog.js';
import { tableOf } from '../../src/catalog/entry.js';
import { loadCatalog } from '../../src/catalog/load.js';
import { lint } from '../../src/lint/lint.js';
import { reportOf } from '../../src/report/json.js';
import { folder } from './folder.js';

export const bundled = await loadCatalog('bundled', () => {});

/** The bundled operations taken as all there are, for what only a complete catalog shows. */
export const complete = new Catalog(bundled, {
  source: 'test',
  date: '2026-01-01',
  complete: true,
});

export function catalogOf(names, plane = 'control') {
  const table = tableOf(names.map((name) => ({ name, plane })));
  return new Catalog(table, { source: 'test', date: '2026-01-01', complete: true });
}

/** The JSON report for a folder with these files. */
export async function lintFiles(files, options = {}) {
  return reportOf(await lint({ cwd: folder(files), catalog: complete, ...options }));
}

/** Each finding as "severity rule pattern". */
export async function findingsIn(files, options = {}) {
  const { findings } = await lintFiles(files, options);
  return findings.map(({ severity, rule, pattern }) =>
    [severity, rule, pattern ?? []].flat().join(' '),
  );
}
