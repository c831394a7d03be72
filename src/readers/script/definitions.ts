// A role is complete only if we can trace all of it to the command that defines it.

import { distinctBy } from '../../collections/grouped.js';
import { buildRole } from '../../roles/build.js';
import { findRoles } from '../../roles/find.js';
import { isLocalRole } from '../../roles/look-alikes.js';
import {
  type Block,
  byList,
  patternKey,
  patternsOf,
  type Role,
  type Unresolved,
} from '../../roles/role.js';
import { fileNameOf, type Span, spanKey, textOf } from '../../source/source.js';
import type { ObjectValue, Value } from '../../values/value.js';
import { seemsToBeRoleData } from '../signs.js';
import {
  type Datum,
  type Instance,
  isNothing,
  knownText,
  type Outside,
  optionsIn,
  type Text,
  textAt,
} from './data.js';
import { HOLE } from './decoded.js';
import { grantsInPiece, parseEmbedded } from './embedded.js';
import type { Machine } from './machine.js';
import { snapshot } from './snapshot.js';

/** The built-in roles that scripts usually copy, none of which has a data action. */
const CONTROL_ONLY =
  /^(Reader|Contributor|Owner|User Access Administrator|(Virtual Machine|Network|Storage Account) Contributor|DevTest Labs User)$/i;
const PATTERN = /^(\*|(\*|\w+\.[\w.*]+)(\/[\w.*-]+)*)$/;
const PIECES = 'the script puts the role together from pieces';

/** The command at `call` creates or updates a role: an object, or JSON. Gives its `name`, if known. */
export function define(
  machine: Machine,
  given: Datum,
  call: Span,
  creates: boolean = true,
): Map<string, Datum> {
  const before = machine.roles.length;
  const options = optionsIn(given).filter((option) => !isNothing(option));
  const hidden = options.find(
    (it) => it.kind === 'instance' && it.outside && !it.type && it.fields.size === 0,
  );
  const untraced = ({ reason, span, input }: Outside): void => {
    const gap = { span: call, reason, input };
    if (!machine.untraced.has(spanKey(span))) machine.untraced.set(spanKey(span), gap);
  };
  if (options.length === 0) untraced({ reason: 'it is computed', span: call });
  for (const option of options) {
    if (option.kind === 'text') {
      machine.candidates.add(option);
      if (!hidden && !defineFromJson(machine, option)) untraced({ reason: PIECES, span: call });
    } else if (option.kind !== 'instance') untraced({ reason: 'it is computed', span: call });
    else if (!defineFromObject(machine, option, creates) && option.outside)
      untraced(option.outside);
  }
  const names = new Set(machine.roles.slice(before).map(({ role }) => role.name));
  const [text] = names;
  const known = names.size === 1 && text !== fileNameOf(call.source) && !text.startsWith('$');
  return new Map(known ? [['name', textAt(text, call)]] : []);
}

/** Cosmos DB and Managed HSM have roles of their own, in the same shape. */
export function disown(machine: Machine, given: Datum): void {
  for (const option of optionsIn(given)) {
    const roles = option.kind === 'text' ? rolesInText(machine, option) : [];
    for (const role of roles) for (const key of keysOf(role)) machine.foreign.add(key);
  }
}

function defineFromJson(machine: Machine, { decoded, json }: Text): boolean {
  const { values, error } = json ? { values: [json] } : parseEmbedded(decoded);
  // A hole may hold what seems to be missing.
  if (error && !decoded.text.includes(HOLE)) machine.unreadable.push(error);
  if (error) return !decoded.text.includes(HOLE);
  const objects = values.flatMap((it) => (it.kind === 'list' ? it.items : [it]));
  const roles = objects.flatMap((it) => (it.kind === 'object' ? rolesInDocument(it) : []));
  for (const role of roles) {
    // The types of a script's values are not followed closely enough for the schema.
    machine.roles.push({
      role: settled(machine, json ? { ...role, definition: undefined } : role),
    });
  }
  return roles.length > 0 && objects.every(({ kind }) => kind === 'object');
}

function rolesInDocument(object: ObjectValue): Role[] {
  const { span } = object;
  const found = findRoles(object, fileNameOf(span.source));
  if (found.length > 0) return found;
  const role = buildRole(object, { origin: 'fragment', span, label: fileNameOf(span.source) });
  return role.blocks.length + role.unresolved.length > 0 ? [role] : [];
}

/** False if nothing is known of the object. */
export function defineFromObject(machine: Machine, object: Instance, creates: boolean): boolean {
  const { outside, span } = object;
  const value = snapshot(machine, object);
  if (value.kind !== 'object') return false;
  const given = outside?.base && !isNothing(outside.base) ? outside.base : undefined;
  const base = given && (knownText(given) ?? textOf(given.span));
  const label = base ?? object.label ?? fileNameOf(span.source);
  // What was read from a file of the repository takes the place of that file's own reading.
  const origin = span.source === machine.disk.span.source ? 'resource' : 'document';
  const built = buildRole(value, { origin, span, label });
  const unresolved = built.unresolved.filter((gap) => gap.span !== outside?.span);
  // An update that leaves the lists alone changes no permission.
  const added = patternsOf(built).filter((pattern) => pattern.span !== outside?.span);
  if (outside?.base && !creates && added.length + unresolved.length === 0) return true;
  // An exclusion that cannot be known removes nothing, so only inherited grants are missed.
  const inherited = built.unresolved.filter(
    ({ span, list = 'actions' }) =>
      span === outside?.span &&
      (list === 'actions' || (list === 'dataActions' && !CONTROL_ONLY.test(base ?? ''))),
  );
  const role = { ...built, unresolved: [...inherited, ...unresolved], definition: undefined };
  machine.roles.push({ role: settled(machine, role), base });
  return true;
}

/**
 * One gap for each cause. If something that we do not follow may have changed the role, none of
 * its exclusions is sure, and text that is no pattern may be a placeholder.
 */
export function settled(machine: Machine, role: Role, doubt?: Unresolved): Role {
  const gaps = new Map<string, Unresolved>();
  for (const gap of doubt ? [doubt] : role.unresolved) {
    const twin = gaps.get(spanKey(gap.span));
    gaps.set(spanKey(gap.span), twin && twin.list !== gap.list ? { ...gap, list: undefined } : gap);
  }
  const changed = doubt || role.unresolved.some(({ span }) => machine.changes.has(span));
  const blocks = role.blocks.map((block): Block => {
    const lists = byList((list) => {
      // A loop is followed twice, and so adds each pattern twice.
      const patterns = distinctBy(block[list], patternKey);
      if (!changed) return patterns;
      const sound = patterns.filter(({ text }) => PATTERN.test(text));
      return list.startsWith('not') ? sound.map((it) => ({ ...it, conditional: true })) : sound;
    });
    return { ...block, ...lists, ...(changed && { condition: undefined }) };
  });
  // A name such as `$PREFIX operator` tells the author more than the file's name does.
  const named = role.definition?.name?.kind === 'unknown' ? textOf(role.definition.name.span) : '';
  const name = /^(?=.*\$).{1,80}$/.test(named) ? named : role.name;
  const definition = changed ? undefined : role.definition;
  return { ...role, name, blocks, unresolved: [...gaps.values()], definition };
}

export function rolesInText(machine: Machine, { decoded, json, doubt, span }: Text): Role[] {
  const label = fileNameOf(span.source);
  const whole = /^\s*[{[]/.test(decoded.text);
  const { values, error } =
    json || !whole ? { values: json ? [json] : [] } : parseEmbedded(decoded);
  const roles = error ? [] : values.flatMap((value: Value) => findRoles(value, label));
  if (roles.length > 0 || (!error && values.some(({ kind }) => kind !== 'string'))) return roles;
  // Broken JSON is an error only if it is whole, and nothing can mend it on its way to Azure.
  const final = !doubt && machine.untraced.size === 0 && /^[^\uffff]*[}\]]\s*$/.test(decoded.text);
  const entries = grantsInPiece(decoded);
  if (
    error &&
    final &&
    entries.length > 0 &&
    machine.roles.length === 0 &&
    seemsToBeRoleData(decoded.text)
  ) {
    if (!machine.unreadable.some((it) => spanKey(it.span) === spanKey(error.span)))
      machine.unreadable.push(error);
    return [];
  }
  if (entries.length === 0 || (!whole && machine.untraced.size === 0)) return [];
  const { keySpan } = entries[0];
  const object: ObjectValue = { kind: 'object', entries, span };
  const role = buildRole(object, { origin: 'fragment', span: keySpan, label });
  if (isLocalRole(role, object)) return [];
  const piece = settled(machine, role, doubt ?? { span: keySpan, reason: PIECES });
  const meant = machine.untraced.size > 0 || seemsToBeRoleData(decoded.text);
  return meant && patternsOf(piece).length > 0 ? [piece] : [];
}

export const keysOf = (role: Role): string[] => patternsOf(role).map(({ span }) => spanKey(span));
