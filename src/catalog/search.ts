/** The first place in a sorted stretch whose item is not below a value. */
export function lowerBound<Item>(
  items: readonly Item[],
  value: Item,
  from: number = 0,
  to: number = items.length,
): number {
  let low = from;
  let high = to;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (items[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}
