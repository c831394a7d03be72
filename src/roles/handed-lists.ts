import { maybe, record } from '../evaluator/values.js';
import { type Span, spanKey } from '../source/source.js';
import { LIMITS } from '../values/limits.js';
import {
  type Entry,
  foldKey,
  type ObjectValue,
  optionsOf,
  type StringValue,
  type Value,
} from '../values/value.js';
import { buildRole, nameOf } from './build.js';
import { isDelegation, isForeign, isForeignKey, isLocalRole } from './look-alikes.js';
import { type ListName, patternsOf, type Role } from './role.js';

/** Stricter than the test inside a role: no key vouches for it here, so a resource type must not pass. */
const PERMISSION =
  /^(?:microsoft\.[\w.]*(?:\/[\w./-]*)?\*[\w./*-]*|(?:\*|[a-z]\w*\.[\w.*]+)\/(?:\S*\/)?(?:read|write|delete|action))$/i;
const ABOUT_PERMISSIONS = /action|permission|operation|grant/i;
const EXCLUDING = /^not(?!if|e)|not(data)?action|exclu|except|den(y|ied)|disallow|forbid|without/;
const ORDINARY_EXCLUSIONS = /^not(data)?actions$/;
/** Alerts, policies and deny settings name operations and types, and grant nothing. */
const OTHER_USE = /alert|polic|event|filter|delegation|deny_?-?settings|resource_?-?types|stack/i;
const ROLE_USE = /role|rbac/i;

/** A module that we cannot see. */
export interface Receiver {
  label: string;
  /** Its source, as written. */
  address: string;
  span: Span;
}

/**
 * The roles that lists of Azure permissions among a module's inputs may become, whatever their keys
 * are called. The lists of one object make one role. What is in `found` is not found again.
 */
export function rolesInHandedLists(inputs: Value, receiver: Receiver, found: Role[]): Role[] {
  const known = new Set(found.flatMap(patternsOf).map(({ span }) => spanKey(span)));
  const roles: Role[] = [];
  const search = (value: Value, path: string, depth: number): void => {
    for (const holder of objectsIn(value)) {
      if (depth > LIMITS.nesting || isForeign(holder)) continue;
      const entries = holder.entries.filter(({ key }) => !isForeignKey(foldKey(key)));
      const lists = entries.filter((entry) => isPermissionList(entry, path, known));
      const span = depth === 0 ? receiver.span : holder.span;
      const role = roleOf(lists, holder, { ...receiver, span });
      if (role && !isDelegation(role, path) && !isLocalRole(role, holder)) roles.push(role);
      for (const entry of entries)
        search(entry.value, `${path.slice(-200)} ${entry.key}`, depth + 1);
    }
  };
  search(inputs, receiver.address, 0);
  return roles;
}

function objectsIn(value: Value): ObjectValue[] {
  return optionsOf(value).flatMap((option) => {
    if (option.kind === 'list') return option.items.flatMap(objectsIn);
    return option.kind === 'object' ? [option] : [];
  });
}

function stringsIn(value: Value): StringValue[] {
  return optionsOf(value)
    .flatMap((option) => (option.kind === 'list' ? option.items.flatMap(optionsOf) : []))
    .filter((item) => item.kind === 'string');
}

function isPermissionList({ key, value }: Entry, path: string, known: Set<string>): boolean {
  const place = `${path} ${key}`;
  if (OTHER_USE.test(place) && !ROLE_USE.test(place)) return false;
  const strings = stringsIn(value);
  if (!EXCLUDING.test(foldKey(key)) && strings.every(({ span }) => known.has(spanKey(span)))) {
    return false;
  }
  // A bare `*` is also any origin, address or port.
  const mayBeAll = ABOUT_PERMISSIONS.test(key) && ROLE_USE.test(place);
  return strings.some(
    ({ value: text }) => PERMISSION.test(text.trim()) || (mayBeAll && text === '*'),
  );
}

function roleOf(lists: Entry[], holder: ObjectValue, { label, span }: Receiver): Role | undefined {
  const items: Partial<Record<ListName, Value[]>> = {};
  for (const { key, value } of lists) {
    const folded = foldKey(key);
    const list = listNamedBy(folded);
    // What a module does with exclusions under a name of its own is a guess, so they remove nothing.
    const unsure = list.startsWith('not') && !ORDINARY_EXCLUSIONS.test(folded);
    items[list] = [...(items[list] ?? []), unsure ? maybe(value) : value];
  }
  if (!items.actions && !items.dataActions) return undefined;
  const fields = Object.entries(items).map(([list, all]) => [
    list,
    { kind: 'list', items: all, span },
  ]);
  const shaped = record({ name: nameOf(holder), ...Object.fromEntries(fields) }, span);
  const role = buildRole(shaped, { origin: 'fragment', span, label });
  // That shape is ours, so there is nothing to hold against a schema.
  return { ...role, definition: undefined, handedOn: true };
}

function listNamedBy(foldedKey: string): ListName {
  const isData = /data(?!base|dog|brick)/.test(foldedKey);
  if (EXCLUDING.test(foldedKey)) return isData ? 'notDataActions' : 'notActions';
  return isData ? 'dataActions' : 'actions';
}
