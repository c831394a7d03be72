import type { ExpandedRole } from '../analysis/effective.js';
import { expandRoles } from '../analysis/expand-roles.js';
import { groupedBy } from '../collections/grouped.js';
import { lacking } from '../needs/against-role.js';
import type { Deployment } from '../needs/need.js';
import { roleOfBuiltIn } from '../roles/of-built-in.js';
import { firstLineOf, spanKey } from '../source/source.js';
import { nearest } from '../wording/nearest.js';
import { inProse } from '../wording/words.js';
import type { Problem } from './finding.js';
import type { Rule, Run } from './rule.js';

export const missingOperation: Rule = {
  id: 'missing-operation',
  severity: 'warning',
  summary: 'A resource needs an operation that the role which deploys it does not grant.',
  explanation: `The config's \`deploys\` ties a role to the paths that it deploys. Each resource \
there that the role cannot create, read or link is then marked before a deployment fails on it, \
and a resource whose [needs](needs.md) are not known gets a notice.`,
  standsAlone: true,
  *check(run): Iterable<Problem> {
    for (const deployment of run.deployments) {
      const roles = rolesNamed(deployment.role, run);
      const { span, needs } = deployment;
      if (roles.length === 0) {
        // The role may be in a file that this run was not asked to check.
        if (!run.partial) yield noSuchRole(deployment, run);
      } else if (needs.declarations + needs.uncovered.length === 0) {
        yield {
          span,
          message: 'no Azure resource is declared in these paths',
          help: 'mend `paths`',
        };
      } else {
        for (const role of roles) yield* shortfallsOf(deployment, role);
        yield* gapsOf(deployment);
      }
    }
  },
};

function rolesNamed(name: string, { roles, catalog, access }: Run): ExpandedRole[] {
  const own = roles.filter(({ role }) => role.name.toLowerCase() === name.toLowerCase());
  const builtIn = own.length > 0 ? undefined : access.builtInRoles.find(name);
  return builtIn ? expandRoles(catalog, [roleOfBuiltIn(builtIn)]) : own;
}

function noSuchRole({ role, span }: Deployment, { roles }: Run): Problem {
  const meant = nearest(
    role,
    roles.map((each) => each.role.name),
  );
  return {
    span,
    message: `no role named "${role}" is defined in the checked files or known to be built in`,
    help: meant ? `did you mean "${meant}"?` : 'name the role that deploys these paths',
  };
}

function shortfallsOf({ needs }: Deployment, { role, blockPlanes }: ExpandedRole): Problem[] {
  const causes = lacking(blockPlanes, needs.operations).flatMap(({ name, because }) =>
    because.map((cause) => ({ name, ...cause })),
  );
  const grants = role.unresolved.length > 0 ? 'is not known to grant' : 'does not grant';
  const { path } = role.span.source;
  return [...groupedBy(causes, ({ span }) => spanKey(span)).values()].map((own) => {
    const names = own.map(({ name }) => name);
    return {
      span: firstLineOf(own[0].span),
      message: `\`${own[0].resource}\` needs ${inProse(names)}, which the role "${role.name}" ${grants}`,
      details: names.length > 3 ? names.slice(3).map((name) => `also ${name}`) : [],
      help: path
        ? `add ${names.length > 1 ? 'them' : 'it'} to the role in ${path}`
        : 'deploy with a role that does; `overreach needs` finds one',
    };
  });
}

function gapsOf({ role, needs }: Deployment): Problem[] {
  return needs.uncovered.map(({ span, resource, reason }) => ({
    span: firstLineOf(span),
    severity: 'notice',
    message: `whether the role "${role}" can deploy \`${resource}\` is not known: ${reason}`,
  }));
}
