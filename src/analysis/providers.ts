import type { Catalog, Ids } from '../catalog/catalog.js';
import { lowerBound } from '../collections/sorted.js';

interface ProviderGroup {
  provider: string;
  ids: Ids;
}

/** Where a provider's operations lie in a set. */
export interface ProviderRun {
  provider: string;
  from: number;
  to: number;
}

/** In the order of their names. Skips from one provider to the next, so a large set is cheap. */
export function providerRuns(catalog: Catalog, ids: Ids): ProviderRun[] {
  const runs: ProviderRun[] = [];
  for (let from = 0; from < ids.length; ) {
    const { name, end } = catalog.providerAt(ids[from]);
    const to = lowerBound(ids, end, from);
    runs.push({ provider: name, from, to });
    from = to;
  }
  return runs;
}

export function providersOf(catalog: Catalog, ids: Ids): string[] {
  return providerRuns(catalog, ids).map(({ provider }) => provider);
}

export function byProvider(catalog: Catalog, ids: Ids): ProviderGroup[] {
  return providerRuns(catalog, ids).map(({ provider, from, to }) => ({
    provider,
    ids: ids.slice(from, to),
  }));
}
