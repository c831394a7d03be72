import type { Reading } from '../roles/role.js';
import type { Source } from '../source/source.js';
import type { Workspace } from '../source/workspace.js';

/**
 * - `access`: role definitions and assignments. A reader may skip whatever cannot lead to one.
 * - `resources`: each resource that would be deployed or looked up. A reader may skip roles, and
 *   a resource that only repeats another.
 * - `everything`: both, with nothing skipped.
 */
export type Interest = 'access' | 'resources' | 'everything';

export type Reader = (
  sources: Source[],
  workspace: Workspace,
  interest: Interest,
) => Reading | Promise<Reading>;

/** Cheap tests come first, so that a parser is loaded only for a file that may hold a role. */
export interface Format {
  /** The file names to look into. */
  names: RegExp;
  /** Whether a file with such a name is in this format. Without it, every such file is. */
  claims?(text: string): boolean;
  /** A pre-filter, made of the tests in signs.ts. It is not asked when `everything` is of interest. */
  mayMatter?(text: string): boolean;
  load(): Promise<Reader>;
}
