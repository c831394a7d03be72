import { isInvalid, type Use } from '../analysis/effective.js';
import { coverageOf } from '../pattern/coverage.js';
import { lineAt, spanKey } from '../source/source.js';
import { at, type Hit } from './finding.js';
import type { Rule } from './rule.js';

export const redundantPattern: Rule = {
  id: 'redundant-pattern',
  severity: 'notice',
  summary: 'A pattern repeats another, or is covered by one.',
  explanation: `Removing it changes nothing, whatever Azure adds later. It can mislead: whoever \
deletes the line will think that the access is gone.`,
  example: {
    bad: { Actions: ['Microsoft.Compute/disks/*', 'Microsoft.Compute/disks/read'] },
    good: { Actions: ['Microsoft.Compute/disks/*'] },
  },
  *check({ roles }): Iterable<Hit> {
    for (const { sides } of roles) {
      for (const { grants, exclusions } of sides) {
        if (grants.length > 1) yield* redundantIn(grants);
        if (exclusions.length > 1) yield* redundantIn(exclusions);
      }
    }
  },
};

function* redundantIn(list: Use[]): Iterable<Hit> {
  // Which patterns of a conditional list stand together is not known.
  const uses = list.filter((use) => !use.pattern.conditional && !isInvalid(use));
  const coverer = coverageOf(uses);
  const firsts = new Map<string, Use>();
  for (const use of uses) {
    const first = firsts.get(use.glob.key);
    if (!first) firsts.set(use.glob.key, use);
    const other = first ?? coverer(use.glob);
    if (!other || spanKey(other.pattern.span) === spanKey(use.pattern.span)) continue;
    const relation = first ? 'repeats the pattern' : `is covered by ${other.pattern.text}`;
    yield at(use, { message: `${relation} ${placeOf(other, use)}`, help: 'remove one of them' });
  }
}

function placeOf({ pattern: { span } }: Use, from: Use): string {
  const line = lineAt(span.source, span.start);
  return span.source === from.pattern.span.source
    ? `on line ${line}`
    : `at ${span.source.path}:${line}`;
}
