import type { BuiltInBlock, BuiltInListing, BuiltInRole } from '../built-in/built-in-roles.js';
import { CORE_ROLES } from '../built-in/core-roles.js';
import { guidAtEnd } from '../built-in/guid.js';
import { type Fields, isObject } from '../records/fields.js';
import { UserError } from '../wording/user-error.js';
import { valuesIn } from './listing-json.js';

/** Azure has over 900. An export with far fewer was filtered, and is not taken as complete. */
const FEWEST_ROLES = 300;

/**
 * The built-in roles in an export from the CLI, the REST API or PowerShell. A tenant's custom
 * roles are left out, and a core role that the export lacks is added.
 */
export function parseBuiltInListing(text: string, file: string): BuiltInListing {
  if (!/^\s*[[{]/.test(text)) throw notAListing(file, 'it is not JSON');
  const pages = valuesIn(text, file).flat();
  const items = pages.flatMap((page) => (isObject(page) && page.value) || [page]);
  const byId = new Map<string, BuiltInRole>();
  for (const [index, item] of items.entries()) {
    const fields = fieldsOf(item);
    if (isCustom(fields)) continue;
    const role = roleOf(fields, (cause) => notAListing(file, `entry ${index + 1} ${cause}`));
    byId.set(role.id, role);
  }
  if (byId.size === 0) throw notAListing(file, 'it holds no built-in role');
  const lacking = CORE_ROLES.all().filter(({ id }) => !byId.has(id));
  const continues = Boolean(fieldsOf(pages.at(-1)).nextlink);
  return {
    roles: [...byId.values(), ...lacking],
    complete: byId.size >= FEWEST_ROLES && lacking.length === 0 && !continues,
  };
}

function notAListing(file: string, cause: string): UserError {
  return new UserError(`${file}: not what \`az role definition list\` prints: ${cause}`);
}

/** With keys in lower case, and those under REST's `properties` among them. */
function fieldsOf(value: unknown): Fields {
  if (!isObject(value)) return {};
  const entries = Object.entries({ ...value, ...(isObject(value.properties) && value.properties) });
  return Object.fromEntries(entries.map(([key, field]) => [key.toLowerCase(), field]));
}

function isCustom({ roletype, type, iscustom }: Fields): boolean {
  return iscustom === true || roletype === 'CustomRole' || type === 'CustomRole';
}

type Refuse = (cause: string) => Error;

function roleOf(fields: Fields, refuse: Refuse): BuiltInRole {
  // The CLI and REST keep the GUID in `name`. PowerShell has the role's name there.
  const name = fields.rolename ?? fields.name;
  const id = guidAtEnd(String(fields.id ?? fields.name));
  if (typeof name !== 'string' || !id) throw refuse('is not a role with a name and a GUID');
  const blocks = fields.permissions ?? ('actions' in fields ? [fields] : undefined);
  if (!Array.isArray(blocks) || !blocks.every(isObject)) throw refuse('has no list of permissions');
  return {
    id,
    name: name.trim(),
    blocks: blocks.map((block) => blockOf(fieldsOf(block), refuse)),
  };
}

function blockOf(fields: Fields, refuse: Refuse): BuiltInBlock {
  const list = (key: string): string[] => {
    const items = fields[key.toLowerCase()] ?? [];
    if (Array.isArray(items) && items.every((item) => typeof item === 'string')) return items;
    throw refuse(`has "${key}" that is not a list of strings`);
  };
  const { condition } = fields;
  return {
    actions: list('actions'),
    notActions: list('notActions'),
    dataActions: list('dataActions'),
    notDataActions: list('notDataActions'),
    ...(typeof condition === 'string' && condition.trim() !== '' && { condition }),
  };
}
