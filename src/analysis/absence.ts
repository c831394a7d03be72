import { type Catalog, PLANES, providerOf } from '../catalog/catalog.js';
import type { Plane } from '../catalog/entry.js';
import { type Glob, globOf } from '../pattern/glob.js';
import { repaired, trim } from '../pattern/preprocess.js';
import { nearest } from '../wording/nearest.js';
import type { PlacedPattern } from './effective.js';
import { provesAbsence } from './partial-catalog.js';

/** Why a pattern matches nothing. `meant` is the nearest pattern that does match. */
export type Absence = { kind: 'entra' } | { kind: 'provider' | 'operation'; meant?: string };

const ENTRA = /^microsoft\.(directory|office365\.\w+|azure\.\w+|teams|powerapps\.\w+)\//;
/** Short provider names are one edit from each other by chance: AAD and AVS, App and Apps. */
const SHORTEST_SURE_SLIP = 'Microsoft.Compute'.length;

const known = new WeakMap<Glob, Partial<Record<Plane, Absence | false>>>();

/** Nothing where the pattern matches in some plane, or where a partial catalog cannot tell. */
export function absenceOf(loadedCatalog: Catalog, placed: PlacedPattern): Absence | undefined {
  if (placed.matched.length > 0 && provesAbsence(loadedCatalog)) return undefined;
  // Patterns with the same text share one glob object, so it serves as the key.
  const answers = known.get(placed.glob) ?? {};
  known.set(placed.glob, answers);
  answers[placed.blockPlane.plane] ??= explain(loadedCatalog, placed) ?? false;
  return answers[placed.blockPlane.plane] || undefined;
}

function explain(
  catalog: Catalog,
  { pattern, glob, blockPlane }: PlacedPattern,
): Absence | undefined {
  const text = trim(pattern.text);
  if (matchesAny(catalog, glob)) return undefined;
  if (ENTRA.test(glob.key)) return { kind: 'entra' };
  const sure = provesAbsence(catalog);
  const provider = providerOf(text);
  const [from, to] = catalog.range(`${provider.toLowerCase()}/`);
  if (from === to && text.includes('/') && provider !== '' && !provider.includes('*')) {
    const near = nearest(provider, catalog.providers, sure ? 3 : 1);
    if (!sure && (near?.length ?? 0) < SHORTEST_SURE_SLIP) return undefined;
    return { kind: 'provider', meant: near && near + text.slice(provider.length) };
  }
  if (!sure) return undefined;
  return { kind: 'operation', meant: nearestPattern(catalog, text, blockPlane.plane) };
}

function matchesAny(catalog: Catalog, glob: Glob): boolean {
  return PLANES.some((plane) => catalog.match(glob, plane).length > 0);
}

/** The pattern that was probably meant by one that matches nothing. */
export function nearestPattern(catalog: Catalog, text: string, plane: Plane): string | undefined {
  const mended = [repaired(text), `${text}/action`, `${repaired(text)}/*`];
  const obvious = mended.find((guess) => catalog.match(globOf(guess), plane).length > 0);
  if (obvious) return obvious;

  // Only what follows the last segment that exists is in doubt.
  const star = text.indexOf('*');
  const stem = star < 0 ? text : text.slice(0, star);
  const tail = text.slice(stem.length);
  for (let cut = stem.lastIndexOf('/'); cut > 0; cut = stem.lastIndexOf('/', cut - 1)) {
    const [from, to] = catalog.range(stem.slice(0, cut + 1).toLowerCase());
    if (from === to) continue;
    const depth = stem.split('/').length - 1;
    const rests = new Set<string>();
    for (let id = from; id < to; id++) {
      if (!catalog.inPlane(id, plane)) continue;
      const name = star < 0 ? catalog.names[id] : firstSegments(catalog.names[id], depth);
      rests.add(name.slice(cut + 1));
    }
    const doubtful = stem.slice(cut + 1);
    const rest = nearest(doubtful, rests, Math.max(2, Math.floor(doubtful.length / 3)));
    const meant = rest && stem.slice(0, cut + 1) + rest + tail;
    return meant && catalog.match(globOf(meant), plane).length > 0 ? meant : undefined;
  }
  return undefined;
}

/** With the slash that ends the last of them. */
function firstSegments(name: string, count: number): string {
  let end = 0;
  for (let i = 0; i < count && end >= 0; i++) end = name.indexOf('/', end + 1);
  return name.slice(0, end + 1);
}
