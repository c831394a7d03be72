import { type Catalog, type Ids, providerOf } from '../catalog/catalog.js';

export interface ProviderGroup {
  provider: string;
  ids: Ids;
}

const spellings = new WeakMap<Catalog, Map<string, string>>();
const groupsBySet = new WeakMap<Ids, ProviderGroup[]>();

/** A set's operations by resource provider, in the order of their names. */
export function byProvider(catalog: Catalog, ids: Ids): ProviderGroup[] {
  let groups = groupsBySet.get(ids);
  if (groups) return groups;
  groups = [];
  for (let from = 0; from < ids.length; ) {
    const key = providerOf(catalog.keys[ids[from]]);
    const end = catalog.range(`${key}/`)[1];
    let to = from + 1;
    while (to < ids.length && ids[to] < end) to++;
    groups.push({ provider: spell(catalog, key), ids: ids.slice(from, to) });
    from = to;
  }
  groupsBySet.set(ids, groups);
  return groups;
}

function spell(catalog: Catalog, key: string): string {
  let names = spellings.get(catalog);
  if (!names) {
    names = new Map(catalog.providers.map((provider) => [provider.toLowerCase(), provider]));
    spellings.set(catalog, names);
  }
  return names.get(key) ?? key;
}
