import { isAbsolute, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { version } from '../disk/installation.js';
import { contains, relativePath, repositoryOf } from '../lint/files/paths.js';
import type { LintResult } from '../lint/lint.js';
import { worstFirst } from '../lint/verdict.js';
import type { Finding, Fix, Severity } from '../rules/finding.js';
import type { Rule } from '../rules/rule.js';
import { RULES } from '../rules/rules.js';
import { locate, type Span } from '../source/source.js';
import { numeral, printable, shortened } from '../wording/words.js';
import { fingerprinter } from './fingerprints.js';
import { jsonText } from './json.js';
import { rulePage } from './rule-page.js';
import { fullHelp } from './waiver-hint.js';
import { catalogData, catalogLine, headline, whichRoles } from './wording.js';

/** GitHub refuses a run with more. */
const MOST_RESULTS = 25_000;
const LONGEST_DESCRIPTION = 1_000;
const LEVELS: Record<Severity, string> = { error: 'error', warning: 'warning', notice: 'note' };

type Uri = (span: Span) => { uri: string };

/** SARIF 2.1.0. Findings carry fixes if the result has been through `withFixes`. */
export function sarifReport(result: LintResult): string {
  const { findings, loadedCatalog, job } = result;
  const uri = uriFrom(job.cwd);
  const kept = new Set(worstFirst(findings).slice(0, MOST_RESULTS));
  const fingerprint = fingerprinter((span) => uri(span).uri);
  const results = findings.flatMap((finding) => {
    const partialFingerprints = { 'overreach/v1': fingerprint(finding) };
    return kept.has(finding) ? [{ ...resultOf(finding, uri), partialFingerprints }] : [];
  });
  const notifications = [{ level: 'note', message: { text: plain(catalogLine(loadedCatalog)) } }];
  if (kept.size < findings.length) {
    const text = `Only the ${numeral(kept.size)} gravest of ${numeral(findings.length)} findings are listed.`;
    notifications.push({ level: 'warning', message: { text } });
  }
  const driver = { name: 'Overreach', semanticVersion: version(), rules: RULES.map(descriptorOf) };
  return jsonText({
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [
      {
        tool: { driver },
        invocations: [{ executionSuccessful: true, toolExecutionNotifications: notifications }],
        columnKind: 'utf16CodeUnits',
        results,
        properties: { catalog: catalogData(loadedCatalog) },
      },
    ],
  });
}

function descriptorOf(rule: Rule): object {
  const { id, summary, explanation, severity } = rule;
  return {
    id,
    name: id.replace(/(?:^|-)(\w)/g, (_, letter: string) => letter.toUpperCase()),
    shortDescription: { text: summary },
    fullDescription: { text: shortened(explanation, LONGEST_DESCRIPTION) },
    help: { text: `${summary}\n\n${explanation}`, markdown: rulePage(rule) },
    defaultConfiguration: { level: LEVELS[severity] },
    // No `security-severity`: GitHub would show it in place of each result's own level.
    properties: { tags: ['security', 'azure', 'rbac'] },
  };
}

function resultOf(finding: Finding, uri: Uri): object {
  const { rule, severity, span, details = [], fix, narrower } = finding;
  const help = fullHelp(finding);
  const opening = [headline(finding), whichRoles(finding)].filter(Boolean).join(', ');
  const lines = [
    opening.replace(/(?<![.?])$/, '.'),
    ...details,
    ...(help ? `Help: ${help}`.split('\n') : []),
  ];
  // A tool that applies fixes takes the first, so a narrower one is only ever the second.
  const fixes = fix ? [fix, ...(narrower ? [narrower] : [])] : [];
  if (narrower && !fix) lines.push(`${narrower.description} ${narrower.patterns.join(', ')}`);
  return {
    ruleId: rule,
    ruleIndex: RULES.findIndex(({ id }) => id === rule),
    level: LEVELS[severity],
    message: { text: lines.map(plain).join('\n') },
    locations: [{ physicalLocation: { artifactLocation: uri(span), region: regionOf(span) } }],
    ...(fixes.length > 0 && { fixes: fixes.map((one) => fixOf(one, uri)) }),
  };
}

function fixOf({ description, edit: { span, text } }: Fix, uri: Uri): object {
  const replacement = { deletedRegion: regionOf(span), insertedContent: { text } };
  return {
    description: { text: plain(description) },
    artifactChanges: [{ artifactLocation: uri(span), replacements: [replacement] }],
  };
}

function regionOf(span: Span): object {
  const { line, column, endLine, endColumn } = locate(span);
  return { startLine: line, startColumn: column, endLine, endColumn };
}

/** In a SARIF message, `[text](target)` is a link and `{0}` a placeholder. */
function plain(text: string): string {
  return printable(text)
    .replace(/[\\[\]]/g, '\\$&')
    .replace(/[{}]/g, '$&$&');
}

/** Code scanning resolves paths from the repository's root, wherever the lint ran. */
function uriFrom(cwd: string): Uri {
  const root = repositoryOf(cwd);
  return ({ source: { path } }) => {
    const absolute = resolve(cwd, path);
    if (isAbsolute(path) || !contains(root, absolute)) return { uri: pathToFileURL(absolute).href };
    // By way of bytes, since `encodeURIComponent` throws on half a surrogate pair.
    const steps = Buffer.from(relativePath(root, absolute)).toString().split('/');
    return { uri: steps.map(encodeURIComponent).join('/') };
  };
}
