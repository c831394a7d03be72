import type { Compared } from '../lint/base/only-new.js';
import { annotationsFromRoot } from './annotations.js';
import { closingLine } from './wording.js';

/** Workflow commands, for a `run:` step that calls the CLI. */
export function githubReport(result: Compared): string {
  const commands = annotationsFromRoot(result).map(({ severity, message, properties }) => {
    const { title, file, startLine: line, endLine, startColumn: col, endColumn } = properties;
    const pairs = Object.entries({ title, file, line, endLine, col, endColumn })
      .filter(([, value]) => value !== undefined)
      .map(([key, value]) => `${key}=${String(value).replace(/[%:,]/g, encodeURIComponent)}`);
    return `::${severity} ${pairs.join(',')}::${message.replace(/[%\n]/g, encodeURIComponent)}\n`;
  });
  return `${commands.join('')}${closingLine(result)}\n`;
}
