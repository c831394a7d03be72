import { loadCatalog } from '../catalog/load.js';
import { isRemote } from '../catalog/remote.js';
import type { Note } from '../wording/note.js';
import { UserError } from '../wording/user-error.js';

interface CatalogLoader {
  load: typeof loadCatalog;
  /** Whether the bundled catalog stood in for the one that was asked for. */
  fellBack: boolean;
}

/** `pinned` unless another is named. A download that fails must not stop the check. */
export function catalogLoader(warn: Note): CatalogLoader {
  const loader: CatalogLoader = {
    fellBack: false,
    load: async (named, note, cwd) => {
      const choice = named ?? 'pinned';
      try {
        return await loadCatalog(choice, note, cwd);
      } catch (error) {
        if (!(error instanceof UserError) || !isRemote(choice)) throw error;
        loader.fellBack = true;
        warn(
          `Using the bundled catalog, which is partial, so counts are lower bounds and no fix is offered: ${error.message}`,
        );
        return loadCatalog('bundled', note, cwd);
      }
    },
  };
  return loader;
}
