/** Far above real use. Passing one gives a finding; docs/limits.md lists them. */
export const LIMITS = {
  fileBytes: 32 * 1024 * 1024,
  /** The parsers of YAML and HCL take far more time and memory than that of JSON. */
  yamlCharacters: 2 * 1024 * 1024,
  hclCharacters: 4 * 1024 * 1024,
  hclMilliseconds: 10_000,
  /** Memory for all parsed Terraform. A long string takes 200 bytes a character. */
  hclBytes: 1024 * 1024 * 1024,
  jsonValues: 500_000,
  programTokens: 500_000,
  nesting: 200,
  patternsPerRole: 25_000,
  /** In all the sets of one run: about a thousand different roles as wide as Owner. */
  expandedOperations: 20_000_000,
  /** Values that the aliases of one YAML file may stand for. */
  aliasValues: 200_000,
  /** Work spent on the expressions of one template or root module, with one variable file. */
  evaluationSteps: 1_000_000,
  /** Expressions being evaluated inside one another, references included. */
  evaluationDepth: 500,
  /** Values in one computed value, where 100 characters count as one more. */
  valueSize: 200_000,
  /** Combinations of alternatives that one operation is tried on. */
  alternatives: 1_000,
  /** Ways in which one role's conditions are paired up. Past it they are read together. */
  cases: 32,
  /** Modules or deployments inside one another. */
  moduleDepth: 20,
  regexCharacters: 2_000,
  /** Time for the matches of a regular expression in one string. */
  regexMilliseconds: 1_000,
};

export const NESTS_TOO_DEEP = `it nests deeper than the limit of ${LIMITS.nesting}`;

/** Thrown inside a reader to stop at a limit, and caught before the reader returns. */
export class LimitError extends Error {
  readonly offset: number;

  constructor(message: string, offset: number) {
    super(message);
    this.offset = offset;
  }
}
