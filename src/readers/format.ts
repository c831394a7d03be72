import type { Reading } from '../roles/role.js';
import type { Source } from '../source/source.js';
import type { Workspace } from '../source/workspace.js';

export type Reader = (sources: Source[], workspace: Workspace) => Reading | Promise<Reading>;

/** Cheap tests come first, so that a parser is loaded only for a file that may hold a role. */
export interface Format {
  /** The file names to look into. */
  names: RegExp;
  /** Whether a file with such a name is worth parsing as this format. */
  claims(text: string): boolean;
  load(): Promise<Reader>;
}
