import { lowerBound } from '../collections/sorted.js';
import { type Glob, matches } from '../pattern/glob.js';
import { type CatalogInfo, MARKS, type Mark, type Plane, type Table } from './entry.js';

/** Operations as positions in their catalog, ascending, and so sorted by name. */
export type Ids = readonly number[];

export const PLANES: readonly Plane[] = ['control', 'data'];

/** For each plane, the mark of the operations that it lacks. */
const HIDDEN: Record<Plane, number> = {
  control: MARKS.indexOf('data'),
  data: MARKS.indexOf('control'),
};

/** Sorts after every character that a name can hold. */
const PAST_EVERY_NAME = '\xff';

interface Provider {
  name: string;
  /** The id at which its operations end. */
  end: number;
}

/** Azure's operations. The sorted names are the index: those with one prefix are a range. */
export class Catalog implements Table {
  readonly names: string[];
  readonly keys: string[];
  readonly marks: Uint8Array;
  readonly size: number;
  readonly info: CatalogInfo;
  readonly #providers = new Map<string, Provider>();

  constructor({ names, keys, marks }: Table, info: CatalogInfo) {
    this.names = names;
    this.keys = keys;
    this.marks = marks;
    this.size = keys.length;
    this.info = info;
  }

  /** The id of a name in lower case, or -1. */
  find(key: string): number {
    const id = lowerBound(this.keys, key);
    return this.keys[id] === key ? id : -1;
  }

  namesOf(ids: Ids): string[] {
    return ids.map((id) => this.names[id]);
  }

  markOf(id: number): Mark {
    return MARKS[this.marks[id]];
  }

  inPlane(id: number, plane: Plane): boolean {
    return this.marks[id] !== HIDDEN[plane];
  }

  /** The ids, from the first up to the second, of the names that start with a lower-case prefix. */
  range(prefix: string): readonly [number, number] {
    return [lowerBound(this.keys, prefix), lowerBound(this.keys, prefix + PAST_EVERY_NAME)];
  }

  match(glob: Glob, plane: Plane): Ids {
    if (!glob.wild) {
      const id = this.find(glob.key);
      return id >= 0 && this.inPlane(id, plane) ? [id] : [];
    }
    const [from, to] = this.range(glob.prefix);
    const ids: number[] = [];
    for (let id = from; id < to; id++) {
      const key = this.keys[id];
      // Most names in the range fail by their end, which is the quickest to compare.
      if (key.endsWith(glob.suffix) && this.inPlane(id, plane) && matches(glob, key)) ids.push(id);
    }
    return ids;
  }

  /** Each provider once, sorted. */
  get providers(): string[] {
    const names: string[] = [];
    for (let id = 0; id < this.size; id = this.providerAt(id).end) {
      names.push(this.providerAt(id).name);
    }
    return names;
  }

  providerAt(id: number): Provider {
    const key = this.keys[id];
    if (!key.includes('/')) return { name: this.names[id], end: id + 1 };
    const prefix = `${providerOf(key)}/`;
    let provider = this.#providers.get(prefix);
    if (!provider) {
      const [from, end] = this.range(prefix);
      provider = { name: bestSpelling(this.names.slice(from, end)), end };
      this.#providers.set(prefix, provider);
    }
    return provider;
  }
}

export function providerOf(name: string): string {
  const slash = name.indexOf('/');
  return slash < 0 ? name : name.slice(0, slash);
}

/** Azure's letter case varies within a provider; `Microsoft.Web` reads better than `microsoft.web`. */
function bestSpelling(names: string[]): string {
  return providerOf(names.find((name) => /^[A-Z][^./]*[a-z]\.[A-Z]/.test(name)) ?? names[0]);
}
