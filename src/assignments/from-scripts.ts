import type { Level, Resource } from '../resources/resource.js';
import type { Value } from '../values/value.js';
import type { Assignment, Description, Scope } from './assignment.js';
import { buildAssignments } from './build.js';
import { describe, UNSTATED, withHoles } from './describe.js';
import { levelOf, scopeOf, sharedLevel } from './scope.js';
import { firstArgument } from './stated.js';

/** Each option by its names in the Azure CLI and in Az PowerShell. */
const ROLE = ['role', 'roledefinitionname', 'roledefinitionid'];
const ASSIGNEE = [
  'assignee',
  'assignee-object-id',
  'objectid',
  'principalid',
  'id',
  'signinname',
  'email',
  'userprincipalname',
  'applicationid',
  'spn',
  'serviceprincipalname',
];
const NAME = ['name', 'n', 'displayname', 'display-name'];
const GROUP = ['resource-group', 'g', 'resourcegroupname'];

const ASSIGNS = /^az role assignment create$|^new-az(urerm)?roleassignment$/i;
const CREATES_PRINCIPAL = /^az ad sp create-for-rbac$|^new-az(urerm)?adserviceprincipal$/i;
const REQUESTS = /^new-azrole(assignment|eligibility)schedulerequest$/i;
const DEFINITION = /^az role definition |^(get|new|set)-az(urerm)?roledefinition$/i;

/** The level of the id that a command returns. The first that fits decides. */
const RESULTS: [RegExp, Level | null][] = [
  [/management-?group(?!subscription)/i, 'management-group'],
  [/^az group |-az(urerm)?resourcegroup$/i, 'resource-group'],
  [
    /^az (account|ad|role|rest|graph|deployment|stack|policy)\b|-az(urerm)?(ad|role|context|subscription|tenant|rest|graph|policy|\w*deployment)/i,
    null,
  ],
  [/^az .* (show|create|list|update)$|^(get|new|set)-/i, 'resource'],
];

/** The assignments that one call of the Azure CLI or of a cmdlet makes. */
export function assignmentsInScript(command: Resource): Assignment[] {
  const principal = principalOf(command);
  const role = firstArgument(command, ROLE);
  // Without a role, a command that creates something assigns nothing.
  if (!principal || (!role && !ASSIGNS.test(command.type))) return [];
  const scopes = firstArgument(command, ['scope', 'scopes']);
  return (scopes?.kind === 'list' ? scopes.items : [scopes]).flatMap((scope) =>
    buildAssignments(command, {
      role: role && namedRole(role),
      principal,
      scope: scope ? statedScope(scope) : impliedScope(command),
      condition: firstArgument(command, ['condition']),
      eligible: /eligibility/i.test(command.type) || undefined,
    }),
  );
}

/** Undefined if the command assigns no role. */
function principalOf(command: Resource): Description | undefined {
  const { type } = command;
  const request = describe(command.argument('requesttype')).text;
  if (
    ASSIGNS.test(type) ||
    (REQUESTS.test(type) && /^admin(assign|extend|renew|update)$/i.test(request))
  ) {
    return describe(firstArgument(command, ASSIGNEE));
  }
  const name = firstArgument(command, NAME);
  if (CREATES_PRINCIPAL.test(type))
    return name ? describe(name) : { text: 'a new service principal' };
  const identifies =
    type.endsWith(' identity assign') || command.argumentNames().includes('assign-identity');
  if (!identifies || !command.argument('scope')) return undefined;
  const owner = describe(name);
  return { ...owner, text: `the identity of ${owner.text}` };
}

/** A definition that the script looks up or creates stands for the role of that name. */
function namedRole(role: Value): Value {
  if (role.kind === 'choice') return { ...role, options: role.options.map(namedRole) };
  if (role.kind === 'list')
    return { kind: 'choice', options: role.items.map(namedRole), span: role.span };
  const last = role.kind === 'unknown' ? (role.pieces?.at(-1) ?? role) : undefined;
  const source = last?.kind === 'unknown' ? last.refersTo?.resource : undefined;
  const isWhole = last === role || /roleDefinitions\/\$\{[^/]*$/i.test(withHoles(role));
  return (
    (source &&
      isWhole &&
      DEFINITION.test(source.type) &&
      firstArgument(source, ['name', 'n', 'id'])) ||
    role
  );
}

function statedScope(value: Value): Scope {
  return { ...scopeOf(value), level: sharedLevel(value, (it) => levelOf(it) ?? levelOfResult(it)) };
}

function levelOfResult(value: Value): Level | null {
  const first = value.kind === 'unknown' ? (value.pieces?.[0] ?? value) : undefined;
  const source = first?.kind === 'unknown' ? first.refersTo?.resource : undefined;
  // Deeper in a result, an id is that of something else.
  const isId = /^(\[.*\]\.)?(resource)?id$/i.test(describe(source?.argument('query')).text);
  const level = source && isId ? RESULTS.find(([shape]) => shape.test(source.type))?.[1] : null;
  // Whatever is added to a resource's id names a part of that resource.
  return (first === value || level === 'resource') && level ? level : null;
}

/** Without a scope, both tools take a resource or a group by name, or else the subscription. */
function impliedScope(command: Resource): Scope {
  const [resource, group] = [command.argument('resourcename'), firstArgument(command, GROUP)];
  if (resource) return { ...describe(resource), level: 'resource' };
  if (group) return { ...describe(group), level: 'resource-group' };
  // The option with no name holds whatever could not be followed.
  const hidden = ['', 'scope', 'scopes'].some((name) => command.argumentNames().includes(name));
  return hidden
    ? { ...UNSTATED, level: null }
    : { text: 'the subscription', level: 'subscription' };
}
