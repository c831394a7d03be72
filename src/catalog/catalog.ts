import { type Glob, matches } from '../pattern/glob.js';
import { type CatalogInfo, MARKS, type Mark, type Plane, type Table } from './entry.js';
import { lowerBound, prefixRange, rangeEnd } from './search.js';
import { indexSuffixes, type SuffixIndex } from './suffixes.js';

/** Operations as positions in their catalog, ascending, and so sorted by name. */
export type Ids = readonly number[];

export const PLANES: readonly Plane[] = ['control', 'data'];

/** For each plane, the mark of the operations that it lacks. */
const HIDDEN: Record<Plane, number> = {
  control: MARKS.indexOf('data'),
  data: MARKS.indexOf('control'),
};

/** Sorting the reversed names costs about as much as comparing each name's end this often. */
const SUFFIX_INDEX_COST = 30;
/** Hashing every prefix that ends in a slash costs about as much as searching for this many. */
const SEGMENT_INDEX_COST = 20_000;

interface ProviderIndex {
  names: string[];
  ends: number[];
}

/** Azure's operations, indexed: a prefix is a range of the sorted names, a suffix of the reversed. */
export class Catalog implements Table {
  readonly names: string[];
  keys: string[];
  readonly marks: Uint8Array;
  readonly info: CatalogInfo;
  #suffixes?: SuffixIndex;
  #endsCompared = 0;
  #segments?: Map<string, readonly [number, number]>;
  #searches = 0;
  #providers?: ProviderIndex;

  constructor(table: Table, info: CatalogInfo) {
    this.names = table.names;
    this.keys = table.keys;
    this.marks = table.marks;
    this.info = info;
  }

  /** The id of a name in lower case, or -1. */
  find(key: string): number {
    const id = lowerBound(this.keys, key);
    return this.keys[id] === key ? id : -1;
  }

  markOf(id: number): Mark {
    return MARKS[this.marks[id]];
  }

  inPlane(id: number, plane: Plane): boolean {
    return this.marks[id] !== HIDDEN[plane];
  }

  /** The ids, from the first up to the second, of the names that start with a lower-case prefix. */
  range(prefix: string): readonly [number, number] {
    if (++this.#searches === SEGMENT_INDEX_COST) {
      // Keys are loaded as slices of one text, which V8 makes quickly but reads slowly.
      this.keys = JSON.parse(JSON.stringify(this.keys));
      this.#segments = indexSegments(this.keys);
    }
    return this.#segments?.get(prefix) ?? prefixRange(this.keys, prefix);
  }

  /** Each provider once, sorted. */
  get providers(): string[] {
    return this.#providerIndex().names;
  }

  /** An operation's provider, and the id at which that provider's operations end. */
  providerAt(id: number): { name: string; end: number } {
    const { names, ends } = this.#providerIndex();
    const index = lowerBound(ends, id + 1);
    return { name: names[index], end: ends[index] };
  }

  #providerIndex(): ProviderIndex {
    this.#providers ??= indexProviders(this);
    return this.#providers;
  }

  match(glob: Glob, plane: Plane): Ids {
    if (!glob.wild) {
      const id = this.find(glob.key);
      return id >= 0 && this.inPlane(id, plane) ? [id] : [];
    }
    const range = this.range(glob.prefix);
    const ids = this.#ending(glob, range[0], range[1], HIDDEN[plane]);
    return glob.middle.length > 0 ? ids.filter((id) => matches(glob, this.keys[id])) : ids;
  }

  /** The ids in a range that have the glob's suffix, clear of its prefix. */
  #ending({ prefix, suffix }: Glob, from: number, to: number, hidden: number): number[] {
    const { keys, marks } = this;
    const shortest = prefix.length + suffix.length;
    if (suffix === '') return visible(marks, from, to, hidden);
    const found: number[] = [];
    const index = this.#suffixIndex(to - from);
    if (!index) {
      for (let id = from; id < to; id++) {
        const key = keys[id];
        if (marks[id] !== hidden && key.length >= shortest && key.endsWith(suffix)) found.push(id);
      }
      return found;
    }
    const { ids, ranks, lengths } = index;
    const [low, high] = index.range(suffix);
    // Walk the shorter range. The suffix's is out of order, so it must win by enough to sort it.
    if ((high - low) * 8 < to - from) {
      for (let rank = low; rank < high; rank++) {
        const id = ids[rank];
        if (id >= from && id < to && marks[id] !== hidden && lengths[id] >= shortest)
          found.push(id);
      }
      return found.sort((a, b) => a - b);
    }
    for (let id = from; id < to; id++) {
      const rank = ranks[id];
      if (rank >= low && rank < high && marks[id] !== hidden && lengths[id] >= shortest)
        found.push(id);
    }
    return found;
  }

  /** Built once a run has done enough work to pay for it. A lint of a few roles never has. */
  #suffixIndex(work: number): SuffixIndex | undefined {
    if (this.#suffixes) return this.#suffixes;
    this.#endsCompared += work;
    if (this.#endsCompared > SUFFIX_INDEX_COST * this.keys.length) {
      this.#suffixes = indexSuffixes(this.keys);
    }
    return this.#suffixes;
  }
}

export function providerOf(name: string): string {
  const slash = name.indexOf('/');
  return slash < 0 ? name : name.slice(0, slash);
}

function visible(marks: Uint8Array, from: number, to: number, hidden: number): number[] {
  const ids: number[] = new Array(to - from);
  let count = 0;
  for (let id = from; id < to; id++) if (marks[id] !== hidden) ids[count++] = id;
  if (count < ids.length) ids.length = count;
  return ids;
}

function indexSegments(keys: string[]): Map<string, [number, number]> {
  const ranges = new Map<string, [number, number]>();
  for (const [id, key] of keys.entries()) {
    for (let end = key.indexOf('/') + 1; end > 0; end = key.indexOf('/', end) + 1) {
      const prefix = key.slice(0, end);
      if (!ranges.has(prefix)) ranges.set(prefix, [id, rangeEnd(keys, prefix, id)]);
    }
  }
  return ranges;
}

function indexProviders({ names, keys }: Table): ProviderIndex {
  const index: ProviderIndex = { names: [], ends: [] };
  for (let id = 0; id < keys.length; ) {
    const slash = keys[id].indexOf('/');
    const end = slash < 0 ? id + 1 : rangeEnd(keys, keys[id].slice(0, slash + 1), id);
    index.names.push(bestSpelling(names, id, end));
    index.ends.push(end);
    id = end;
  }
  return index;
}

/** Azure's letter case varies within a provider; `Microsoft.Web` reads better than `microsoft.web`. */
function bestSpelling(names: string[], from: number, to: number): string {
  for (let id = from; id < to; id++) {
    if (/^[A-Z][^./]*[a-z]\.[A-Z]/.test(names[id])) return providerOf(names[id]);
  }
  return providerOf(names[from]);
}
