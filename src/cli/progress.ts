import { numeral } from '../wording/words.js';

/** In milliseconds. A run that ends before the first update is due shows no progress. */
const PATIENCE = 1000;
const INTERVAL = 100;
const CLEAR_LINE = '\r\x1b[K';

/** Passes items on, and counts them on one line of the terminal while that takes long. */
export function* withProgress<Item>(
  items: Iterable<Item>,
  total: number,
  what: string,
): Generator<Item> {
  const { stderr, env } = process;
  if (!stderr.isTTY || env.TERM === 'dumb') return yield* items;
  let due = Date.now() + PATIENCE;
  let done = 0;
  let shown = false;
  try {
    for (const item of items) {
      yield item;
      done++;
      if (Date.now() < due) continue;
      stderr.write(`${CLEAR_LINE}${numeral(done)} of ${numeral(total)} ${what}`);
      [due, shown] = [Date.now() + INTERVAL, true];
    }
  } finally {
    if (shown) stderr.write(CLEAR_LINE);
  }
}
