/** As `lists.flat()`, which V8 runs many times slower than this. For the paths that run most. */
export function joined<Item>(lists: readonly (readonly Item[])[]): Item[] {
  const all: Item[] = [];
  for (let i = 0; i < lists.length; i++) {
    const list = lists[i];
    for (let j = 0; j < list.length; j++) all.push(list[j]);
  }
  return all;
}
