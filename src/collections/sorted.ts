/** The first place in a sorted list, at `from` or after it, whose item is not below a value. */
export function lowerBound<Item>(items: readonly Item[], value: Item, from: number = 0): number {
  let low = from;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (items[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Which stretch holds an offset, given where each starts. One outside them all is in the nearest. */
export function stretchAt(starts: readonly number[], offset: number): number {
  return Math.max(0, lowerBound(starts, offset + 1) - 1);
}
