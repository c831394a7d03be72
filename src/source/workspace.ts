import type { BuiltInRoles } from '../built-in/built-in-roles.js';
import type { Source } from './source.js';

/** The files of a run. Paths are relative to the working directory, with `/`. */
export interface Workspace {
  /** The working directory and the repositories' roots, as absolute paths that start with `/`. */
  cwd: string;
  roots: string[];
  /** Whether a file is among those that the user asked for. */
  isChecked(path: string): boolean;
  /** The checked files that some format claims, sorted. The rest show no sign of a role. */
  claimed: readonly string[];
  /**
   * A file that a role refers to or belongs with, or the reason why it cannot be had, as a
   * clause. One path always gives the same object. Nothing outside the repository is read.
   * `isWanted` may spare reading all of a file, by its start.
   */
  open(path: string, isWanted?: (start: string) => boolean): Source | string;
  /** The paths of the files directly in a folder of the repository, sorted: all, or those so named. */
  list(folder: string, names?: RegExp): string[];
  /** The paths of the folders directly in a folder of the repository, sorted, without links. */
  folders(folder: string): string[];
  /** For a role that is cloned from one of Azure's. */
  builtInRoles: BuiltInRoles;
}
