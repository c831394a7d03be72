import { groupedBy } from '../collections/grouped.js';
import { PLACEHOLDER } from '../roles/blocks.js';
import type { Role, Unresolved } from '../roles/role.js';
import { lineFrom, textOf } from '../source/source.js';
import { inProse } from '../wording/words.js';
import type { Problem } from './finding.js';
import type { Rule } from './rule.js';

const MOST_PLACES = 10;

export const unresolvedExpression: Rule = {
  id: 'unresolved-expression',
  severity: 'warning',
  summary: 'Part of a permission list cannot be known before deployment.',
  explanation: `The known part is still checked, and an unknown exclusion removes nothing, so \
other findings then say "may grant". One unknown source gives a role one finding. A \
reusable module whose list is simply a required input gets a notice: its callers hold the patterns.`,
  example: {
    bad: { Actions: ['Microsoft.${provider}/*'] },
    good: { Actions: ['Microsoft.Compute/disks/*'] },
  },
  standsAlone: true,
  *check({ roles }): Iterable<Problem> {
    for (const { role } of roles) {
      // One source often feeds all four lists.
      for (const gaps of groupedBy(role.unresolved, sourceOf).values()) yield problemOf(role, gaps);
    }
  },
};

/** A reason tells one source from another, except that all placeholders share one. */
function sourceOf({ reason, span }: Unresolved): string {
  return reason === PLACEHOLDER ? textOf(span) : reason;
}

function problemOf(role: Role, gaps: Unresolved[]): Problem {
  const excludes = ({ list }: Unresolved): boolean => list?.startsWith('not') ?? false;
  const first = gaps.find((gap) => !excludes(gap)) ?? gaps[0];
  const { span, reason, input, precaution } = first;
  if (precaution) {
    const help = 'check the role as it is deployed, too';
    return { span, role, severity: 'notice', message: `the role may grant more: ${reason}`, help };
  }
  const outcome = excludes(first) ? 'is taken to exclude nothing' : 'was not checked';
  const places = new Set(gaps.map((gap) => lineFrom(gap.span, span)));
  const others = [...places].filter((place) => place !== lineFrom(span, span));
  return {
    span,
    role,
    severity: input ? 'notice' : 'warning',
    message: `this part of the role ${outcome}: ${reason}`,
    ...(others.length > 0 && { details: [`so too at ${inProse(others, MOST_PLACES)}`] }),
    help: input
      ? 'run Overreach where the value is given, too'
      : 'write the patterns out, or check the role as it is deployed',
  };
}
