import type { ErrorObject, ValidateFunction } from 'ajv';
import { validateCustomRole, validateRole } from '../generated/role-validators.js';
import { canonical } from '../roles/canonical.js';
import { type Clash, clashesAmong } from '../roles/namesakes.js';
import type { Definition, Role } from '../roles/role.js';
import { scopeFaults } from '../roles/scopes.js';
import { strayKeys } from '../roles/stray-keys.js';
import { locate, spanKey } from '../source/source.js';
import { hasPlaceholder } from '../values/placeholders.js';
import type { Origins } from '../values/plain.js';
import type { Value } from '../values/value.js';
import { isBlank } from '../values/value.js';
import type { Problem } from './finding.js';
import type { Rule } from './rule.js';

export const invalidRole: Rule = {
  id: 'invalid-role',
  severity: 'error',
  summary: "A role fails its schema, or one of Azure's limits.",
  explanation: `Roles are checked against \`rules/role.schema.json\`, and custom ones against \
\`rules/custom-role.schema.json\` too. A misspelt key such as \`NotAction\` is named, since what it \
holds is ignored. It is a warning where Azure's refusal is not certain, or a script may fill the \
value in. So is a malformed scope, and a name that two roles share, if they are in one deployment \
or are different role files in one folder. A null or empty value that an input or a branch gives is \
not judged, since it is seldom deployed.`,
  example: {
    bad: { Actions: ['Microsoft.Compute/disks/*'], NotAction: ['Microsoft.Compute/disks/delete'] },
    good: {
      Actions: ['Microsoft.Compute/disks/*'],
      NotActions: ['Microsoft.Compute/disks/delete'],
    },
  },
  standsAlone: true,
  *check({ roles }): Iterable<Problem> {
    for (const { role } of roles) {
      if (!role.definition) continue;
      yield* keyProblems(role, role.definition);
      yield* schemaProblems(role, role.definition);
      if (role.builtIn || role.origin === 'fragment') continue;
      for (const { value, fault } of scopeFaults(role.definition)) {
        yield { span: value.span, role, severity: 'warning', message: fault };
      }
    }
    yield* clashesAmong(roles.map(({ role }) => role)).map(clashProblem);
  },
};

function clashProblem({ role, other, span }: Clash): Problem {
  const { file, line } = locate(other.span);
  const place = other.span.source === role.span.source ? `line ${line}` : file;
  const who =
    spanKey(other.span) === spanKey(role.span)
      ? 'this definition creates several roles with one name'
      : `the role at ${place} has this name too`;
  return {
    span,
    role,
    severity: 'warning',
    message: `${who}, and Azure allows a name only once in a tenant`,
    help: 'give each role its own name, or define one role with all the assignable scopes',
  };
}

function keyProblems(role: Role, definition: Definition): Problem[] {
  return strayKeys(definition).map(({ key, span, meant }) => ({
    span,
    role,
    severity: meant && role.origin !== 'fragment' ? 'error' : 'warning',
    message: meant
      ? `"${key}" is not a key of a role, so what it holds has no effect; did you mean "${meant}"?`
      : `"${key}" is given twice, and tools differ on which one counts; both were checked`,
  }));
}

function* schemaProblems(role: Role, definition: Definition): Iterable<Problem> {
  const data = canonical(definition);
  // The limits bind what goes to Azure. A fragment's consumer may reshape it first.
  const limited = !role.builtIn && role.origin !== 'fragment';
  const errors = [
    ...errorsOf(validateRole, data),
    ...(limited ? errorsOf(validateCustomRole, data) : []),
  ];
  if (errors.length === 0) return;
  const origins: Origins = new Map();
  canonical(definition, origins);
  for (const { instancePath, keyword, parentSchema: schema } of errors) {
    const { value, chosen } = origins.get(instancePath) ?? {};
    if (!value || !schema?.description || isFilledInLater(value)) continue;
    // Authors write null or "" for "not given", and keep it from Azure by a count, a fallback or a
    // validation.
    if (isBlank(value) && (chosen || value.fromInput || isComputed(value, role))) continue;
    // Only a fragment's lists are judged, since its consumer may reshape the rest.
    if (role.origin === 'fragment' && !instancePath.startsWith('/permissions')) continue;
    if (schema['x-whole'] && role.origin !== 'document') continue;
    // Tools take one block for a list of one, and only one of several conditional blocks may exist.
    const blocks = instancePath === '/permissions';
    if (blocks && keyword === 'type' && role.origin !== 'document') continue;
    if (blocks && keyword === 'maxItems' && role.blocks.filter((b) => !b.conditional).length < 2)
      continue;
    const whole = value.kind === 'object';
    const uncertain = schema['x-uncertain'] || (blocks && whole);
    yield {
      span: whole ? { ...value.span, end: value.span.start + 1 } : value.span,
      role,
      severity: uncertain || role.origin === 'fragment' ? 'warning' : 'error',
      message: schema.description,
    };
  }
}

function errorsOf(validate: (data: unknown) => boolean, data: unknown): ErrorObject[] {
  return validate(data) ? [] : ((validate as ValidateFunction).errors ?? []);
}

/** Whether it reaches a resource from elsewhere, such as a variable or a local value. */
function isComputed({ span }: Value, role: Role): boolean {
  const { source, start, end } = role.span;
  const inPlace = span.source === source && span.start >= start && span.end <= end;
  return role.instances !== undefined && !inPlace;
}

function isFilledInLater(value: Value): boolean {
  return value.kind === 'unknown' || (value.kind === 'string' && hasPlaceholder(value.value));
}
