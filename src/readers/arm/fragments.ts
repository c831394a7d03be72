import { posix } from 'node:path';
import { object } from '../../evaluator/values.js';
import { hasList } from '../../roles/blocks.js';
import { buildRole } from '../../roles/build.js';
import { findFragments } from '../../roles/find.js';
import { rolesInHandedLists } from '../../roles/handed-lists.js';
import type { Role } from '../../roles/role.js';
import { type Entry, foldKey, optionsOf, type Value } from '../../values/value.js';
import { assignedBy } from './instance.js';
import type { Instance } from './model.js';
import type { Module } from './template.js';
import type { Tracer } from './trace.js';

// Role-shaped data whose consumer we cannot see.

const LIST_NAME = /^(not)?(data)?actions$/;
const ROLE_MODULE = /role-?definition|custom-?role/i;

type Receiver = Pick<Module, 'label' | 'span' | 'target' | 'address'>;

/** The roles among a module's parameters. If it is `unseen`, any list of permissions may be one. */
export function passedRoles(module: Receiver, values: Value, unseen: boolean): Role[] {
  const shaped = shapedRoles(module, values, unseen);
  if (!unseen) return shaped;
  const { label, span, address = '' } = module;
  return [...shaped, ...rolesInHandedLists(values, { label, span, address }, shaped)];
}

function shapedRoles(module: Receiver, values: Value, unseen: boolean): Role[] {
  const { label, span, target } = module;
  return optionsOf(values).flatMap((option) => {
    if (option.kind !== 'object') return [];
    const named =
      unseen && typeof target === 'string' && ROLE_MODULE.test(target) && hasList(option);
    if (named) return [buildRole(option, { origin: 'fragment', span, label })];
    const whole = unseen ? rolesIn({ key: label, keySpan: span, value: option }) : [];
    const rest = option.entries.filter(
      ({ key }) => foldKey(key) !== 'permissions' || whole.length === 0,
    );
    return [
      ...whole.filter((role) => role.definition?.object === option),
      ...rest.flatMap(rolesIn),
    ];
  });
}

/** The roles in a template's variables and parameters. */
export function standingRoles(instance: Instance, tracer: Tracer): Role[] {
  const { template, scope } = instance;
  return [...template.names].flatMap(([reference, declaration]) => {
    if (declaration.kind !== 'variable' && declaration.kind !== 'parameter') return [];
    if (!tracer.reachesName(reference, instance)) return [];
    const value = scope.lookup(reference, template.span);
    if (!value || value.kind === 'namespace') return [];
    return rolesIn({ key: declaration.name, keySpan: value.span, value });
  });
}

/** The roles in a parameter file. */
export function assignedRoles(instance: Instance, unseen: boolean): Role[] {
  const { span, assignments } = instance.template;
  const label = posix.basename(span.source.path);
  if (!assignments) return [];
  const target = assignments.using ?? '';
  return passedRoles({ label, span, target, address: target }, assignedBy(instance), unseen);
}

function rolesIn(entry: Entry): Role[] {
  const { key, value } = entry;
  // A bare list of operations may be anything, such as what a subnet delegates.
  if (value.kind === 'string' || LIST_NAME.test(foldKey(key))) return [];
  const roles = findFragments(object([entry], value.span), key);
  return roles.map((role) => ({ ...role, origin: 'fragment' }));
}
