import { readText } from '../disk/files.js';
import { installedPath } from '../disk/installation.js';

/** Where the public record of Azure's listing is, and the version of it that we trust. */
export interface Pin {
  version: 1;
  repository: string;
  branch: string;
  path: string;
  commit: string;
  /** The file's git blob id at that commit. */
  blob: string;
  date: string;
}

export function readPin(): Pin {
  return JSON.parse(readText(installedPath('catalog/pin.json')));
}
