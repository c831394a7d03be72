import type { Checked } from '../lint/check.js';
import { worstFirst } from '../lint/verdict.js';
import type { Finding, Severity } from '../rules/finding.js';
import { locate } from '../source/source.js';
import { printable } from '../wording/words.js';
import { catalogLine, headline, shortened, tally, whichRoles } from './wording.js';

/** The runner cuts a message at 4,096 characters. */
const LONGEST = 4000;

export interface Annotation {
  severity: Severity;
  message: string;
  /** As `@actions/core` takes them. */
  properties: {
    title: string;
    file: string;
    startLine: number;
    endLine: number;
    startColumn?: number;
    endColumn?: number;
  };
}

/** Worst first, because GitHub shows only the first ten of each severity. */
export function annotationsOf(findings: readonly Finding[]): Annotation[] {
  return worstFirst(findings).map((finding) => {
    const { file, line, column, endLine, endColumn } = locate(finding.span);
    const { rule, severity, details = [], help } = finding;
    const lines = [headline(finding), ...details, whichRoles(finding), help ? `help: ${help}` : ''];
    return {
      severity,
      message: shortened(lines.filter(Boolean).map(printable).join('\n'), LONGEST),
      properties: {
        title: rule,
        file: printable(file),
        startLine: line,
        endLine,
        // GitHub takes columns only within one line.
        ...(line === endLine && { startColumn: column, endColumn }),
      },
    };
  });
}

/** Workflow commands, for a `run:` step that calls the CLI. */
export function githubReport(result: Checked): string {
  const commands = annotationsOf(result.findings).map(({ severity, message, properties }) => {
    const { title, file, startLine: line, endLine, startColumn: col, endColumn } = properties;
    const pairs = Object.entries({ title, file, line, endLine, col, endColumn })
      .filter(([, value]) => value !== undefined)
      .map(([key, value]) => `${key}=${String(value).replace(/[%:,]/g, encodeURIComponent)}`);
    return `::${severity} ${pairs.join(',')}::${message.replace(/[%\n]/g, encodeURIComponent)}\n`;
  });
  return `${commands.join('')}${tally(result)} ${printable(catalogLine(result.loadedCatalog))}\n`;
}
