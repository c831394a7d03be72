import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { writeAtomically } from '../disk/files.js';
import type { Compared } from '../lint/base/only-new.js';
import { causeOf, UserError } from '../wording/user-error.js';
import { type Annotation, annotationsFromRoot } from './annotations.js';
import { markdownReport } from './markdown.js';
import { closingLine } from './wording.js';

/** Logging commands: an issue on the line of each finding, and a summary for the run's page. */
export function azurePipelinesReport(result: Compared): string {
  const lines = [
    ...annotationsFromRoot(result).map(issueOf),
    `##vso[task.uploadsummary]${escaped(writeSummary(markdownReport(result)))}`,
    closingLine(result),
  ];
  return `${lines.join('\n')}\n`;
}

function issueOf({ severity, message, properties }: Annotation): string {
  const { title, file, startLine, startColumn = 1 } = properties;
  // The agent knows only errors and warnings.
  if (severity === 'notice') {
    return `notice ${title}: ${file}:${startLine}:${startColumn}: ${message.split('\n')[0]}`;
  }
  const pairs = Object.entries({
    type: severity,
    sourcepath: file,
    linenumber: startLine,
    columnnumber: startColumn,
    code: title,
  }).map(([key, value]) => `${key}=${escaped(String(value)).replace(/[;\]]/g, percent)};`);
  return `##vso[task.logissue ${pairs.join('')}]${escaped(message)}`;
}

/** The agent reads `%AZP25` as a percent sign, and leaves `%25` alone. */
function escaped(text: string): string {
  return text.replaceAll('%', '%AZP25').replace(/[\r\n]/g, percent);
}

function percent(character: string): string {
  return encodeURIComponent(character);
}

/** The agent uploads the file after the command has ended, and heads the section with its name. */
function writeSummary(markdown: string): string {
  const parent = resolve(process.env.AGENT_TEMPDIRECTORY || tmpdir());
  try {
    const path = join(mkdtempSync(join(parent, 'overreach-')), 'Overreach.md');
    writeAtomically(path, markdown);
    return path;
  } catch (error) {
    throw new UserError(`cannot write the summary in ${parent}: ${causeOf(error)}`);
  }
}
