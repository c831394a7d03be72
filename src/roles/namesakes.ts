// A role's name is unique in its tenant. Repositories hold many harmless copies of a role, for other
// tools or environments, so only roles that seem to be deployed together are compared.
import { groupedBy } from '../collections/grouped.js';
import type { Resource } from '../resources/resource.js';
import { type Span, spanKey } from '../source/source.js';
import { hasPlaceholder } from '../values/placeholders.js';
import { toPlain } from '../values/plain.js';
import { field, type Value } from '../values/value.js';
import { type Instance, patternsOf, type Role } from './role.js';

export interface Clash {
  role: Role;
  /** The earlier role of that name. It is `role` itself where a loop or a module repeats it. */
  other: Role;
  /** Where the name is written. */
  span: Span;
}

/** Scripts are left out, since they create a role and then update it under one name. */
const DATA_FILE = /\.(jsonc?|ya?ml)$/i;

/** What tells a resource's role from the others of its deployment. Nothing if it may not exist. */
export function instancesOf(resource: Resource, id: Value | undefined): Instance[] {
  if (resource.conditional) return [];
  // A variant also names the module call that led here, which is part of the same deployment.
  const inputs = resource.variant?.replace(/(^|, )module\..*/s, '') ?? '';
  const deployment = `${resource.deployment ?? resource.span.source.path} ${inputs}`;
  if (id?.kind === 'string') return [{ deployment, id: id.value.toLowerCase() }];
  // A template that is deployed twice may work out the same id, and so update one role.
  return [{ deployment, id: resource.tool === 'arm' ? spanKey(resource.span) : resource.address }];
}

export function clashesAmong(roles: readonly Role[]): Clash[] {
  const named = roles.filter((role) => !role.builtIn && nameSpanOf(role));
  const namesakes = groupedBy(named, ({ name }) => name.trim().toLowerCase());
  return [...namesakes.values()].flatMap((all) => {
    const firsts = new Map<string, { role: Role; id: string }>();
    return all.flatMap((role) => {
      const instances = role.instances ?? (all.length > 1 ? documentInstances(role) : []);
      const others = instances.flatMap(({ deployment, id }) => {
        const first = firsts.get(deployment) ?? { role, id };
        firsts.set(deployment, first);
        return first.id === id ? [] : [first.role];
      });
      return others.slice(0, 1).map((other) => ({ role, other, span: nameSpanOf(role) as Span }));
    });
  });
}

/** Only a name that is known in full can be compared. */
function nameSpanOf({ definition }: Role): Span | undefined {
  const name = definition?.name;
  return name?.kind === 'string' && name.value && !hasPlaceholder(name.value)
    ? name.span
    : undefined;
}

/** The files of a folder go together. Two are one role if they state one id, or say the same. */
function documentInstances(role: Role): Instance[] {
  const { path } = role.span.source;
  if (role.origin !== 'document' || !role.definition || !DATA_FILE.test(path)) return [];
  const [id, scopes] = ['id', 'assignablescopes']
    .map((key) => role.definition && field(role.definition.object, key))
    .map((value) => value && toPlain(value, ''));
  const patterns = patternsOf(role).map(({ text }) => text);
  const content = JSON.stringify(id || [scopes, patterns.sort()]).toLowerCase();
  return [{ deployment: path.slice(0, path.lastIndexOf('/') + 1), id: content }];
}
