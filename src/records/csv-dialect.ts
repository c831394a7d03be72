export interface CsvDialect {
  delimiter: string;
  /** From 1. PowerShell may put a `#TYPE` line above it, and Excel a `sep=` line. */
  headerLine: number;
  /** The columns' names, in lower case. */
  header: string[];
}

/** How a table is written, from its start. PowerShell and Excel take the locale's delimiter. */
export function csvDialect(start: string): CsvDialect {
  const lines = start.slice(0, 65_536).split(/\r\n?|\n/, 20);
  const at = Math.max(
    0,
    lines.findIndex((line) => !/^(#TYPE |sep=.$|\s*$)/.test(line)),
  );
  const delimiter = /[,;\t]/.exec(lines[at])?.[0] ?? ',';
  const header = lines[at]
    .split(delimiter)
    .map((cell) => cell.replaceAll('"', '').trim().toLowerCase());
  return { delimiter, headerLine: at + 1, header };
}
