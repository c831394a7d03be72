// What `az role assignment list`, `Get-AzRoleAssignment` and the REST API print.
import type { Resource } from '../resources/resource.js';
import type { Reading } from '../roles/role.js';
import type { Source } from '../source/source.js';
import { field, foldKey, type ObjectValue, type Parsed, type Value } from '../values/value.js';

const ROLE_KEYS = ['roledefinitionname', 'roledefinitionid'];
const PRINCIPAL_KEYS = ['principalid', 'principalname', 'objectid', 'signinname'];

/** Spaces, comments, YAML's `---`, and the fence of text that was pasted from Markdown. */
const PREAMBLE = /\s+|(?:#|\/\/|```).*|\/\*[\s\S]*?\*\/|---/y;
/** A list, the REST API's page of one, or the lone item that the tools print without a list. */
const OPENING = /\[|-\s|\{\s*"(value|nextLink|RoleAssignment(Name|Id)|canDelegate|condition)"/y;

function opensAsListing(text: string): boolean {
  OPENING.lastIndex = PREAMBLE.lastIndex = 0;
  while (PREAMBLE.test(text)) OPENING.lastIndex = PREAMBLE.lastIndex;
  return OPENING.test(text);
}

/** A list at the top of a file, of items that name a role, a principal and a scope. */
export function seemsToListAssignments(text: string): boolean {
  return (
    opensAsListing(text) &&
    /\broleDefinition(Name|Id)"?\s*:/i.test(text) &&
    /\b(principal(Id|Name)|objectId|signInName)"?\s*:/i.test(text) &&
    /\bscope"?\s*:/i.test(text)
  );
}

/** Adds the assignments that some JSON or YAML files list to the roles that were read in them. */
export function withListedAssignments(
  reading: Reading,
  sources: Source[],
  parse: (source: Source) => Parsed,
): Reading {
  const resources: Resource[] = [];
  const unreadable = [...reading.unreadable];
  const reported = new Set(unreadable.map(({ span }) => span.source));
  for (const source of sources.filter(({ text }) => seemsToListAssignments(text))) {
    const { values, error } = parse(source);
    if (!error) for (const item of values.flatMap(itemsOf)) resources.push(resourceOf(item));
    else if (!reported.has(source)) unreadable.push({ ...error, onlyAssigns: true });
  }
  return { ...reading, resources, unreadable };
}

/** One whole item shows that it is a listing. The others then count even with a part missing. */
function itemsOf(document: Value): ObjectValue[] {
  const list = (document.kind === 'object' && field(document, 'value')) || document;
  const has = (item: ObjectValue, keys: string[]): boolean => keys.some((key) => field(item, key));
  const items = (list.kind === 'list' ? list.items : [list]).flatMap((item) => {
    const inner = item.kind === 'object' ? (field(item, 'properties') ?? item) : item;
    return inner.kind === 'object' && has(inner, ROLE_KEYS) ? [inner] : [];
  });
  return items.some((item) => has(item, PRINCIPAL_KEYS) && has(item, ['scope'])) ? items : [];
}

function resourceOf(item: ObjectValue): Resource {
  return {
    tool: 'data',
    kind: 'existing',
    type: 'Microsoft.Authorization/roleAssignments',
    label: 'assignment',
    address: '',
    span: item.span,
    argument: (name) => field(item, foldKey(name)),
    argumentNames: () => item.entries.map(({ key }) => key),
  };
}
