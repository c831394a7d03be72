import { buildRole } from '../../../roles/build.js';
import { distinctRoles } from '../../../roles/distinct.js';
import { findRoles } from '../../../roles/find.js';
import { patternsOf, type Role } from '../../../roles/role.js';
import { spanKey, textOf } from '../../../source/source.js';
import type { Entry, Value } from '../../../values/value.js';
import { namedAsWritten } from '../embedded.js';
import { type Datum, type Instance, isNothing, LIST_KEY } from './data.js';
import type { Machine } from './machine.js';

/** The built-in roles that scripts usually copy, none of which has a data action. */
const CONTROL_ONLY =
  /^(Reader|Contributor|Owner|User Access Administrator|(Virtual Machine|Network|Storage Account) Contributor|DevTest Labs User)$/i;

/** Keeps an object that is known to be a role, as it stands. `copied` makes a new role of it. */
export function recordRole(machine: Machine, object: Instance, copied: boolean = false): void {
  const value = snapshot(machine, object, []);
  if (value.kind !== 'object') return;
  const role = buildRole(value, { origin: 'resource', span: object.span, label: labelOf(object) });
  record(machine, object, role, copied);
}

/** Keeps the roles that an object is or holds, if its content shows that. */
export function recordShaped(machine: Machine, object: Instance): void {
  if (object.isRole) {
    recordRole(machine, object);
    return;
  }
  for (const role of findRoles(snapshot(machine, object, []), labelOf(object))) {
    // The script may add to it before Azure sees it.
    record(machine, object, { ...role, origin: 'fragment' }, false);
  }
}

/** The roles that commands took, then any others whose patterns those do not account for. */
export function rolesOf(machine: Machine): Role[] {
  const keysOf = (role: Role): string[] => patternsOf(role).map(({ span }) => spanKey(span));
  const taken = new Set(machine.roles.flatMap(({ role }) => keysOf(role)));
  const isWhole = ({ isRole, fields }: Instance): boolean => isRole || fields.has('permissions');
  const candidates = [...machine.candidates];
  for (const objects of [candidates.filter(isWhole), candidates.filter((it) => !isWhole(it))]) {
    const before = machine.roles.length;
    for (const object of objects) recordShaped(machine, object);
    const found = machine.roles
      .splice(before)
      .filter(({ role }) => keysOf(role).some((key) => !taken.has(key)));
    for (const entry of found) {
      machine.roles.push(entry);
      for (const key of keysOf(entry.role)) taken.add(key);
    }
  }
  // A script that fetches its own role, or else creates it, defines one role.
  const identity = (name: string, role: Role): string => `${name}\n${keysOf(role)}`;
  const fresh = new Set(
    machine.roles.filter((it) => !it.base).map(({ role }) => identity(role.name, role)),
  );
  const kept = machine.roles.filter(({ role, base }) => !base || !fresh.has(identity(base, role)));
  return distinctRoles(kept.map(({ role }) => role));
}

function record(machine: Machine, object: Instance, built: Role, copied: boolean): void {
  const { outside, isRole } = object;
  const base = baseOf(object);
  const inherited = built.unresolved.filter(({ span }) => span === outside?.span);
  const unresolved = built.unresolved.filter(({ span }) => span !== outside?.span);
  const touched = patternsOf(built).length + unresolved.length > 0;
  if (!touched && !(copied && outside?.base)) return;

  // An exclusion that cannot be known removes nothing, so only inherited grants are missed.
  const grants = inherited.filter(
    ({ list }) =>
      !list || list === 'actions' || (list === 'dataActions' && !CONTROL_ONLY.test(base ?? '')),
  );
  if (grants.length > 0)
    unresolved.unshift({ ...grants[0], list: grants.length > 1 ? undefined : grants[0].list });
  // Only what the script spells out in full can be held against the schema.
  const definition = outside || isRole ? undefined : built.definition;
  machine.roles.push({ role: { ...namedAsWritten(built), unresolved, definition }, base });
}

function baseOf({ outside }: Instance): string | undefined {
  const base = outside?.base;
  if (!base || isNothing(base)) return undefined;
  return base.kind === 'string' ? base.value : textOf(base.span);
}

function labelOf(object: Instance): string {
  const { path } = object.span.source;
  return baseOf(object) ?? object.label ?? path.slice(path.lastIndexOf('/') + 1);
}

function snapshot(machine: Machine, datum: Datum, within: Datum[]): Value {
  machine.spend(1 + within.length / 8);
  const { span } = datum;
  if (datum.kind === 'string' || datum.kind === 'scalar') return datum;
  if (within.includes(datum)) return { kind: 'unknown', reason: 'it contains itself', span };
  const inner = [...within, datum];
  const all = (data: Datum[]): Value[] =>
    machine.nested(() => data.map((it) => snapshot(machine, it, inner)));
  if (datum.kind === 'choice') return { kind: 'choice', options: all(datum.options), span };
  if (datum.kind === 'list')
    return { kind: 'list', items: all(datum.items.content.filter((it) => !isNothing(it))), span };

  const { outside } = datum;
  const unknown: Value | undefined = outside && {
    kind: 'unknown',
    reason: outside.reason,
    input: outside.input,
    span: outside.span,
  };
  const holdsLists = [...datum.fields.keys()].some((key) => LIST_KEY.test(key));
  if (unknown && within.length > 0 && !holdsLists) return unknown;
  // Reading a member makes a field, which is no part of the role unless something was put in it.
  const fields = [...datum.fields.values()].filter(
    ({ content }) =>
      !isNothing(content) &&
      !(outside && content.kind === 'instance' && content.outside === outside),
  );
  const values = all(fields.map(({ content }) => content));
  const entries: Entry[] = fields.map(({ key, keySpan }, i) => ({
    key,
    keySpan,
    value: values[i],
  }));
  if (unknown && (holdsLists || !datum.fields.has('permissions'))) {
    for (const key of ['actions', 'dataactions']) {
      if (!datum.fields.has(key)) entries.push({ key, keySpan: span, value: unknown });
    }
  }
  return { kind: 'object', entries, span };
}
