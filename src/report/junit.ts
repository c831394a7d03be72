import type { Compared } from '../lint/base/only-new.js';
import { type FailOn, fails } from '../lint/verdict.js';
import { today } from '../wording/today.js';
import { codePointName, printable, shortened } from '../wording/words.js';
import { type Annotation, annotationsFromRoot } from './annotations.js';
import { fromRoot } from './repository-paths.js';
import { closingLine, roleLabel, whichRoles } from './wording.js';

interface TestCase {
  file: string;
  name: string;
  /** A pass has none. */
  outcome?: { kind: 'failure' | 'skipped'; annotation: Annotation };
}

/**
 * JUnit XML, in Ant's strict form. Each finding is a case, which fails only if it fails the run and
 * is else skipped. Each role with no finding is a case that passes.
 */
export function junitReport(result: Compared, failOn: FailOn): string {
  const cases = withDistinctNames([...findingCases(result, failOn), ...passingCases(result)]);
  const count = (kind: string): number =>
    cases.filter(({ outcome }) => outcome?.kind === kind).length;
  const suite = attributes({
    name: 'Overreach',
    package: 'overreach',
    id: 0,
    tests: cases.length,
    failures: count('failure'),
    errors: 0,
    skipped: count('skipped'),
    time: 0,
    // The schema demands these two. The day is enough, and keeps two runs' reports equal.
    timestamp: `${today()}T00:00:00`,
    hostname: 'localhost',
  });
  const said = closingLine(result);
  const lines = [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<testsuites>',
    `  <testsuite ${suite}>`,
    '    <properties/>',
    ...cases.map(elementOf),
    `    <system-out>${escaped(said)}</system-out>`,
    '    <system-err/>',
    '  </testsuite>',
    '</testsuites>',
  ];
  return `${lines.join('\n')}\n`;
}

function findingCases(result: Compared, failOn: FailOn): TestCase[] {
  return annotationsFromRoot(result).map((annotation) => {
    const { finding, properties } = annotation;
    const subject = finding
      ? [shortened(finding.placed?.pattern.text ?? ''), whichRoles(finding)]
      : [];
    return {
      file: properties.file,
      name: [properties.title, ...subject].filter(Boolean).join(' '),
      outcome: { kind: finding && fails([finding], failOn) ? 'failure' : 'skipped', annotation },
    };
  });
}

function passingCases({ roles, findings, job, diff }: Compared): TestCase[] {
  const faulty = new Set(findings.flatMap((finding) => finding.roles));
  const pathOf = fromRoot(job.cwd);
  return roles
    .filter(({ role }) => !faulty.has(role))
    .map(({ role }) => ({
      file: pathOf(role.span.source.path),
      name: `role ${roleLabel(role)} has no ${diff ? 'new ' : ''}finding`,
    }));
}

/** Viewers keep only one of the cases that share a name. */
function withDistinctNames(cases: TestCase[]): TestCase[] {
  const counts = new Map<string, number>();
  return cases.map((each) => {
    const key = `${each.file}\n${each.name}`;
    const count = (counts.get(key) ?? 0) + 1;
    counts.set(key, count);
    return count > 1 ? { ...each, name: `${each.name} (${count})` } : each;
  });
}

function elementOf({ file, name, outcome }: TestCase): string {
  const start = `    <testcase ${attributes({ classname: file, name, time: 0 })}`;
  if (!outcome) return `${start}/>`;
  const { kind, annotation } = outcome;
  const { severity, message, properties } = annotation;
  const type = kind === 'failure' ? { type: properties.title } : {};
  const own = attributes({ message: message.split('\n')[0], ...type });
  const text = escaped(`${file}:${properties.startLine}: ${severity}: ${message}`);
  return `${start}>\n      <${kind} ${own}>${text}</${kind}>\n    </testcase>`;
}

function attributes(values: Record<string, string | number | undefined>): string {
  return Object.entries(values)
    .map(([key, value]) => `${key}="${escaped(printable(String(value)))}"`)
    .join(' ');
}

/** For text that is `printable`. XML has no way to write the last two characters at all. */
function escaped(text: string): string {
  return text
    .replace(/[\p{Cs}\ufffe\uffff]/gu, (character) => `<${codePointName(character)}>`)
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}
