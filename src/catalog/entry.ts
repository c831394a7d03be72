export type Plane = 'control' | 'data';

/** An operation marked `both` or `unknown` counts in each plane. */
export type Mark = Plane | 'both' | 'unknown';

export interface Entry {
  name: string;
  plane: Mark;
}

/** What a report says about the catalog that it used. */
export interface CatalogInfo {
  /** `bundled`, `pinned`, `latest` or a file's name. */
  source: string;
  /** YYYY-MM-DD, or `unknown` for an export that does not say. */
  date: string;
  /** Whether an operation's absence means that Azure does not list it. */
  complete: boolean;
}

/** Operations in parallel arrays, sorted by key, each once. */
export interface Table {
  names: string[];
  /** The names in lower case. */
  keys: string[];
  /** Indexes into `MARKS`, ordered so that `|` of the indexes of control and data gives both. */
  marks: Uint8Array;
}

export const MARKS: readonly Mark[] = ['unknown', 'control', 'data', 'both'];

/** Only what a pattern can spell, so that a name is safe in our format and in a terminal. */
export const NAME = /[\w.{}$:-]{1,200}\/[\w.{}$:/-]{1,800}/;

export function tableOf(entries: Iterable<Entry>): Table {
  const byKey = new Map<string, { name: string; mark: number }>();
  for (const { name, plane } of entries) {
    const key = name.toLowerCase();
    const known = byKey.get(key);
    if (known) known.mark |= MARKS.indexOf(plane);
    else byKey.set(key, { name, mark: MARKS.indexOf(plane) });
  }
  const keys = [...byKey.keys()].sort();
  return {
    keys,
    names: keys.map((key) => byKey.get(key)?.name ?? key),
    marks: Uint8Array.from(keys, (key) => byKey.get(key)?.mark ?? 0),
  };
}

export function entriesOf({ names, marks }: Table): Entry[] {
  return names.map((name, id) => ({ name, plane: MARKS[marks[id]] }));
}
