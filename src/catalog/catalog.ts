import { type Glob, matches } from '../pattern/glob.js';
import { type CatalogInfo, MARKS, type Mark, type Plane, type Table } from './entry.js';
import { lowerBound } from './search.js';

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
/** A range this short is filtered faster than the suffix index is searched. */
const SHORT_RANGE = 32;

interface ProviderIndex {
  names: string[];
  ends: number[];
}

interface SuffixIndex {
  /** The reversed keys, sorted. */
  keys: string[];
  /** From a position in `keys` to an id, and back. */
  ids: Int32Array;
  ranks: Int32Array;
}

/** Azure's operations, indexed: a prefix is a range of the sorted names, a suffix of the reversed. */
export class Catalog implements Table {
  readonly names: string[];
  readonly keys: string[];
  readonly marks: Uint8Array;
  readonly info: CatalogInfo;
  #suffixes?: SuffixIndex;
  #endsCompared = 0;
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
  range(prefix: string): [number, number] {
    return prefixRange(this.keys, prefix);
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
    const [from, to] = this.range(glob.prefix);
    const ids = this.#ending(glob, from, to, HIDDEN[plane]);
    return glob.middle.length > 0 ? ids.filter((id) => matches(glob, this.keys[id])) : ids;
  }

  /** The ids in a range that have the glob's suffix, clear of its prefix. */
  #ending({ prefix, suffix }: Glob, from: number, to: number, hidden: number): number[] {
    const { keys, marks } = this;
    const shortest = prefix.length + suffix.length;
    const found: number[] = [];
    if (suffix === '') {
      for (let id = from; id < to; id++) if (marks[id] !== hidden) found.push(id);
      return found;
    }
    const index = this.#suffixIndex(to - from);
    if (!index) {
      for (let id = from; id < to; id++) {
        const key = keys[id];
        if (marks[id] !== hidden && key.length >= shortest && key.endsWith(suffix)) found.push(id);
      }
      return found;
    }
    const { ids, ranks } = index;
    const [low, high] = prefixRange(index.keys, reversed(suffix));
    const keep = (id: number): boolean => marks[id] !== hidden && keys[id].length >= shortest;
    // Walk the shorter range. The suffix's is out of order, so it must win by enough to sort it.
    if ((high - low) * 8 < to - from) {
      for (let rank = low; rank < high; rank++) {
        if (ids[rank] >= from && ids[rank] < to && keep(ids[rank])) found.push(ids[rank]);
      }
      return found.sort((a, b) => a - b);
    }
    for (let id = from; id < to; id++) {
      if (ranks[id] >= low && ranks[id] < high && keep(id)) found.push(id);
    }
    return found;
  }

  /** Built once a run has done enough work to pay for it. A lint of a few roles never has. */
  #suffixIndex(work: number): SuffixIndex | undefined {
    if (work <= SHORT_RANGE) return undefined;
    this.#endsCompared += work;
    if (this.#endsCompared > SUFFIX_INDEX_COST * this.keys.length) {
      this.#suffixes ??= indexSuffixes(this.keys);
    }
    return this.#suffixes;
  }
}

export function providerOf(name: string): string {
  const slash = name.indexOf('/');
  return slash < 0 ? name : name.slice(0, slash);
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

function indexSuffixes(forward: string[]): SuffixIndex {
  const backward = forward.map(reversed);
  const ids = Int32Array.from(forward.keys()).sort((a, b) => (backward[a] < backward[b] ? -1 : 1));
  const ranks = new Int32Array(ids.length);
  for (const [rank, id] of ids.entries()) ranks[id] = rank;
  return { keys: Array.from(ids, (id) => backward[id]), ids, ranks };
}

function reversed(text: string): string {
  return text.split('').reverse().join('');
}

function prefixRange(keys: string[], prefix: string): [number, number] {
  if (prefix === '') return [0, keys.length];
  const from = lowerBound(keys, prefix);
  return [from, rangeEnd(keys, prefix, from)];
}

/** Most ranges are short, so the end is looked for near the start first. */
function rangeEnd(keys: string[], prefix: string, from: number): number {
  const beyond = `${prefix}\uffff`;
  let step = 8;
  while (from + step < keys.length && keys[from + step] < beyond) step *= 4;
  return lowerBound(keys, beyond, from, Math.min(from + step, keys.length));
}
