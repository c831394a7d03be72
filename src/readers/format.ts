import type { Reading } from '../roles/role.js';
import type { Source } from '../source/source.js';

/** The files of a run. Paths are relative to the working directory, with `/`. */
export interface Workspace {
  /** Whether a file is among those that the user asked for. */
  isChecked(path: string): boolean;
  /** The checked files that some format claims, sorted. The rest show no sign of a role. */
  claimed: readonly string[];
  /**
   * A file that a role refers to or belongs with, or the reason why it cannot be had, as a
   * clause. One path always gives the same object. Nothing outside the repository is read.
   */
  open(path: string): Source | string;
  /** The paths of the files directly in a folder of the repository, sorted: all, or those so named. */
  list(folder: string, names?: RegExp): string[];
  /** The paths of the folders directly in a folder of the repository, sorted, without links. */
  folders(folder: string): string[];
}

export type Reader = (sources: Source[], workspace: Workspace) => Reading | Promise<Reading>;

/** Cheap tests come first, so that a parser is loaded only for a file that may hold a role. */
export interface Format {
  /** The file names to look into. */
  names: RegExp;
  /** Whether a file with such a name is worth parsing as this format. */
  claims(text: string): boolean;
  load(): Promise<Reader>;
}
