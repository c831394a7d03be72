import { cached } from '../caching/cached.js';
import type { Compared } from '../lint/base/only-new.js';
import { worstFirst } from '../lint/verdict.js';
import type { Finding, Severity } from '../rules/finding.js';
import { locate } from '../source/source.js';
import { inert, printable, shortened } from '../wording/words.js';
import { type Caveat, caveatsOf } from './caveats.js';
import { fromRoot } from './repository-paths.js';
import { fullHelp } from './waiver-hint.js';
import { headline, whichRoles } from './wording.js';

/** The runner cuts a message at 4,096 characters. */
const LONGEST = 4000;

export interface Annotation {
  severity: Severity;
  message: string;
  /** A caveat has none. */
  finding?: Finding;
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
    const { rule, severity, details = [] } = finding;
    const help = fullHelp(finding);
    const lines = [
      headline(finding),
      ...details,
      whichRoles(finding),
      ...(help ? `help: ${help}`.split('\n') : []),
    ];
    return {
      severity,
      finding,
      message: shortened(lines.filter(Boolean).map(inert).join('\n'), LONGEST),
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

export function caveatAnnotations(caveats: readonly Caveat[]): Annotation[] {
  return caveats.map(({ rule, file, line, messages }) => ({
    severity: 'warning',
    message: shortened(messages.map(inert).join('\n'), LONGEST),
    properties: { title: rule, file: printable(file), startLine: line, endLine: line },
  }));
}

/** What a CI system is to show on the lines: first how the check changed, then the findings. */
export function annotationsFromRoot(result: Compared): Annotation[] {
  const pathOf = cached(fromRoot(result.job.cwd));
  const all = [...caveatAnnotations(caveatsOf(result)), ...annotationsOf(result.findings)];
  return all.map((annotation) => {
    const file = printable(pathOf(annotation.properties.file));
    return { ...annotation, properties: { ...annotation.properties, file } };
  });
}
