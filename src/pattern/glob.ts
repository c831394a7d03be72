import { trim } from './preprocess.js';

/** A pattern ready for matching: trimmed, in lower case and cut at its wildcards. */
export interface Glob {
  key: string;
  wild: boolean;
  /** What stands before the first wildcard: all of it, if there is none. */
  prefix: string;
  /** What stands between wildcards. Azure refuses such a pattern, but we still measure it. */
  middle: readonly string[];
  suffix: string;
}

const NONE: readonly string[] = [];

export function globOf(pattern: string): Glob {
  const key = trim(pattern).toLowerCase();
  const first = key.indexOf('*');
  if (first < 0) return { key, wild: false, prefix: key, middle: NONE, suffix: '' };
  const last = key.lastIndexOf('*');
  const middle =
    first === last
      ? NONE
      : key
          .slice(first + 1, last)
          .split('*')
          .filter(Boolean);
  return { key, wild: true, prefix: key.slice(0, first), middle, suffix: key.slice(last + 1) };
}

/**
 * `key` is a name in lower case. The wildcard takes any run of characters, slashes included. One
 * between two slashes may also stand for no segment at all, and the two slashes are then one.
 */
export function matches(glob: Glob, key: string): boolean {
  if (!glob.wild) return key === glob.key;
  if (!key.startsWith(glob.prefix) || !key.endsWith(glob.suffix)) return false;
  let at = glob.prefix.length;
  for (const piece of glob.middle) {
    at = key.indexOf(piece, earliestStart(piece, at));
    if (at < 0) return false;
    at += piece.length;
  }
  return earliestStart(glob.suffix, at) + glob.suffix.length <= key.length;
}

/** A piece that opens with a slash may share it with the piece that ends at `at`. */
function earliestStart(piece: string, at: number): number {
  return at > 0 && piece.startsWith('/') ? at - 1 : at;
}

/** The name that a wildcard between two slashes matches by standing for no segment. */
export function closedName({ prefix, middle, suffix }: Glob): string | undefined {
  const closes = middle.length === 0 && prefix.endsWith('/') && suffix.startsWith('/');
  return closes ? prefix + suffix.slice(1) : undefined;
}

/** Whether `outer` matches all that `inner` does, in every possible catalog. */
export function covers(outer: Glob, inner: Glob): boolean {
  // No piece of `outer` holds a `*`, so only a wildcard of its own can take one of `inner`'s.
  return matches(outer, inner.key);
}

/** Whether some possible name matches both. */
export function overlaps(a: Glob, b: Glob): boolean {
  if (!a.wild) return matches(b, a.key);
  if (!b.wild) return matches(a, b.key);
  return (
    (a.prefix.startsWith(b.prefix) || b.prefix.startsWith(a.prefix)) &&
    (a.suffix.endsWith(b.suffix) || b.suffix.endsWith(a.suffix))
  );
}

/** Globs that together match all that two overlapping ones share. */
export function sharedBy(a: Glob, b: Glob): Glob[] {
  if (!a.wild || !b.wild) return [a.wild ? b : a];
  const longer = (one: string, other: string): string => (one.length > other.length ? one : other);
  const [prefix, suffix] = [longer(a.prefix, b.prefix), longer(a.suffix, b.suffix)];
  // The start of one and the end of the other may lie over each other in a name.
  const names = Array.from(suffix, (_, i) => prefix + suffix.slice(i + 1));
  const both = names.filter((name) => matches(a, name) && matches(b, name));
  return [`${prefix}*${suffix}`, ...both].map(globOf);
}
