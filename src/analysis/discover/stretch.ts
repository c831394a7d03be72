/** The part of an operation's name that `*` replaces. `end` is exclusive. */
export interface Stretch {
  start: number;
  end: number;
}

/** Where a non-obvious wildcard may stand in one name. */
export interface Bounds {
  /** The leftmost start: three characters after the first dot. */
  first: number;
  lastSlash: number;
  length: number;
}

const KEPT_AFTER_DOT = 3;

export function boundsOf(name: string): Bounds {
  return {
    first: name.indexOf('.') + 1 + KEPT_AFTER_DOT,
    lastSlash: name.lastIndexOf('/'),
    length: name.length,
  };
}

/** A stretch is not empty, and leaves the last slash and segment whole or is that segment. */
export function isAllowed({ first, lastSlash, length }: Bounds, { start, end }: Stretch): boolean {
  if (start < first || end <= start) return false;
  return end <= lastSlash || (start === lastSlash + 1 && end === length);
}

export function lastSegment({ lastSlash, length }: Bounds): Stretch {
  return { start: lastSlash + 1, end: length };
}

export function wildcardOf(name: string, { start, end }: Stretch): string {
  return `${name.slice(0, start)}*${name.slice(end)}`;
}
