import type { Reading } from '../roles/role.js';
import type { Source } from '../source/source.js';
import type { Workspace } from '../source/workspace.js';

/**
 * - `access`: role definitions and assignments. A reader may skip whatever cannot lead to one.
 * - `everything`: each resource that would be deployed or looked up.
 */
export type Interest = 'access' | 'everything';

export type Reader = (
  sources: Source[],
  workspace: Workspace,
  interest: Interest,
) => Reading | Promise<Reading>;

/** Cheap tests come first, so that a parser is loaded only for a file that may hold a role. */
export interface Format {
  /** The file names to look into. */
  names: RegExp;
  /** Whether a file with such a name is worth parsing as this format. */
  claims(text: string): boolean;
  load(): Promise<Reader>;
}
