// What `az role assignment list`, `Get-AzRoleAssignment` and the REST API print.
import type { Resource } from '../resources/resource.js';
import type { Reading } from '../roles/role.js';
import type { Source } from '../source/source.js';
import { field, foldKey, type ObjectValue, type Parsed, type Value } from '../values/value.js';

const ROLE_KEYS = ['roledefinitionname', 'roledefinitionid'];
const PRINCIPAL_KEYS = ['principalid', 'principalname', 'objectid', 'signinname'];

/** A list at the top of a file, of items that name a role, a principal and a scope. */
export function seemsToListAssignments(text: string): boolean {
  return (
    /^\s*(#.*[\r\n]\s*)*(---\s+)?(\[|- |\{\s*"value")/.test(text.slice(0, 2000)) &&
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

function itemsOf(document: Value): ObjectValue[] {
  const list = document.kind === 'object' ? field(document, 'value') : document;
  if (list?.kind !== 'list') return [];
  return list.items.flatMap((item) => {
    const inner = item.kind === 'object' ? (field(item, 'properties') ?? item) : item;
    if (inner.kind !== 'object') return [];
    const hasOneOf = (keys: string[]): boolean => keys.some((key) => field(inner, key));
    return [ROLE_KEYS, PRINCIPAL_KEYS, ['scope']].every(hasOneOf) ? [inner] : [];
  });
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
