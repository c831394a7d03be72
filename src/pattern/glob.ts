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

/** `key` is a name in lower case. The wildcard takes any run of characters, slashes included. */
export function matches(glob: Glob, key: string): boolean {
  if (!glob.wild) return key === glob.key;
  if (!key.startsWith(glob.prefix) || !key.endsWith(glob.suffix)) return false;
  let at = glob.prefix.length;
  for (const piece of glob.middle) {
    at = key.indexOf(piece, at);
    if (at < 0) return false;
    at += piece.length;
  }
  return at + glob.suffix.length <= key.length;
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
