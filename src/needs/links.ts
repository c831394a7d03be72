// Azure's linked checks: to use a subnet or an identity takes an operation on that subnet or identity.
import facts from '../../rules/needs.json' with { type: 'json' };
import type { Value } from '../values/value.js';
import { type Demand, demands } from './need.js';
import { type Setting, settingsIn } from './references.js';

interface Link {
  to?: string;
  from?: RegExp;
  key?: RegExp;
  needs: string[];
}

const LINKS = facts.links.map(
  ({ to, from, key, needs }): Link => ({
    to,
    from: from === undefined ? undefined : new RegExp(from, 'i'),
    key: key === undefined ? undefined : new RegExp(key),
    needs,
  }),
);

/** These only carry ids as data. */
const ONLY_NAMES_OTHERS =
  /^Microsoft\.(Resources\/(deployments|templateSpecs)|Authorization\/|Portal\/|Insights\/(workbooks|activityLogAlerts)|Compute\/virtualMachines\/(extensions|runCommands))/i;
const FREE_FORM = /(^|\.)(tags|appsettings|env|environmentvariables|definition|metadata)(\.|$)/;

/** What a resource of Azure's `type` needs on the resources that these arguments refer to. */
export function linkedDemands(type: string, named: () => [string, Value | undefined][]): Demand[] {
  if (ONLY_NAMES_OTHERS.test(type)) return [];
  const settings = settingsIn(named());
  if (!settings) return [{ uncovered: 'it is too large to search for what it refers to' }];
  return settings.flatMap((setting) =>
    FREE_FORM.test(setting.path) ? [] : demandsOf(type, setting),
  );
}

function demandsOf(type: string, { path, target }: Setting): Demand[] {
  if (path === 'properties') {
    return [{ uncovered: 'its properties are not known, nor therefore what it refers to' }];
  }
  const link = LINKS.find(({ to, from, key }) => {
    if (from && !from.test(`${type} ${path}`)) return false;
    return !to || (target ? to.toLowerCase() === target.toLowerCase() : key?.test(path));
  });
  const linked = link?.to ?? target;
  if (!link || (linked && isOwnPart(type, linked, path))) return [];
  if (!linked)
    return [{ uncovered: `it needs ${link.needs[0]} on a resource whose type is not known` }];
  return demands(linked, link.needs, `it refers to ${linked}`);
}

/** A load balancer names its own pools, and in Terraform a rule or a peering names its parent. */
function isOwnPart(type: string, linked: string, path: string): boolean {
  const [own, other] = [type, linked].map((name) => name.toLowerCase());
  if (/remotevirtualnetwork|basepolicy|hub(resource)?id$|parent(\.|management)/.test(path))
    return false;
  return own.split('/', 2).join() === other.split('/', 2).join();
}
