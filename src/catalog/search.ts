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
