/** Far above real use. Passing one gives a finding; docs/limits.md lists them. */
export const LIMITS = {
  fileBytes: 32 * 1024 * 1024,
  nesting: 200,
  patternsPerRole: 25_000,
  /** Values that the aliases of one YAML file may stand for. */
  aliasValues: 200_000,
};

/** Thrown inside a reader to stop at a limit, and caught before the reader returns. */
export class LimitError extends Error {
  readonly offset: number;

  constructor(message: string, offset: number) {
    super(message);
    this.offset = offset;
  }
}
