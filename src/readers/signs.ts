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

/** Each sign of a declaration, a command or a key has one of these words in it, and few files do. */
const WORD = /role|actions(?!\/\w)|assign|permissions|rbac|providerspec|serviceprincipal/i;
const last = { text: '', hasWord: false };

/** A file is asked for several signs in a row, and most are spared them all by one scan. */
function shows(sign: RegExp, text: string): boolean {
  if (text !== last.text) Object.assign(last, { text, hasWord: WORD.test(text) });
  return last.hasWord && sign.test(text);
}

/** Whether a resource, a manifest or a command here may define a role. */
export function mayDefineRole(text: string): boolean {
  return shows(DEFINITION, text) || hasEscapedKey(text);
}

/** Whether a resource, a module's input or a command here may assign a role. */
export function mayAssignRole(text: string): boolean {
  return shows(ASSIGNMENT, text) || hasEscapedKey(text);
}

/** Whether a script here may assign a role, and not merely speak of assignments. */
export function mayRunAssignment(text: string): boolean {
  return shows(ASSIGNING_COMMAND, text);
}

/** Whether a key here may be one of a role's four lists. Its value may come from anywhere. */
export function mayNameList(text: string): boolean {
  return shows(LIST_KEY, text);
}

/** Whether a quoted string here may be a pattern, under any key. A bare `*` does not count. */
export function mayQuotePattern(text: string): boolean {
  return (text.includes('*') || text.includes('/')) && QUOTED_PATTERN.test(text);
}

/** Whether `findRoles` may find a role in data that is written out here in full. */
export function mayHoldRoleData(text: string): boolean {
  if (shows(SCOPES_KEY, text) || hasEscapedKey(text)) return true;
  const namesList = mayNameList(text);
  if (namesList && PART_OF_PATTERN.test(text)) return true;
  return (namesList || shows(PERMISSIONS_KEY, text)) && shows(DEFINITION, text);
}

/** Whether a role's lists, a pattern or its scopes may be written here, with or without a definition. */
export function mayWriteRoleData(text: string): boolean {
  return (
    mayNameList(text) || mayQuotePattern(text) || shows(SCOPES_KEY, text) || hasEscapedKey(text)
  );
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
  // Code spells these words in one way, and a plain search is far quicker than a pattern.
  return (text.includes('efinition') || text.includes('ssignable')) && CONSTRUCTION.test(text);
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
  return shows(DECLARATION, text);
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
