import { isInvalid, type PlacedPattern } from '../analysis/effective.js';
import { coverageOf } from '../pattern/coverage.js';
import { lineFrom, spanKey } from '../source/source.js';
import { type Problem, problemWith } from './finding.js';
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
  *check({ roles }): Iterable<Problem> {
    for (const { blockPlanes } of roles) {
      for (const { grants, exclusions } of blockPlanes) {
        if (grants.length > 1) yield* redundantIn(grants);
        if (exclusions.length > 1) yield* redundantIn(exclusions);
      }
    }
  },
};

function* redundantIn(list: PlacedPattern[]): Iterable<Problem> {
  // Which patterns of a conditional list stand together is not known.
  const placedPatterns = list.filter((placed) => !placed.pattern.conditional && !isInvalid(placed));
  const coverer = coverageOf(placedPatterns);
  const firsts = new Map<string, PlacedPattern>();
  for (const placed of placedPatterns) {
    const first = firsts.get(placed.glob.key);
    if (!first) firsts.set(placed.glob.key, placed);
    const other = first ?? coverer(placed.glob);
    if (!other || spanKey(other.pattern.span) === spanKey(placed.pattern.span)) continue;
    const relation = first ? 'repeats the pattern' : `is covered by ${other.pattern.text}`;
    const place = lineFrom(other.pattern.span, placed.pattern.span);
    const inSameFile = other.pattern.span.source.path === placed.pattern.span.source.path;
    yield problemWith(placed, {
      message: `${relation} ${inSameFile ? 'on' : 'at'} ${place}`,
      help: 'remove one of them',
    });
  }
}
