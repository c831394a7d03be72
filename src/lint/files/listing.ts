import type { Dirent } from 'node:fs';

/** The names in a folder. A link counts as a file, wherever it leads. */
export interface Listing {
  files: string[];
  folders: string[];
}

export function listingOf(entries: Dirent[]): Listing {
  const listing: Listing = { files: [], folders: [] };
  for (const entry of entries) {
    if (entry.isFile() || entry.isSymbolicLink()) listing.files.push(entry.name);
    else if (entry.isDirectory()) listing.folders.push(entry.name);
  }
  return listing;
}
