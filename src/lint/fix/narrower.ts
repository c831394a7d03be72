// What the author of a wildcard seems to have meant by it.
import { effectiveSet, type Grant } from '../../analysis/effective.js';
import { providersNamedBy, spansProviders } from '../../analysis/narrow.js';
import { byProvider, providersOf } from '../../analysis/providers.js';
import { difference, intersection, union } from '../../analysis/sets.js';
import type { Ids } from '../../catalog/catalog.js';
import { spanKey } from '../../source/source.js';
import { counted, inProse } from '../../wording/words.js';
import type { LintResult } from '../lint.js';

const PROVIDERS_SHOWN = 8;

/** How to write a set: by name, provider by provider, or as an equivalent fix would. */
export type Style = 'names' | 'providers' | 'shortest';

interface Intent {
  /** The part of what the wildcard grants that is to stay. */
  kept: Ids;
  /** Follows "this keeps". */
  what: string;
  style: Style;
  /** Why it may be too little, as a clause. */
  doubt?: string;
}

/** `grants` are the uses of one literal, one for each role that has it. */
export function intentOf(grants: Grant[], scope: LintResult): Intent | undefined {
  if (grants[0].glob.prefix.includes('/')) return undefined;
  return neededToDeploy(grants, scope) ?? namedProviders(grants, scope);
}

/** What the paths that the config ties to the roles need. Each role must have some. */
function neededToDeploy(grants: Grant[], { job, catalog }: LintResult): Intent | undefined {
  const byRole = grants.map(({ blockPlane: { role } }) =>
    job.deployments.filter((each) => each.role.toLowerCase() === role.name.toLowerCase()),
  );
  const needs = [...new Set(byRole.flat())].map((deployment) => deployment.needs);
  if (byRole.some(({ length }) => length === 0)) return undefined;
  const names = needs.flatMap(({ operations }) => operations.map(({ name }) => name));
  const needed = effectiveSet(catalog, grants[0].blockPlane.plane, names);
  const kept = intersection(needed, union(grants.map(({ effective }) => effective)));
  const uncovered = needs.flatMap((each) => each.uncovered).length;
  const doubt = [
    uncovered > 0 && `the needs of ${counted(uncovered, 'resource')} are not known`,
    needs.some(({ declarations }) => declarations === 0) && 'a path of `deploys` declares nothing',
  ].find((clause) => clause !== false);
  return { kept, what: 'what its `deploys` paths need', style: 'names', doubt };
}

/** The providers that the roles spell out in their other grants. Each role must show some. */
function namedProviders(grants: Grant[], { catalog }: LintResult): Intent | undefined {
  const [{ glob }] = grants;
  const named = grants.map(({ blockPlane }) => providersNamedBy(blockPlane.role));
  const shown = grants.map(({ effective }, i) =>
    union(
      byProvider(catalog, effective)
        .filter(({ provider }) => named[i].has(provider.toLowerCase()))
        .map(({ ids }) => ids),
    ),
  );
  // `Microsoft.Net*` was meant for a provider that it fits, so the role must name one of those.
  const showsNone = spansProviders(glob)
    ? named.some(({ size }) => size === 0)
    : shown.some(({ length }) => length === 0);
  if (showsNone) return undefined;
  const kept = union(shown);
  const providers = inProse(providersOf(catalog, kept), PROVIDERS_SHOWN);
  const what = providers ? `${providers}, which the role names elsewhere` : 'the rest of the role';
  return { kept, what, style: spansProviders(glob) ? 'providers' : 'shortest' };
}

/** What the roles have through these grants alone, beyond `kept`. */
export function lostBy(grants: Grant[], kept: Ids, { roles }: LintResult): Ids {
  const key = spanKey(grants[0].pattern.span);
  const planesOf = new Map(roles.map(({ role, blockPlanes }) => [role, blockPlanes]));
  const lost = grants.map(({ effective, blockPlane: { role, plane } }) => {
    const others = (planesOf.get(role) ?? [])
      .flatMap((blockPlane) => (blockPlane.plane === plane ? blockPlane.grants : []))
      .filter(({ pattern }) => spanKey(pattern.span) !== key && !pattern.conditional);
    return difference(effective, union([kept, ...others.map((other) => other.effective)]));
  });
  return union(lost);
}

/** "drops 1 operation of Microsoft.NetApp", or with the largest of many providers. */
export function lossInWords(dropped: Ids, { catalog }: LintResult): string {
  const groups = byProvider(catalog, dropped).sort((a, b) => b.ids.length - a.ids.length);
  const names = groups.map(({ provider }) => provider);
  const whose =
    names.length > 3
      ? `${counted(names.length, 'provider')}, such as ${inProse(names.slice(0, 3))}`
      : inProse(names);
  return `drops ${counted(dropped.length, 'operation')} of ${whose}`;
}
