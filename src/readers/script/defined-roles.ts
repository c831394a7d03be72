// The roles of a script once all of it has been followed.

import { unresolvedRole } from '../../roles/build.js';
import { distinctRoles } from '../../roles/distinct.js';
import { findRoles } from '../../roles/find.js';
import type { Role, Unresolved } from '../../roles/role.js';
import { fileNameOf } from '../../source/source.js';
import { mayHoldRoleData } from '../signs.js';
import type { Instance, Text } from './data.js';
import { defineFromObject, keysOf, rolesInText, settled } from './definitions.js';
import { filesAt } from './files.js';
import type { Machine } from './machine.js';
import { snapshot } from './snapshot.js';

/**
 * The roles that commands took, then any others whose patterns those do not account for. If a
 * command's role could not be traced, any of the others may be what it is made from.
 */
export function definedRoles(machine: Machine): Role[] {
  const traced = tracedRoles(machine);
  const gaps = [...machine.untraced.values()];
  const others = otherRoles(machine, traced, gaps[0]);
  const unseen = gaps.slice(others.length > 0 ? 1 : 0).map(unseenRole);
  return distinctRoles([...traced, ...others, ...unseen]);
}

/** A script that fetches its own role, or else creates it, defines one role. */
function tracedRoles({ roles }: Machine): Role[] {
  const identity = (name: string, role: Role): string => `${name}\n${keysOf(role)}`;
  const fresh = new Set(
    roles.filter((it) => !it.base).map(({ role }) => identity(role.name, role)),
  );
  return roles
    .filter(({ role, base }) => !base || !fresh.has(identity(base, role)))
    .map(({ role }) => role);
}

function otherRoles(machine: Machine, traced: Role[], untraced: Unresolved | undefined): Role[] {
  const candidates = [...machine.candidates, ...(untraced ? changedFiles(machine) : [])];
  const taken = new Set([...machine.foreign, ...traced.flatMap(keysOf)]);
  // A whole comes before its parts, which then add nothing.
  const rank = (it: Text | Instance): number =>
    it.kind === 'text'
      ? -it.decoded.text.length
      : Number(it.type !== 'role' && !it.fields.has('permissions'));
  const others: Role[] = [];
  for (const it of candidates.sort((a, b) => rank(a) - rank(b))) {
    const roles = it.kind === 'text' ? rolesInText(machine, it) : rolesInObject(machine, it);
    for (const role of roles.filter((role) => keysOf(role).some((key) => !taken.has(key)))) {
      others.push(settled(machine, role, untraced ?? (it.kind === 'text' ? it.doubt : undefined)));
      for (const key of keysOf(role)) taken.add(key);
    }
  }
  return others;
}

function unseenRole(gap: Unresolved): Role {
  return unresolvedRole({ label: fileNameOf(gap.span.source), span: gap.span }, gap);
}

function rolesInObject(machine: Machine, object: Instance): Role[] {
  if (object.type === 'role') {
    const before = machine.roles.length;
    defineFromObject(machine, object, false);
    return machine.roles.splice(before).map(({ role }) => role);
  }
  const roles = findRoles(
    snapshot(machine, object),
    object.label ?? fileNameOf(object.span.source),
  );
  // The script may add to it before Azure sees it.
  return roles.map((role) => ({ ...role, origin: 'fragment' }));
}

/** The repository's files that something which we do not follow was given, by name or as text. */
function changedFiles(machine: Machine): Text[] {
  const names = new Map(machine.handled.map(({ text }) => [text.decoded.text, text]));
  const named = [...names.values()].flatMap((name) => filesAt(machine, name));
  const all = [...named, ...[...machine.opened].filter(({ doubt }) => doubt)];
  const bySource = new Map(all.map((text) => [text.span.source, text]));
  return [...bySource.values()].filter(({ decoded }) => mayHoldRoleData(decoded.text));
}
