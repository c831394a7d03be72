// Where an assignment in Bicep or a template applies.

import type { Level, Resource } from '../resources/resource.js';
import type { Value } from '../values/value.js';
import type { Scope } from './assignment.js';
import { describe, statedOptions, withHoles } from './describe.js';
import { levelOf, sharedLevel } from './scope.js';
import { isStated } from './stated.js';

const CURRENT: Record<Level, string> = {
  root: 'the tenant root',
  'management-group': 'the management group',
  subscription: 'the subscription',
  'resource-group': 'the resource group',
  resource: 'the resource',
};

const RELATIVE_GROUP = /^Microsoft\.Management\/managementGroups\//i;

/** The inputs by which the registry's modules are told a scope, the narrowest first. */
const SCOPE_INPUTS: [string, Level][] = [
  ['resourceId', 'resource'],
  ['resourceGroupName', 'resource-group'],
  ['subscriptionId', 'subscription'],
  ['managementGroupId', 'management-group'],
];

/** `legacy` is the `scope` among its properties, which early API versions had. */
export function scopeInArm(assignment: Resource, legacy: Value | undefined): Scope {
  const own = assignment.argument('scope');
  if (isStated(own)) return scopeNamedBy(own, levelIn(own));
  // The type `Microsoft.Web/sites/providers/roleAssignments` goes with `site/Microsoft.Authorization/id`.
  const parentType = /(?:^|\/)([^/]+)\/providers\/roleAssignments$/i.exec(assignment.type)?.[1];
  if (parentType) {
    const [name] = statedOptions(assignment.argument('name'));
    const parent = name ? withHoles(name).replace(/\/?Microsoft\.Authorization\/.*/is, '') : '';
    return { text: `${parentType}/${parent}`, level: 'resource' };
  }
  const level = levelIn(legacy);
  return level ? scopeNamedBy(legacy, level) : deployedScope(assignment);
}

/** Where a resource or module is deployed, unless one of a module's inputs says otherwise. */
export function deployedScope(
  { deployedTo }: Resource,
  input?: (name: string) => Value | undefined,
): Scope {
  for (const [name, level] of SCOPE_INPUTS) {
    const value = input?.(name);
    if (isStated(value))
      return scopeNamedBy(value, level === 'resource' ? (levelIn(value) ?? level) : level);
  }
  if (!deployedTo) return { text: 'unknown', unknown: true, level: null };
  const { level, scope } = deployedTo;
  return scope ? scopeNamedBy(scope, level) : { text: CURRENT[level], level };
}

/** `subscription()` and no scope at all say the same, and so must read the same. */
function scopeNamedBy(value: Value | undefined, level: Level | null): Scope {
  const description = describe(value);
  const isCurrent =
    /^(az\.)?(subscription|resourceGroup|managementGroup|tenant)\(\)(\.(subscriptionId|name))?$/i;
  if (level && isCurrent.test(description.text)) return { text: CURRENT[level], level };
  const text = description.text.replace(RELATIVE_GROUP, '');
  return { ...description, text, level };
}

/** A template may also write a scope without its start: `Microsoft.Web/sites/shop`. */
function levelIn(value: Value | undefined): Level | null {
  return sharedLevel(value, (option) => {
    const type = option.kind === 'unknown' ? option.refersTo?.resource.type : undefined;
    if (type === 'Microsoft.Resources/tenants') return 'root';
    const written = withHoles(option);
    if (RELATIVE_GROUP.test(written)) return 'management-group';
    return /^\w+\.[\w.]+\/\w+\//.test(written) ? 'resource' : levelOf(option);
  });
}
