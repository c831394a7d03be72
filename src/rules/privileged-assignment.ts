import type { Access, Holding } from '../analysis/access.js';
import { amount } from '../analysis/partial-catalog.js';
import { MOST_PROVIDERS_FOR_ONE_JOB, type Privilege, privilegesIn } from '../analysis/privilege.js';
import { principalInWords, quotingWithin, scopeInWords } from '../assignments/wording.js';
import { ASSIGN_ROLE } from '../conditions/evaluate.js';
import { holdOn } from '../conditions/hold.js';
import { fileAndLine } from '../source/source.js';
import type { Problem } from './finding.js';
import type { Rule } from './rule.js';

const TO_DELEGATE = `to hand out roles, assign Role Based Access Control Administrator with a \
condition that lists them`;
const TO_DEPLOY = `assign it on the resource groups that need it, or assign the role for the job, \
which \`overreach needs\` finds`;

export const privilegedAssignment: Rule = {
  id: 'privileged-assignment',
  severity: 'warning',
  summary: 'A role is assigned that can assign roles, or that writes across a whole subscription.',
  explanation: `Owner is \`*\` under another name. An [assignment](assignments.md) is judged by what \
its role grants, built in or custom, and never by the role's name. It is flagged at any scope if the \
role can write role assignments and no condition holds that back. On a subscription or above, it is \
also flagged if the role writes across resource providers: by one wildcard, as Contributor does, or \
by naming more than ${MOST_PROVIDERS_FOR_ONE_JOB} of them. A role or a level that cannot be known \
is not flagged; the permission diff shows it as unknown. This is a warning in every rule set: \
raise it under \`rules\`.`,
  example: {
    of: 'assignment',
    bad: { roleDefinitionName: 'Contributor', scope: '/subscriptions/…' },
    good: { roleDefinitionName: 'Contributor', scope: '/subscriptions/…/resourceGroups/shop' },
  },
  standsAlone: true,
  *check({ access }): Iterable<Problem> {
    const privilegeOf = privilegesIn(access);
    for (const holding of access.holdings) {
      const privilege = privilegeOf(holding);
      if (!privilege) continue;
      yield {
        span: holding.assignment.role.span,
        holding,
        message: messageOf(access, holding, privilege),
        details: detailsOf(access, holding, privilege),
        help: helpOf(privilege),
      };
    }
  },
};

function messageOf({ catalog }: Access, holding: Holding, privilege: Privilege): string {
  const { assignment, role } = holding;
  const quote = quotingWithin(assignment, (text) => `\`${text}\``);
  const who = principalInWords(assignment.principal, quote);
  const gets = assignment.eligible ? 'can activate' : assignment.conditional ? 'may get' : 'gets';
  const what = role.builtIn ? role.name : `"${role.name}"`;
  const powers = [
    privilege.writesWidely &&
      `write across resource providers (${amount(catalog, role.operations.length, 'operation')})`,
    privilege.assignsRoles && 'give anyone any role there',
  ];
  const where = scopeInWords(assignment.scope, quote);
  return `${who} ${gets} ${what} on ${where}, and so can ${powers.filter(Boolean).join(' and ')}`;
}

function detailsOf(
  { freeAssigner }: Access,
  { assignment }: Holding,
  { assignsRoles }: Privilege,
): string[] {
  const details: string[] = [];
  if (assignsRoles && assignment.condition) {
    const { reason } = holdOn(assignment.condition, ASSIGN_ROLE, freeAssigner);
    details.push(`under a condition that ${reason}`);
  }
  if (assignment.span.source !== assignment.role.span.source) {
    details.push(`assigned at ${fileAndLine(assignment.span)}`);
  }
  return details;
}

function helpOf({ assignsRoles, writesWidely }: Privilege): string {
  if (!assignsRoles) return TO_DEPLOY;
  return writesWidely
    ? `to manage resources, use Contributor on a resource group; ${TO_DELEGATE}`
    : TO_DELEGATE;
}
