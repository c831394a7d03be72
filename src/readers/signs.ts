// What a role looks like in text of any language. Every reader asks here.
//
// A `may` test only saves work: it says yes to all that a reader could find, and
// test/formats/signs.test.ts holds that results are the same without it. A `seems` test is a
// judgement, made on text that cannot be parsed.

const anyOf = (...parts: RegExp[]): RegExp =>
  new RegExp(parts.map(({ source }) => source).join('|'), 'i');

const DEFINITION = anyOf(
  /roleDefinitions@/,
  /type["']?\s*:\s*["']?Microsoft\.Authorization\\?\/roleDefinitions/,
  /azure_?rm_role_?definition/,
  /kind["']?\s*:\s*["']?(?:RoleDefinition|AzureProviderSpec)/,
  /role[\s\\`"']+definition\b/,
  /(?:-Az|-AzureRm|PS)RoleDefinition/,
);
const ASSIGNMENT = /role[-_\s\\`"']*(?:assignment|eligibility)|create-for-rbac/i;

const ASSIGNING_COMMAND = anyOf(
  /role[\s\\`"',]+assignment\b|create-for-rbac|identity[\s\\`]+assign|assign-identity/,
  /New-Az\w*(?:RoleAssignment|RoleEligibility|ADServicePrincipal)/,
);
const CONSTRUCTION = anyOf(
  /role[\s.]{0,3}definition(?:args|config|data|properties)?\s*[({]/,
  /role_?definitions?\w{0,20}[\s().]{1,40}(?:begin_?)?create/,
  /role definition (?:create|update)|assignable_?scopes/,
);

/** What schemas, alerts and workflows have under the same keys: an object, or a level of access. */
const NO_LIST =
  /\s*(?:\{(?!\s*["']?value|[{%])|\[\s*\{(?![{%])|createObject|(?:description|items|type):|(?:read|write|none)\s)/;
const keyFor = (name: string): RegExp =>
  new RegExp(
    `${name}[\\s"'\`\\\\\\]\u201d]{0,80}(?:(?:[:=]|\\+=)(?!${NO_LIST.source})|/[*/])`,
    'i',
  );
const LIST_KEY = anyOf(
  // Not `transactions`, nor a heading.
  keyFor('actions(?<!transactions|# actions)'),
  // An argument of ARM's `createObject`, and a member in a script.
  /actions(?<!transactions)(?:'|\\u0027)\s*,/,
  /\.(?:not_?)?(?:data_?)?actions\b/,
);
const SCOPES_KEY = keyFor('assignable[-_]?scopes');
const PERMISSIONS_KEY = keyFor('permissions');
const PART_OF_PATTERN = /\*|microsoft\.|\/(?:read|write|delete|action)|\\[ux]/i;
const QUOTED_PATTERN =
  /(?:["']|\\u0027)\s*(?:\*\/[\w/]+|\w+\.\w*\*|\w+\.[\w.]+\\?\/[\w./\\-]{0,200}(?:\*|\b(?:read|write|delete|action)\s*["'\\]))/i;
/** An escaped letter could spell any key. */
const ESCAPED_KEY = /\\(?:x|u00|U000000)[4-7][\da-fA-F][^"\n]{0,200}"\s*:/;

/** Whether a resource, a manifest or a command here may define a role. */
export function mayDefineRole(text: string): boolean {
  return DEFINITION.test(text) || hasEscapedKey(text);
}

/** Whether a resource, a module's input or a command here may assign a role. */
export function mayAssignRole(text: string): boolean {
  return ASSIGNMENT.test(text) || hasEscapedKey(text);
}

/** Whether a script here may assign a role, and not merely speak of assignments. */
export function mayRunAssignment(text: string): boolean {
  return ASSIGNING_COMMAND.test(text);
}

/** Whether a key here may be one of a role's four lists. Its value may come from anywhere. */
export function mayNameList(text: string): boolean {
  return LIST_KEY.test(text);
}

/** Whether a quoted string here may be a pattern, under any key. A bare `*` does not count. */
export function mayQuotePattern(text: string): boolean {
  return QUOTED_PATTERN.test(text);
}

/** Whether `findRoles` may find a role in data that is written out here in full. */
export function mayHoldRoleData(text: string): boolean {
  if (SCOPES_KEY.test(text) || hasEscapedKey(text)) return true;
  const listed = mayNameList(text);
  if (listed && PART_OF_PATTERN.test(text)) return true;
  return (listed || PERMISSIONS_KEY.test(text)) && DEFINITION.test(text);
}

/** Whether a role's lists, a pattern or its scopes may be written here, with or without a definition. */
export function mayWriteRoleData(text: string): boolean {
  return mayNameList(text) || mayQuotePattern(text) || SCOPES_KEY.test(text) || hasEscapedKey(text);
}

/** For a language that computes: whether any part of a role definition may be written here. */
export function mayHoldPartOfRole(text: string): boolean {
  return mayDefineRole(text) || mayWriteRoleData(text);
}

/** For a language that computes: whether any part of a definition or an assignment may be here. */
export function mayBearOnAccess(text: string): boolean {
  return mayAssignRole(text) || mayHoldPartOfRole(text);
}

/** Whether a program may define a role through an SDK, Pulumi or CDKTF. */
export function mayBuildRole(text: string): boolean {
  return CONSTRUCTION.test(text);
}

function hasEscapedKey(text: string): boolean {
  return text.includes('\\') && ESCAPED_KEY.test(text);
}

const DECLARATION = anyOf(
  /(?:\bresource|\*\/)\s*"?azurerm_role_definition\b|"azurerm_role_definition"\s*:/,
  /'Microsoft\.Authorization\/roleDefinitions@[^'\n]*'(?!\s*existing)/,
  /"type"\s*:\s*"Microsoft\.Authorization\\?\/roleDefinitions["@]/,
);
const EXACT_LIST_KEY = /(?:^|[\s"'\u201c{,])(?:not)?[-_]?(?:data)?[-_]?actions["'\u201d]?\s*:/i;
const ROLE_KEY = /assignable_?scopes["'\u201d]?\s*:|["']IsCustom["']|azure_rm_roledefinition/i;
const GRANT = /actions["'\u201d]?\s*:[\s[-]*["'\u201c]?(?:Microsoft\.\w*[/*]|\*\/\w)/i;
const ANY_GRANT =
  /Microsoft\.\w*[/*]|\*\/(?:read|write|delete|action)|actions["']?\s*:[\s[-]*["']?\*/i;

/** Whether Terraform, Bicep or a template declares a role definition here. */
export function seemsToDeclareRole(text: string): boolean {
  return DECLARATION.test(text);
}

/** Whether data that cannot be parsed was meant to define a role. */
export function seemsToBeRoleData(text: string): boolean {
  return GRANT.test(text) || (EXACT_LIST_KEY.test(text) && ROLE_KEY.test(text));
}

/** A file that passes a limit is not merely mistyped, so less of a sign will do. */
export function seemsToHideRole(text: string): boolean {
  if (seemsToDeclareRole(text) || seemsToBeRoleData(text)) return true;
  return EXACT_LIST_KEY.test(text) && ANY_GRANT.test(text);
}
