import type { Compared } from '../lint/base/only-new.js';
import type { Severity } from '../rules/finding.js';
import { annotationsFromRoot } from './annotations.js';
import { fingerprinter, hashOf } from './fingerprints.js';
import { jsonText } from './json.js';
import { fromRoot } from './repository-paths.js';

const SEVERITIES: Record<Severity, string> = { error: 'major', warning: 'minor', notice: 'info' };

/** GitLab's Code Quality report. It tells new findings from old ones by their fingerprints. */
export function gitlabReport(result: Compared): string {
  const pathOf = fromRoot(result.job.cwd);
  const fingerprint = fingerprinter(({ source }) => pathOf(source.path));
  const identities = new Map(result.findings.map((finding) => [finding, fingerprint(finding)]));
  return jsonText(
    annotationsFromRoot(result).map(({ severity, message, properties, finding }) => ({
      description: message.replace(/\n\s*/g, '; '),
      check_name: properties.title,
      fingerprint: hashOf(finding ? identities.get(finding) : [properties.file, message]),
      severity: SEVERITIES[severity],
      location: {
        path: properties.file,
        lines: { begin: properties.startLine, end: properties.endLine },
      },
    })),
  );
}
