/** How much of each list a page shows. */
export interface Room {
  /** Per folded list of operations. */
  operations: number;
  /** Per table or list of findings, roles or changes. */
  rows: number;
}

/** The fullest page of at most `limit` bytes. Lists of operations give way before any finding. */
export function fitted(limit: number, render: (room: Room) => string): string {
  const fits = (page: string): boolean => Buffer.byteLength(page) <= limit;
  for (const operations of [300, 30, 0]) {
    const page = render({ operations, rows: Number.POSITIVE_INFINITY });
    if (fits(page)) return page;
  }
  // No row is shorter than this, so more of them cannot fit.
  for (let rows = Math.floor(limit / 100); ; rows = Math.floor(rows * 0.8)) {
    const page = render({ operations: 0, rows });
    if (fits(page) || rows === 0) return page;
  }
}
