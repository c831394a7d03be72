import type { Discovery } from '../analysis/discover/discover.js';
import { distributionOf, interpolatedMedian } from '../analysis/discover/distribution.js';
import { jsonText } from '../report/json.js';
import { meaningOf } from '../wording/diameter-meaning.js';
import { inertLines } from '../wording/lines.js';
import { counted, numeral, printable } from '../wording/words.js';

/** A run of `discover`. */
export interface Survey {
  results: Discovery[];
  /** "Exact search of the control plane." */
  method: string;
  /** Names the catalog. */
  catalog: string;
  /** What a partial catalog means for the figures, where it is one. */
  caveat?: string;
}

/** One diameter in the distribution. */
export interface Row {
  label: string;
  meaning: string;
  count: number;
  /** Of all the operations searched: "65.0%". */
  share: string;
}

export function rowsOf(results: readonly Discovery[]): Row[] {
  const counts = Object.entries(distributionOf(results));
  const without = results.filter(({ diameter }) => diameter === null).length;
  if (without > 0) counts.push(['none', without]);
  return counts.map(([label, count]) => {
    const percent = (100 * count) / results.length;
    return {
      label,
      meaning: label === 'none' ? 'no second operation matched' : meaningOf(Number(label)),
      count,
      share: percent < 0.05 ? '<0.1%' : `${percent.toFixed(1)}%`,
    };
  });
}

/** "19,064 operations, interpolated median 0.77." */
export function medianLine(results: readonly Discovery[]): string {
  const median = interpolatedMedian(distributionOf(results));
  const tail = median === null ? '' : `, interpolated median ${median.toFixed(2)}`;
  return `${counted(results.length, 'operation')}${tail}.`;
}

/** The distribution comes last, where a terminal leaves it in view. */
export function discoveryText({ results, method, catalog, caveat }: Survey): string {
  const lines = results.flatMap(({ operation, wildcard, diameter, witness }) =>
    diameter === null
      ? [operation, '  no non-obvious wildcard was found that matches a second operation', '']
      : [
          operation,
          `  wildcard  ${wildcard}`,
          `  diameter  ${diameter}, ${meaningOf(diameter)}`,
          `  reaches   ${witness?.[1]}`,
          '',
        ],
  );
  if (results.length > 1) lines.push(...table(rowsOf(results)), '', medianLine(results));
  lines.push(`${method} ${catalog}`, ...(caveat ? [caveat] : []));
  return inertLines(lines);
}

function table(rows: Row[]): string[] {
  const line = (label: string, count: string, share: string): string =>
    `${label.padStart(8)}  ${count.padStart(10)}  ${share.padStart(6)}`;
  return [
    line('diameter', 'operations', 'share'),
    ...rows.map((row) => `${line(row.label, numeral(row.count), row.share)}  ${row.meaning}`),
  ];
}

export function discoveryJson({ results }: Survey): string {
  const distribution = distributionOf(results);
  return jsonText({ results, distribution, median: interpolatedMedian(distribution) });
}

/** The columns of the list that was published with the paper. `left_pair` is the operation. */
export function discoveryCsv({ results }: Survey): string {
  const rows = results.map(({ operation, wildcard, diameter, witness }) =>
    [wildcard ?? '', String(diameter ?? ''), operation, witness?.[1] ?? ''].map(cell).join(';'),
  );
  return ['wildcard;diameter;left_pair;right_pair', ...rows].map((row) => `${row}\n`).join('');
}

/** A spreadsheet runs a cell that starts like a formula, so such a cell gets an apostrophe. */
function cell(value: string): string {
  const text = printable(value).replace(/^(?=\s*([=+@-]|::))/, "'");
  return /[";,]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
