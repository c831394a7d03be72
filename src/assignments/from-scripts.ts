import type { Level, Resource } from '../resources/resource.js';
import type { Referent, Value } from '../values/value.js';
import type { Assignment, Description, Scope } from './assignment.js';
import { buildAssignments } from './build.js';
import { describe, statedOptions, UNSTATED, withHoles } from './describe.js';
import { levelOf, scopeOf } from './scope.js';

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

/** What the id is of that a command gives. The first that fits decides. */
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
  const role = firstOf(command, ROLE);
  // Without a role, a command that creates something assigns nothing.
  if (!principal || (!role && !ASSIGNS.test(command.type))) return [];
  const scopes = firstOf(command, ['scope', 'scopes']);
  return (scopes?.kind === 'list' ? scopes.items : [scopes]).flatMap((scope) =>
    buildAssignments(command, {
      role: role && namedRole(role),
      principal,
      scope: scope ? statedScope(scope) : impliedScope(command),
      condition: firstOf(command, ['condition']),
      eligible: /eligibility/i.test(command.type) || undefined,
    }),
  );
}

function firstOf(command: Referent, names: string[]): Value | undefined {
  return names.map((name) => command.argument(name)).find((it) => statedOptions(it).length > 0);
}

/** Undefined if the command assigns no role. */
function principalOf(command: Resource): Description | undefined {
  const { type } = command;
  const request = describe(command.argument('requesttype')).text;
  if (
    ASSIGNS.test(type) ||
    (REQUESTS.test(type) && /^admin(assign|extend|renew|update)$/i.test(request))
  ) {
    return describe(firstOf(command, ASSIGNEE));
  }
  const name = firstOf(command, NAME);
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
    (source && isWhole && DEFINITION.test(source.type) && firstOf(source, ['name', 'n', 'id'])) ||
    role
  );
}

function statedScope(value: Value): Scope {
  const levels = new Set(statedOptions(value).map((it) => levelOf(it) ?? levelOfResult(it)));
  return { ...scopeOf(value), level: levels.size === 1 ? [...levels][0] : null };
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
  const [resource, group] = [command.argument('resourcename'), firstOf(command, GROUP)];
  if (resource) return { ...describe(resource), level: 'resource' };
  if (group) return { ...describe(group), level: 'resource-group' };
  // The option with no name holds whatever could not be followed.
  const hidden = ['', 'scope', 'scopes'].some((name) => command.argumentNames().includes(name));
  return hidden
    ? { ...UNSTATED, level: null }
    : { text: 'the subscription', level: 'subscription' };
}
