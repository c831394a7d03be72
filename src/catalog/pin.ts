import { readText } from '../disk/files.js';
import { installedPath } from '../disk/installation.js';

export interface PinnedFile {
  path: string;
  /** The file's git blob id at the pinned commit. */
  blob: string;
}

/** Where the public record of Azure's listing is, and the version of it that we trust. */
export interface Pin extends PinnedFile {
  version: 1;
  repository: string;
  branch: string;
  commit: string;
  date: string;
  builtInRoles: PinnedFile;
}

export function readPin(): Pin {
  return JSON.parse(readText(installedPath('catalog/pin.json')));
}
